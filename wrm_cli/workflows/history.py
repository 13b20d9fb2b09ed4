"""The steps by which a bundle was advanced: history/0001, history/0002 and so on."""

from collections.abc import Iterator
from dataclasses import asdict, astuple, dataclass
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Self

from wrm_cli.domain.check import Violation
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows import records

HISTORY = "history"
_STEP = "step.json"
_RESTORE = "Restore it from a backup, or move the history folder away to count from now."


@dataclass(frozen=True, kw_only=True)
class Tally:
    minutes: float = 0
    usage_cost: float = 0
    fixed_cost: float = 0
    fire_cost: float = 0
    line_built: float = 0
    shortfall: int = 0

    @property
    def resource_cost(self) -> float:
        return self.usage_cost + self.fixed_cost

    @property
    def cost(self) -> float:
        return self.resource_cost + self.fire_cost

    def __add__(self, other: Self) -> Self:
        sums = (a + b for a, b in zip(astuple(self), astuple(other), strict=True))
        return type(self)(**dict(zip(self.__dataclass_fields__, sums, strict=True)))


@dataclass(frozen=True, kw_only=True)
class Step:
    number: int
    start: datetime | None
    periods: int
    """A step that contains the fire ends there."""
    source: str
    """Of what was carried out: `plan`, `actual`, or `standing` for an earlier plan's orders."""
    contained: bool
    """Then `carried_out` runs on past `periods` until everyone is home."""
    tally: Tally
    so_far: Tally
    """This step and all before it."""
    expected_cost: float | None
    """Of the whole fire, by the plan that stood."""
    forecast_digest: str | None
    """Of the file that brought a new forecast."""
    fire_digest: str
    """Of the next bundle's perimeter and loss, as written."""
    violations: tuple[Violation, ...]
    carried_out: Schedule
    standing: Schedule
    """The rest of the plan, in the next bundle's periods."""
    new_day: bool = False
    """Everyone's daily limit was restarted at its end."""

    @property
    def folder(self) -> str:
        return _folder(self.number)


def step_file(step: Step) -> dict[str, bytes]:
    record = vars(step) | {
        "tally": asdict(step.tally),
        "so_far": asdict(step.so_far),
        "violations": [asdict(violation) for violation in step.violations],
        "carried_out": step.carried_out.assignments,
        "standing": step.standing.assignments,
    }
    return {f"{step.folder}/{_STEP}": records.record_bytes(record)}


def read_past(bundle: Path) -> Step | None:
    """The latest step, which sums up all before it. None if the bundle was never advanced."""
    count = _count(bundle)
    return _read(bundle, count) if count else None


def read_history(bundle: Path | str) -> list[Step]:
    """Every step of a bundle, oldest first."""
    if not Path(bundle).exists():
        raise refusal("does not exist", "Check the path.", bundle)
    return [_read(Path(bundle), number) for number in range(1, _count(Path(bundle)) + 1)]


def fire_digest(problem: Problem) -> str:
    values = [float(value) for value in (*problem.perimeter_growth, *problem.loss)]
    return sha256(repr(values).encode()).hexdigest()


def history_files(bundle: Path) -> Iterator[Path]:
    return (path for path in sorted((bundle / HISTORY).rglob("*")) if path.is_file())


def _folder(number: int) -> str:
    return f"{HISTORY}/{number:04}"


def _count(bundle: Path) -> int:
    names = (path.name for path in (bundle / HISTORY).glob("*"))
    numbers = sorted(int(name) for name in names if name.isascii() and name.isdigit())
    for expected, number in enumerate(numbers, 1):
        if number != expected:
            raise refusal("is missing", _RESTORE, bundle / _folder(expected))
    return len(numbers)


def _read(bundle: Path, number: int) -> Step:
    with records.reading(bundle / _folder(number) / _STEP, _RESTORE) as record:
        del record["format"]
        parts: records.Record = {
            "number": number,
            "start": record["start"] and datetime.fromisoformat(record["start"]),
            "tally": Tally() + Tally(**record["tally"]),
            "so_far": Tally() + Tally(**record["so_far"]),
            "violations": tuple(Violation(**row) for row in record["violations"]),
            "carried_out": records.schedule_from(record["carried_out"]),
            "standing": records.schedule_from(record["standing"]),
        }
        return Step(**record | parts)
