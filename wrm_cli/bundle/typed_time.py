"""A time that someone typed, such as 3, 30min or 17:30, as whole periods of a bundle."""

import re
from dataclasses import replace
from datetime import datetime
from math import ceil, floor
from typing import NamedTuple

from wrm_cli.bundle.parts.availability import moment_from
from wrm_cli.bundle.tables import clock
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.clock import wall_clock
from wrm_cli.domain.settings import Settings
from wrm_cli.quantities import BadValueError, Unit, measure
from wrm_cli.quantities.units import PERIOD

_WITH_H = re.compile(r"(\d\d?) ?h(\d\d)?", re.IGNORECASE)
_USUAL_CLOCK_HOURS = range(7, 24)


class Counted(NamedTuple):
    periods: int
    """From the start: the time is the end of this period."""
    warnings: tuple[Finding, ...] = ()


def periods_until(
    what: Finding | str, text: str, problem: Problem, *, least: int = 0, round_up: bool = False
) -> Counted:
    """The periods from the start to a number of periods, a length of time or a clock time.

    A time within a period is rounded down, or up, with a warning. `what`, such as "--periods",
    names it there and in the InputError for a time that cannot be placed or is before `least`.
    """
    text, length = text.strip(), problem.period_minutes
    try:
        exact = round(_minutes(text, problem, round_up) / length, 7)
    except BadValueError as bad:
        raise refusal("bad_value", what=what, fault=bad.finding, remedy=bad.finding) from bad
    periods = ceil(exact) if round_up else floor(exact)
    if periods < least or exact < 0:
        raise refusal("time_too_early", what=what, text=text, least=_end_of(least, problem))
    if periods == exact:
        return Counted(periods)
    taken = _end_of(periods, problem)
    return Counted(
        periods, (Finding("time_rounded", what=what, text=text, minutes=length, taken=taken),)
    )


def with_deadline(
    settings: Settings, contain_by: str | None, problem: Problem
) -> tuple[Settings, tuple[Finding, ...]]:
    """The settings with a typed deadline for containment, and any warning about it."""
    if contain_by is None:
        return settings, ()
    period, warnings = periods_until("--contain-by", contain_by, problem, least=1)
    return replace(settings, contain_by=period), warnings


def _end_of(period: int, problem: Problem) -> Finding:
    end = problem.clock(period + 1)
    when = f"{end:%H:%M}" if end else f"{period * problem.period_minutes:g} min"
    return (
        Finding("end_of_period", period=period, when=when)
        if period
        else Finding("the_start", when=when)
    )


def _minutes(text: str, problem: Problem, later: bool) -> float:
    """After the start. `later` picks the second of two times that the clock shows alike."""
    start = problem.start and wall_clock(problem.start)
    if ":" not in text and not re.search(r"\d ?[ap]\.?m", text, re.IGNORECASE):
        _refuse_if_also_a_clock_time(text, start)
        return measure(text, Unit("min"), Unit(PERIOD), period_minutes=problem.period_minutes)
    if start is None:
        raise BadValueError("typed_clock_without_start", text=text)
    moment = moment_from(start, text)
    if re.fullmatch(r"\d:\d\d", text) and moment.date() != start.date():
        raise _either(text, int(text[0]), int(text[2:]))
    meanings = clock.minutes_after(start, moment)
    ahead = [minutes for minutes in meanings if minutes >= 0] or meanings
    return ahead[-1 if later else 0]


def _refuse_if_also_a_clock_time(text: str, start: datetime | None) -> None:
    if start and (parts := _WITH_H.fullmatch(text)):
        hour, minute = int(parts[1]), int(parts[2] or 0)
        if hour in _USUAL_CLOCK_HOURS and (hour, minute) > (start.hour, start.minute):
            raise _either(text, hour, minute)


def _either(text: str, hour: int, minute: int) -> BadValueError:
    return BadValueError(
        "typed_clock_or_length", text=text, hour=hour, minute=minute, minutes=hour * 60 + minute
    )
