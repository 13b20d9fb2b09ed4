"""A plan under the operational rules as each resource lives it: its rests, and its hours left."""

from collections.abc import Iterator
from enum import StrEnum
from math import ceil
from typing import NamedTuple

from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import night_periods, open_periods, span_periods
from wrm_cli.domain.rules.operational.sorties import Base, Sortie, read_sorties, trip_to_come
from wrm_cli.domain.schedule import Schedule, Timeline

_TWO_DAYS = 2880


class Purpose(StrEnum):
    """Why a resource is at its base."""

    REST = "rest"
    DAILY_REST = "daily_rest"
    STAND_BY = "stand_by"
    """The plan has no further sortie for it, and the fire burns on."""
    RELEASE = "release"
    DIVERT = "divert"
    """It does not go to its base at all, but on to another fire."""


class Limit(StrEnum):
    """What ends a hold, if no report does."""

    DAY = "day"
    HOURS = "hours"
    AVAILABILITY = "availability"
    REST = "rest"


class Stay(NamedTuple):
    """Time at base."""

    purpose: Purpose
    rest: range
    """The periods of it that the rules require, from period 1 on."""
    until: int | None
    """The first period of the next sortie."""


class Shifts(NamedTuple):
    resource: Resource
    sorties: list[Sortie]
    stays: list[Stay]
    """One before each sortie, and one after the last."""


class HoursLeft(NamedTuple):
    """A resource's working day as period 1 begins, in periods."""

    resource: Resource
    used: int
    left: int
    """The least that its daily limit, its span, its group's hours and its availability allow."""
    planned: int
    day_ends: int | None
    """The last period of the day's last sortie."""
    fresh_from: int | None
    """The first period after its daily rest, if the plan gives it one."""


@once_per_plan
def shifts_of(plan: Plan) -> list[Shifts]:
    """Of the whole fleet, through any projection and hold. The paper's rules have none."""
    whole = plan.whole
    if not whole.problem.rules.has_days:
        return []
    return [_shifts(whole, r, plan.ordered.timeline(r.name)) for r in whole.problem.resources]


@once_per_plan
def intended(plan: Plan) -> Schedule:
    """As ordered, but with the later work of any that holds in a province for lack of a report."""
    if not plan.problem.province:
        return plan.ordered
    from wrm_cli.domain.plans.shares import kept_back

    freed = {k.resource: plan.whole.schedule.timeline(k.resource) for k in kept_back(plan)}
    return Schedule.of({**plan.ordered.timelines, **freed}) if freed else plan.ordered


@once_per_plan
def intended_shifts(plan: Plan) -> list[Shifts]:
    if (schedule := intended(plan)) is plan.ordered:
        return shifts_of(plan)
    return [_shifts(plan.whole, r, schedule.timeline(r.name)) for r in plan.whole.problem.resources]


@once_per_plan
def hours_left(plan: Plan) -> list[HoursLeft]:
    problem = plan.whole.problem
    return [_hours_left(problem, shifts) for shifts in shifts_of(plan)]


def limit_of(problem: Problem, resource: Resource, sortie: Sortie) -> Limit | None:
    """The resource's own limit that keeps this sortie from being longer, if any."""
    group, length = problem.group_of(resource), len(sortie.activities)
    span = span_periods(problem, group)
    reached = {
        Limit.DAY: sortie.used + length >= resource.max_daily_periods
        or (span is not None and sortie.last + 1 - sortie.day_began >= span),
        Limit.HOURS: not open_periods(problem, group, sortie.last + 1)[-1],
        Limit.AVAILABILITY: sortie.last == resource.state.available_until,
        Limit.REST: resource.rest_periods and sortie.flown + length >= resource.max_work_periods,
    }
    return next((limit for limit in Limit if reached[limit]), None)


def _shifts(whole: Plan, resource: Resource, timeline: Timeline) -> Shifts:
    sorties, _ = read_sorties(whole.problem, resource, timeline)
    holds = whole.hold_from(timeline) is not None
    return Shifts(resource, sorties, list(_stays(whole, resource, sorties, holds)))


def _stays(plan: Plan, resource: Resource, sorties: list[Sortie], holds: bool) -> Iterator[Stay]:
    problem = plan.problem
    night, base = night_periods(problem, problem.group_of(resource)), _base(problem, resource)
    since, rested, worked = base.since, base.rested, base.day_at(1, night)[0] > 0
    for sortie in (*sorties, None):
        until, first = sortie.first if sortie else None, max(1, since + 1)
        if sortie and sortie.carries_on:
            yield Stay(Purpose.REST, range(0), until)
        elif sortie is None and holds:
            yield Stay(Purpose.REST, range(first, rested + 1), None)
        elif sortie is None and plan.totals.contained:
            yield Stay(Purpose.RELEASE, range(0), None)
        elif worked and night and since + night < (until or problem.horizon + 1):
            yield Stay(Purpose.DAILY_REST, range(first, max(rested, since + night) + 1), until)
        else:
            yield Stay(
                Purpose.REST if sortie else Purpose.STAND_BY, range(first, rested + 1), until
            )
        if sortie:
            since = sortie.last + trip_to_come(resource, sortie, problem.horizon)
            rested, worked = since + resource.rest_periods, True


def _hours_left(problem: Problem, shifts: Shifts) -> HoursLeft:
    resource, sorties, stays = shifts
    state, group, base = resource.state, problem.group_of(resource), _base(problem, resource)
    night, span = night_periods(problem, group), span_periods(problem, group)
    used, began = base.day_at(1, night)
    since = base.since if used else max(0, base.since)
    used, hours = min(used, state.used_today), _hours_today(problem, resource)
    limits = [0 if state.withdrawn else resource.max_daily_periods - used]
    if span is not None:
        limits.append(span if began is None else began + span - 1)
    if hours is not None:
        over = used and not base.day_at(hours.start, night)[0]  # They reopen on its next day.
        limits.append(0 if over else len(hours))
    if state.available_until is not None:
        limits.append(state.available_until + 1 - state.available_from)
    planned, ends = 0, None
    for sortie in sorties:
        slept = night is not None and sortie.first - 1 - (ends or since) >= night
        if slept or (hours is not None and sortie.first >= hours.stop and not sortie.carries_on):
            break
        ends = sortie.last + trip_to_come(resource, sortie, problem.horizon)
        planned += ends + 1 - sortie.first
    sleeps = (stay.rest.stop for stay in stays if stay.purpose is Purpose.DAILY_REST)
    fresh_from = next(sleeps, None) if used or planned else None
    return HoursLeft(resource, used, max(0, min(limits)), planned, ends, fresh_from)


def _hours_today(problem: Problem, resource: Resource) -> range | None:
    """What remains of its group's hours, or else the next ones. None if they do not close."""
    count = ceil(_TWO_DAYS / problem.period_minutes)
    is_open = open_periods(problem, problem.group_of(resource), count)
    if True not in is_open:
        return range(0)
    opens = is_open.index(True)
    return range(opens + 1, is_open.index(False, opens) + 1) if False in is_open[opens:] else None


def _base(problem: Problem, resource: Resource) -> Base:
    return read_sorties(problem, resource, {})[1]
