"""Where each resource is, and what the field has reported, in words for the next shift."""

from collections.abc import Sequence
from typing import NamedTuple

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shifts import hours_left
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.clock import after
from wrm_cli.domain.problem.position import (
    AtBase,
    AtFire,
    AtOtherFire,
    Homebound,
    Outbound,
    position_of,
)
from wrm_cli.language import mark, say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.places import place_name

PLACES = _AT_FIRE, _COMING, _GOING, _RESTING, _READY, _ELSEWHERE, _OUT = (
    *(
        mark("At the fire"),
        mark("On the way"),
        mark("Going home"),
        mark("Resting"),
        mark("At base"),
        mark("At another fire"),
    ),
    mark("Out of service"),
)
_REPORTS = {
    "added": mark("New fire"),
    "joined": mark("Joined from {name}, with its history"),
    "line": mark("{length} of line holds"),
    "open": mark("{length} still open"),
    "area": mark("area {number} ha"),
    "spread": mark("spread {number} m/min"),
    "wind": mark("wind {number} km/h"),
    "down": mark("{name} out of service from {time}"),
    "back": mark("{name} in service from {time}"),
    "late": mark("{name} late, due at {time}"),
    "contained": mark("CONTAINED"),
    "forecast": mark("new forecast {name}"),
    "actual": mark("what was done, from {name}"),
    "new_day": mark("new day"),
}


class Whereabouts(NamedTuple):
    place: str
    """One of `PLACES`, to be said."""
    resource: Resource
    detail: str
    minutes_left: float


class Logged(NamedTuple):
    """The reports of one step."""

    began: float
    """Minutes from now, so 0 or less, like `ended`."""
    ended: float
    reports: Sequence[Told]


def whereabouts(plan: Plan) -> list[Whereabouts]:
    """By place, and in each those with the least duty time left first."""
    problem, left = plan.problem, {day.resource.name: day.left for day in hours_left(plan)}

    def of(resource: Resource) -> Whereabouts:
        place, detail = _place(problem, resource)
        periods = left.get(resource.name, resource.max_daily_periods - resource.state.used_today)
        return Whereabouts(place, resource, detail, max(0, periods) * problem.period_minutes)

    return sorted(map(of, problem.resources), key=lambda w: (PLACES.index(w.place), w.minutes_left))


def log_line(problem: Problem, step: Logged) -> tuple[str, list[str]]:
    """When, and each thing that was reported."""

    def said(told: Told) -> str:
        value, minutes = told.value or 0, (told.period or 0) * problem.period_minutes
        return say(
            _REPORTS[told.kind],
            length=words.length(problem, value),
            number=words.number(value),
            name=told.name or "",
            time=_moment(problem, step.ended if told.period is None else step.began + minutes),
        )

    fires = [told.fire for told in step.reports]
    repeats = (fire == before for fire, before in zip(fires, [None, *fires], strict=False))
    return _moment(problem, step.ended), [
        f"{told.fire}: {said(told)}".strip() if told.fire and not again else said(told).strip()
        for told, again in zip(step.reports, repeats, strict=True)
    ]


def _moment(problem: Problem, minutes: float) -> str:
    if problem.start:
        return words.clock_at(problem, after(problem.start, minutes))
    return f"{'+' if minutes > 0 else '-'}{words.duration(abs(minutes))}" if minutes else say("now")


def _place(problem: Problem, resource: Resource) -> tuple[str, str]:
    state = resource.state

    def time(periods: int) -> str:
        return words.when(problem, periods + 1)

    position, down = position_of(resource), state.withdrawn or state.available_until == 0
    if isinstance(position, AtBase) and (down or state.available_from > 1):
        return _OUT, "" if down else say("until {time}", time=time(state.available_from - 1))
    if down:
        return _OUT, say("not yet at its base")
    match position:
        case AtFire(fire=fire):
            return _AT_FIRE, place_name(problem, fire)
        case Outbound(to_fire=way, fire=fire) if fire:
            return _COMING, say(
                "to {fire}, due {time}", fire=place_name(problem, fire), time=time(way)
            )
        case Outbound(to_fire=way):
            return _COMING, say("due {time}", time=time(way))
        case Homebound(to_base=way):
            return _GOING, say("home {time}", time=time(way))
        case AtOtherFire():
            return _ELSEWHERE, ""
        case AtBase(rest_left=rest):
            return (
                (_RESTING, say("until {time}", time=time(rest)))
                if rest
                else (_READY, resource.base)
            )
