"""Numbers, times and names as they are written out."""

import math
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial
from itertools import groupby
from typing import Any, Self

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.clock import is_repeated
from wrm_cli.language import ENGLISH, digits, mark, say, say_as, say_n, speaking

Cell = str | int | float | bool | None
Row = dict[str, Cell]

_MONTHS = mark("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")
_WEEKDAYS = mark("Mon Tue Wed Thu Fri Sat Sun")


class Later(str):
    """For a finding's field: what a function here says in English, and again when it is shown."""

    again: Callable[[], str]

    @classmethod
    def of(cls, wording: Callable[..., str], *arguments: Any) -> Self:
        with speaking(ENGLISH):
            later = cls(wording(*arguments))
        later.again = partial(wording, *arguments)
        return later


TERMS = (
    *("work", "travel", "rest", "wait", "daily rest", "stand by"),
    *("dispatch", "leave for rest", "resume", "release", "hold", "divert"),
    *("paper", "operational", "assumed", "confirmed", "on", "off", "periods", "minutes"),
    *("resources", "initial state", "fire", "groups", "schedule"),
)
"""Codes that are also read out. They are listed for translation from here."""


def printable(text: str) -> str:
    """Text from a user's file, with control and invisible characters spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def amount(value: float) -> str:
    """Money, without its currency: 25,440 or 25,449.83."""
    value = round(value, 2) + 0.0
    return digits(value, ",.2f" if value % 1 else ",.0f")


def number(value: float) -> str:
    """Two decimals, or three significant digits where those show more."""
    if 0 < abs(value) < 1:
        return digits(value, ".3g")
    return digits(value, ",.2f").rstrip("0").rstrip(".,")


def money(problem: Problem, value: float) -> str:
    return f"{amount(value)} {problem.currency}".rstrip()


def length(problem: Problem, value: float) -> str:
    return f"{number(value)} {problem.length_unit}".rstrip()


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def gap_percent(gap: float) -> str:
    """Rounded up, so that it is still a bound and a positive gap never reads as none."""
    if not math.isfinite(gap):
        return say("unknown")
    hundredths = max(math.ceil(round(gap * 10_000, 6)), gap > 0)
    return say("{percent:g}%", percent=hundredths / 100)


def count(how_many: int, noun: str) -> str:
    """`noun` is a literal, from which both forms are listed for translation."""
    one = "{count:,} " + noun
    return say_n(one, one + "s", how_many)


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes, 2), 60)
    parts = [
        digits(hours, ".0f") + " h" if hours else "",
        say("{rest:g} min", rest=rest) if rest or not hours else "",
    ]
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
    return time if same_day else f"{date(moment)} {time}"


def date(moment: datetime) -> str:
    return say("{day} {month}", day=moment.day, month=say(_MONTHS).split()[moment.month - 1])


def weekday(moment: datetime) -> str:
    return say(_WEEKDAYS).split()[moment.weekday()]


def date_and_time(moment: datetime) -> str:
    """With the year."""
    time = moment.isoformat(" ", "seconds" if moment.second else "minutes").partition(" ")[2]
    return say("{date:%Y-%m-%d} {time}", date=moment, time=time)


def time_of_day(moment: datetime) -> str:
    """With its zone in the hour that repeats in autumn."""
    return f"{moment:%H:%M %Z}" if is_repeated(moment) else f"{moment:%H:%M}"


def when(problem: Problem, period: int) -> str:
    """When a period begins: the clock time, or else the time from the start."""
    elapsed = (period - 1) * problem.period_minutes
    return clock(problem, period) or (f"+{duration(elapsed)}" if elapsed else say("now"))


def clock_span(problem: Problem, first: int, last: int) -> str:
    """From the start of one period to the end of another."""
    start, end = clock(problem, first), clock(problem, last + 1)
    return say("{start} to {end}", start=start, end=end)


def by_end_of(problem: Problem, period: int) -> str:
    """Such as "by 17:00", or "after 1 h" with no start."""
    time = clock(problem, period + 1)
    return (
        say("by {time}", time=time)
        if time
        else say("after {duration}", duration=duration(period * problem.period_minutes))
    )


def periods(numbers: Iterable[int]) -> str:
    """Such as "period 4" or "periods 1-3, 7"."""
    spans = ", ".join(span(first, last) for first, last in runs(numbers))
    return say_n("period {spans}", "periods {spans}", 1 if spans.isdigit() else 2, spans=spans)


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
    return say("{names} and {count:,} more", names=", ".join(names[:most]), count=len(names) - most)


def timestamp(moment: datetime | None) -> str | None:
    if moment is None:
        return None
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def tidy(value: float) -> float:
    """A number without its floating-point noise, or the sign of a zero."""
    return float(f"{round(value, 9):.13g}") + 0.0


def term(code: str) -> str:
    """An activity, an order, a stay at base or the value of a setting."""
    code = code.replace("_", " ")
    return say_as("term", code) if code in TERMS else code
