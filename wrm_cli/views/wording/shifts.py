"""Sorties, rests and reliefs in words, for a plan under the operational rules."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import NamedTuple, TypeVar

from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.plans.hold import last_at_fire
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.plans.reliefs import Arrival, handovers_of
from wrm_cli.domain.plans.shifts import (
    Limit,
    Purpose,
    Stay,
    intended,
    intended_shifts,
    limit_of,
    shifts_of,
)
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.schedule import Activity, Timeline, fire_in
from wrm_cli.language import mark, say, spoken
from wrm_cli.views.wording import words
from wrm_cli.views.wording.places import WorkAt, marks_of, place_name

_T = TypeVar("_T")
Doing = Activity | Purpose | Command | WorkAt
"""What a chart shows in a period: an activity, `Purpose.DAILY_REST`, `Command.HOLD` or a fire."""
Timelines = Mapping[str, Mapping[int, Doing]]

_LEAVING = {
    Purpose.DAILY_REST: mark("leave for daily rest"),
    Purpose.STAND_BY: mark("stand by at base"),
}

_LIMITS = {
    Limit.DAY: mark("end of day"),
    Limit.HOURS: mark("end of the group's hours"),
    Limit.AVAILABILITY: mark("end of availability"),
    Limit.REST: mark("rest due"),
}


class Gloss(NamedTuple):
    """How an order is read out."""

    command: str
    remark: str = ""


def drawn_doings(problem: Problem) -> list[Activity | Purpose | Command]:
    daily: list[Purpose] = [Purpose.DAILY_REST] * problem.rules.has_days
    return [*Activity, *daily, *[Command.HOLD] * problem.confirms]


@once_per_plan
def drawn_timelines(plan: Plan) -> Timelines:
    """Through any projection, with the holds and rests that the schedule has no rows for."""
    timelines, planned = intended(plan).timelines, plan.whole.schedule
    drawn: dict[str, Mapping[int, Doing]] = dict(timelines)
    for resource, sorties, stays in intended_shifts(plan):
        if sorties:
            rests: dict[int, Doing] = {
                period: stay.purpose if stay.purpose is Purpose.DAILY_REST else Activity.REST
                for stay in stays
                for period in stay.rest
            }
            ordered = timelines[resource.name]
            held = range(last_at_fire(planned.timeline(resource.name)), last_at_fire(ordered))
            holds = {period + 1: Command.HOLD for period in held}
            drawn[resource.name] = dict(
                sorted({**at_fires(plan.problem, ordered), **rests, **holds}.items())
            )
    return drawn


def at_fires(problem: Problem, timeline: Timeline) -> Mapping[int, Doing]:
    """In a province, work is drawn as the fire that it is on."""
    if not (marks := marks_of(problem)):
        return timeline
    return {
        t: marks.get(fire_in(timeline, t), does) if does is Activity.WORK else does
        for t, does in timeline.items()
    }


def up_to(timelines: Timelines, last: int) -> Timelines:
    """Without those that begin later."""
    return {
        name: {period: doing for period, doing in timeline.items() if period <= last}
        for name, timeline in timelines.items()
        if min(timeline) <= last
    }


def once_per_language(read: Callable[[Plan], _T]) -> Callable[[Plan], _T]:
    """As `once_per_plan`, for a reading that holds words."""

    @wraps(read)
    def remembered(plan: Plan) -> _T:
        kept: dict[str, _T] = vars(plan)
        if (key := f"{read.__name__} {spoken()}") not in kept:
            kept[key] = read(plan)
        return kept[key]

    return remembered


@once_per_language
def glosses(plan: Plan) -> dict[Order, Gloss]:
    """Whom each sortie relieves, and what kind of rest follows it and until when."""
    if not plan.problem.rules.has_days:
        return {}
    fleet = {shifts.resource.name: shifts for shifts in shifts_of(plan)}
    relieves = {h.relief[:2]: h.resource.name for h in handovers_of(plan) if h.relief}
    found = {}
    for order in orders_of(plan):
        period, name = order.period, order.resource
        resource, sorties, stays = fleet[name]
        if order.command is Command.HOLD:
            limit = limit_of(plan.whole.problem, resource, sorties[-1])
            found[order] = Gloss(words.term(order.command), say(_LIMITS[limit]) if limit else "")
        elif order.command is Command.LEAVE_FOR_REST:
            stay = _stay_after(stays, period)
            back = say("until {time}", time=when(plan, stay.until)) if stay.until else ""
            found[order] = Gloss(
                say(_LEAVING[stay.purpose])
                if stay.purpose in _LEAVING
                else words.term(order.command),
                back,
            )
        elif order.command is not Command.RELEASE:
            whom = relieves.get((name, period))
            wakes = any(s.until == period and s.purpose is Purpose.DAILY_REST for s in stays)
            command = say("resume, new day") if wakes and order.command is Command.RESUME else ""
            found[order] = Gloss(
                command or words.term(order.command),
                say("relieves {whom}", whom=whom) if whom else "",
            )
    return found


def when(plan: Plan, period: int, fire: str = "") -> str:
    """As `words.when`, but marked if it rests on assumed growth, which differs by fire."""
    horizon = fires_of(plan.problem).get(fire, plan.problem).horizon
    projected = plan.projection is not None and period > horizon
    time = words.when(plan.problem, period)
    return say("{time}, projected", time=time) if projected else time


def relief_text(problem: Problem, period: int, relief: Arrival) -> str:
    """Who takes over from one that stops as `period` begins."""
    delay = relief.period - period
    time = words.duration(abs(delay) * problem.period_minutes)
    if not delay:
        return relief.resource
    return (
        say("{resource}, {time} later", resource=relief.resource, time=time)
        if delay > 0
        else say("{resource}, {time} earlier", resource=relief.resource, time=time)
    )


def stay_text(plan: Plan, stay: Stay, onward: str = "") -> str:
    if onward:
        return say("divert to {fire}", fire=place_name(plan.problem, onward))
    purpose = words.term(stay.purpose)
    return (
        say("{purpose} until {time}", purpose=purpose, time=when(plan, stay.until))
        if stay.until
        else purpose
    )


def _stay_after(stays: list[Stay], period: int) -> Stay:
    return next(stay for stay in stays if stay.until is None or stay.until > period)
