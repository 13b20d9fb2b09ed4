"""Reads a timeline under the operational rules: as sorties, and the days that they make up.

The rule check, the orders and `advance` all read it this way. The planner does not.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, takewhile

from wrm_cli.domain.hours import night_periods
from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.schedule import Activity, Timeline


@dataclass(frozen=True, kw_only=True)
class Base:
    """A resource at its base after period `since`, which is below 0 if it came back earlier."""

    since: int
    rested: int
    """The last period of the rest that it owes."""
    distance: int
    """The periods of its next trip out."""
    used: int
    day_began: int | None
    """The period of its day's first departure. None if its day has not begun."""

    def day_at(self, period: int, night: int | None) -> tuple[int, int | None]:
        """`used` and `day_began` when this period begins."""
        slept = night is not None and period - 1 - self.since >= night
        return (0, None) if slept else (self.used, self.day_began)


@dataclass(frozen=True, kw_only=True)
class Sortie:
    """An unbroken run of periods away from base, and how the resource stood as it began."""

    first: int
    activities: tuple[Activity, ...]
    carries_on: bool
    """It began before period 1."""
    rested: int
    """The last period of the rest that was owed before it."""
    distance: int
    flown: int
    used: int
    day_began: int

    @property
    def last(self) -> int:
        return self.first + len(self.activities) - 1

    @property
    def trip_out(self) -> int:
        return _travel(iter(self.activities))

    @property
    def trip_home(self) -> int:
        return _travel(reversed(self.activities))

    @property
    def reaches_fire(self) -> bool:
        return self.trip_out < len(self.activities)


def is_resting(resource: Resource) -> bool:
    state = resource.state
    engaged = state.on_this_fire or state.on_other_fire
    return engaged and resource.rest_periods > 0 and state.rest_taken > 0


def trip_owed(resource: Resource) -> int:
    """The travel from period 1 that takes one on this fire home."""
    state = resource.state
    if not state.on_this_fire or is_resting(resource):
        return 0
    return resource.travel_periods if state.periods_to_base is None else state.periods_to_base


def trip_left(resource: Resource) -> int:
    """For one that has left another fire and is not yet home, the travel to go. Otherwise 0."""
    left = resource.state.rest_due - resource.rest_periods
    return left if resource.state.on_other_fire and 0 < left < resource.travel_periods else 0


def may_carry_on(resource: Resource) -> bool:
    """Whether it is on a sortie as period 1 begins, and has not yet turned for home."""
    state = resource.state
    homebound = state.on_this_fire and trip_owed(resource) < resource.travel_periods
    elsewhere = state.on_other_fire and not state.rest_due
    return (state.on_this_fire or elsewhere) and not (is_resting(resource) or homebound)


def _not_yet_resting(resource: Resource) -> bool:
    """On its way home, or only just there."""
    state = resource.state
    flown = state.on_this_fire and not is_resting(resource) and state.periods_since_rest > 0
    return flown or trip_owed(resource) > 0


def read_sorties(
    problem: Problem, resource: Resource, timeline: Timeline
) -> tuple[list[Sortie], Base]:
    """Its sorties, and how it stands once the last has ended. A `rest` row is time at base."""
    night, trip = night_periods(problem, problem.group_of(resource)), resource.travel_periods
    state, base, sorties = resource.state, _first_base(resource), []
    away = [period for period, activity in timeline.items() if activity is not Activity.REST]
    for _, run in groupby(enumerate(away), lambda pair: pair[1] - pair[0]):
        periods = [period for _, period in run]
        first, last = periods[0], periods[-1]
        carries_on = first == 1 and (may_carry_on(resource) or _not_yet_resting(resource))
        used, began = base.day_at(first, night)
        if carries_on:
            used, began = state.used_today, _day_began(resource, 0)
        sortie = Sortie(
            first=first,
            activities=tuple(timeline[period] for period in periods),
            carries_on=carries_on,
            rested=0 if carries_on else base.rested,
            distance=state.arrival_periods if carries_on else base.distance,
            flown=state.periods_since_rest * carries_on,
            used=used,
            day_began=first if began is None else began,
        )
        sorties.append(sortie)
        base = Base(
            since=last,
            rested=last + resource.rest_periods,
            distance=trip if sortie.reaches_fire else max(trip, sortie.distance - len(periods)),
            used=used + len(periods),
            day_began=sortie.day_began,
        )
    return sorties, base


def trip_to_come(resource: Resource, sortie: Sortie, horizon: int) -> int:
    """For a sortie under way when the forecast ends, the travel home that has no rows."""
    if sortie.last < horizon:
        return 0
    if sortie.reaches_fire:
        return max(0, resource.travel_periods - sortie.trip_home)
    return max(0, trip_owed(resource) - len(sortie.activities)) * sortie.carries_on


def _first_base(resource: Resource) -> Base:
    """How it stands if it makes no sortie from period 1."""
    state, trip, rest = resource.state, resource.travel_periods, resource.rest_periods
    distance, used = max(trip, state.arrival_periods), state.used_today
    if is_resting(resource):
        since, rested = -max(state.rest_taken, state.off_duty_periods), rest - state.rest_taken
    elif not (state.on_this_fire or state.on_other_fire):
        since, rested, distance = -state.off_duty_periods, 0, state.arrival_periods
    else:
        since = (trip_left(resource) or trip) if state.on_other_fire else trip_owed(resource)
        fresh = not (since or state.periods_since_rest or may_carry_on(resource))
        rested, used = since + rest * (not fresh), used + since
    return Base(
        since=since,
        rested=max(rested, state.rest_due),
        distance=distance,
        used=used,
        day_began=_day_began(resource, max(0, -since)) if used else None,
    )


def _day_began(resource: Resource, at_base: int) -> int:
    state = resource.state
    return 1 - max(state.day_span or 0, state.used_today + at_base)


def _travel(activities: Iterator[Activity]) -> int:
    return sum(1 for _ in takewhile(lambda activity: activity is Activity.TRAVEL, activities))
