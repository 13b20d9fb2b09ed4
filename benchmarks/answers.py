"""Results as per-fire tables hold them, and how two of them rank."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

TOLERANCE = 0.01
_LINE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Answer:
    contained: bool
    shortfall: int
    cost: float | None
    line: float | None
    proved: bool = False

    @classmethod
    def of(cls, row: Mapping[str, str]) -> Self:
        cost, line = (_number(row.get(key)) for key in ("total_cost", "line_built"))
        proved = row.get("optimal", "").lower() == "true"
        return cls(
            row.get("status", "contained") == "contained", int(row["shortfall"]), cost, line, proved
        )

    @property
    def score(self) -> float:
        """What counts after status and shortfall. Lower is better."""
        return (self.cost or 0) if self.contained else -(self.line or 0)

    def __str__(self) -> str:
        status = "contained" if self.contained else f"not contained, line {self.line}"
        return f"{status}, shortfall {self.shortfall}, cost {self.cost}"


def compare(answer: Answer, other: Answer) -> int:
    """-1 if `answer` is better than `other`, 1 if it is worse, and 0 if they are equal."""
    if _standing(answer) != _standing(other):
        return -1 if _standing(answer) < _standing(other) else 1
    difference = answer.score - other.score
    return 0 if abs(difference) <= TOLERANCE else -1 if difference < 0 else 1


def disagree(first: Answer, second: Answer) -> bool:
    """A result that is proved best is refuted by any better plan, proved or not."""
    order: float = compare(first, second)
    if order == 0 and not first.contained:
        order = _finer_order(first, second)
    return (order < 0 and second.proved) or (order > 0 and first.proved)


def gap_to(answer: Answer, best: Answer) -> float | None:
    """A fraction of the best's cost or line. None where status or shortfall already differ."""
    if _standing(answer) != _standing(best):
        return None
    if compare(answer, best) == 0:
        return 0
    return (answer.score - best.score) / max(abs(best.score), TOLERANCE)


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, restval=""))


def answers_of(rows: Iterable[Mapping[str, str]]) -> dict[str, Answer]:
    """By fire, or by a province's day, leaving out those that failed."""
    done = (row for row in rows if row.get("status") != "error")
    return {row.get("day") or row["fire"]: Answer.of(row) for row in done}


def _finer_order(first: Answer, second: Answer) -> float:
    """Among plans that contain nothing, the line counts first and then the cost."""
    if abs(first.score - second.score) > _LINE_TOLERANCE:
        return first.score - second.score
    if first.cost is None or second.cost is None or abs(first.cost - second.cost) <= TOLERANCE:
        return 0
    return first.cost - second.cost


def _standing(answer: Answer) -> tuple[bool, int]:
    return not answer.contained, answer.shortfall


def _number(text: str | None) -> float | None:
    return float(text) if text else None
