"""What became of a batch's fires, read from the rows of its table."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from statistics import quantiles

from wrm_cli.language import digits, mark, say, say_as
from wrm_cli.views.wording import words
from wrm_cli.views.wording.words import Row

_STOPS = {
    "proved": mark("Proved best"),
    "gap": mark("Within --gap"),
    "time_limit": mark("Timed out"),
}
RARE_STOPS = {
    "good_enough": mark("Good enough"),
    "stalled": mark("Ceased to improve"),
    "projected": mark("Looked ahead"),
    "too_large": mark("Too large"),
}
"""Each has a column only in a batch where it occurs."""


class Fate(StrEnum):
    """Each fire has exactly one."""

    CONTAINED = mark("Contained")
    NOT_CONTAINABLE = mark("Not containable")
    UNDECIDED = mark("No containment found in time")
    FAILED = mark("Failed")


def fate(row: Row) -> Fate:
    if row["status"] == "error":
        return Fate.FAILED
    if row["status"] == "contained":
        return Fate.CONTAINED
    return Fate.NOT_CONTAINABLE if row["containment"] == "impossible" else Fate.UNDECIDED


def values(rows: Iterable[Row], column: str) -> list[float]:
    """The numbers in a column. A failed fire has none."""
    return [float(cell) for row in rows if isinstance(cell := row[column], int | float)]


def rows_by(rows: Iterable[Row], column: str, blank: str = "") -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(str(row[column] or blank), []).append(row)
    return groups


def measures(rows: Sequence[Row]) -> Iterator[tuple[str, list[Row], str, int]]:
    """The label, rows, column and decimals of each. Costs compare only within one currency."""
    solved = [row for row in rows if fate(row) is not Fate.FAILED]
    for currency, priced in rows_by(solved, "currency").items():
        yield words.with_unit(say("Cost"), words.printable(currency)), priced, "whole_cost", 0
    if solved:
        yield say("Time (s)"), solved, "seconds", 2


def count_header(rows: Sequence[Row]) -> list[str]:
    return [say("Result"), say("Fires"), *map(say, _stops(rows).values())]


def spread_header() -> list[str]:
    return [
        say_as("of figures", "Spread"),
        say("Least"),
        say("25%"),
        say("Median"),
        say("75%"),
        say("Most"),
    ]


def count_rows(rows: Sequence[Row]) -> list[list[str]]:
    """Why a search ended is counted apart from what it found, so that neither hides the other."""
    groups = {say(kind.value): [row for row in rows if fate(row) is kind] for kind in Fate}
    stops = _stops(rows)
    return [
        [label, *_counts(group, stops)] for label, group in {**groups, say("All"): rows}.items()
    ]


def spread_rows(rows: Sequence[Row]) -> list[list[str]]:
    return [
        [label, *five_numbers(values(measured, column), decimals)]
        for label, measured, column, decimals in measures(rows)
    ]


def five_numbers(numbers: list[float], decimals: int) -> list[str]:
    quartiles = quantiles(numbers, method="inclusive") if len(numbers) > 1 else numbers * 3
    return [digits(number, f",.{decimals}f") for number in (min(numbers), *quartiles, max(numbers))]


def _stops(rows: Sequence[Row]) -> dict[str, str]:
    seen = {row["stopped"] for row in rows}
    return _STOPS | {stop: title for stop, title in RARE_STOPS.items() if stop in seen}


def _counts(rows: Sequence[Row], stops: Iterable[str]) -> list[str]:
    stopped = [row["stopped"] for row in rows]
    return [digits(n, ",") for n in (len(rows), *map(stopped.count, stops))]
