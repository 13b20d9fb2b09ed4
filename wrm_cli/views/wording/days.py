"""Days, nights and the next hours of a plan under the operational rules."""

from dataclasses import replace

from wrm_cli.domain.problem import Group, Hours, Problem
from wrm_cli.domain.problem.hours import open_periods
from wrm_cli.language import say
from wrm_cli.views.wording import words

NEXT_HOURS = 6
"""How much of a long plan is shown in detail."""
_DAY_BY_THE_CLOCK = (6 * 60, 22 * 60)
"""For a bundle that does not say where the fire is."""


def periods_in(problem: Problem, hours: float) -> int:
    return max(1, round(hours * 60 / problem.period_minutes))


def day_of(problem: Problem, period: int) -> str:
    """Such as "Sat 15". With no start, days count from period 1."""
    if moment := problem.clock(period):
        return f"{words.weekday(moment)} {moment.day}"
    day = int((period - 1) * problem.period_minutes // 1440) + 1
    return say("day {day}", day=day)


def closed(problem: Problem, group: Group, last: int) -> set[int]:
    """The periods up to `last` that are outside a group's hours."""
    return {t for t, is_open in enumerate(open_periods(problem, group, last), 1) if not is_open}


def nights(problem: Problem, last: int) -> set[int]:
    if problem.start is None:
        return set()
    everyone = Group(name="", minimum=(), maximum=(), hours=_DAY_BY_THE_CLOCK)
    return closed(
        problem, replace(everyone, hours="daylight") if _placed(problem) else everyone, last
    )


def night_name(problem: Problem) -> str:
    dawn, dusk = _DAY_BY_THE_CLOCK
    hours = say("sunset to sunrise") if _placed(problem) else hours_text((dusk, dawn))
    return say("night, {hours}", hours=hours)


def hours_text(hours: Hours) -> str:
    if hours == "daylight":
        return say("sunrise to sunset")
    start, end = (f"{minutes // 60:02}:{minutes % 60:02}" for minutes in hours)
    return say("{start} to {end}", start=start, end=end)


def length_of(problem: Problem, periods: int) -> str:
    return words.duration(periods * problem.period_minutes)


def _placed(problem: Problem) -> bool:
    return bool(problem.sun) or None not in (problem.latitude, problem.longitude)
