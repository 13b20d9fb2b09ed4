"""Numbers, times and names as they are written out."""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import groupby

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.clock import is_repeated

Cell = str | int | float | bool | None
Row = dict[str, Cell]


def printable(text: str) -> str:
    """Text from a user's file, with control and invisible characters spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def amount(value: float) -> str:
    """Money, without its currency: 25,440 or 25,449.83."""
    return f"{round(value, 2) + 0.0:,.2f}".removesuffix(".00")


def number(value: float) -> str:
    """Two decimals, or three significant digits where those show more."""
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def money(problem: Problem, value: float) -> str:
    return f"{amount(value)} {problem.currency}".rstrip()


def length(problem: Problem, value: float) -> str:
    return f"{number(value)} {problem.length_unit}".rstrip()


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def gap_percent(gap: float) -> str:
    """Rounded up, so that it is still a bound and a positive gap never reads as none."""
    if not math.isfinite(gap):
        return "unknown"
    hundredths = max(math.ceil(round(gap * 10_000, 6)), gap > 0)
    return f"{hundredths / 100:g}%"


def count(how_many: int, noun: str) -> str:
    return f"{how_many:,} {noun}{'' if how_many == 1 else 's'}"


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes, 2), 60)
    parts = [f"{hours:.0f} h" if hours else "", f"{rest:g} min" if rest or not hours else ""]
    return " ".join(filter(None, parts))


def hours_and_minutes(minutes: float) -> str:
    """For a narrow column: 6h05."""
    hours, rest = divmod(int(minutes), 60)
    return f"{hours}h{rest:02}" if hours < 100 else f"{hours}h"


def clock(problem: Problem, period: int) -> str:
    """When a period begins, with the date once that is not the start's. Empty with no start."""
    moment = problem.clock(period)
    return clock_at(problem, moment) if moment else ""


def clock_at(problem: Problem, moment: datetime) -> str:
    same_day = problem.start is not None and moment.date() == problem.start.date()
    time = time_of_day(moment)
    return time if same_day else f"{moment.day} {moment:%b} {time}"


def time_of_day(moment: datetime) -> str:
    """With its zone in the hour that repeats in autumn."""
    return f"{moment:%H:%M %Z}" if is_repeated(moment) else f"{moment:%H:%M}"


def when(problem: Problem, period: int) -> str:
    """When a period begins: the clock time, or else the time from the start."""
    elapsed = (period - 1) * problem.period_minutes
    return clock(problem, period) or (f"+{duration(elapsed)}" if elapsed else "now")


def by_end_of(problem: Problem, period: int) -> str:
    """Such as "by 17:00", or "after 1 h" with no start."""
    time = clock(problem, period + 1)
    return f"by {time}" if time else f"after {duration(period * problem.period_minutes)}"


def periods(numbers: Iterable[int]) -> str:
    """Such as "period 4" or "periods 1-3, 7"."""
    spans = ", ".join(span(first, last) for first, last in runs(numbers))
    return f"period{'' if spans.isdigit() else 's'} {spans}"


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run."""
    pairs = enumerate(sorted(set(numbers)))
    found = (list(run) for _, run in groupby(pairs, lambda pair: pair[1] - pair[0]))
    return [(run[0][1], run[-1][1]) for run in found]


def span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def listing(names: Sequence[str], most: int) -> str:
    """The first names, and how many more there are."""
    if len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most:,} more"


def timestamp(moment: datetime | None) -> str | None:
    if moment is None:
        return None
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def tidy(value: float) -> float:
    """A number without its floating-point noise, or the sign of a zero."""
    return float(f"{round(value, 9):.13g}") + 0.0
