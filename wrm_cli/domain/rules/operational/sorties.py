"""Reads a timeline under the operational rules: as sorties, and the days that they make up.

The rule check, the orders and `advance` all read it this way. The planner does not.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import night_periods, open_periods, span_periods
from wrm_cli.domain.problem.position import Start, start_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.trips import Heading, heading_of, way
from wrm_cli.domain.rules.operational.route import Leg, legs_of
from wrm_cli.domain.schedule import Activity, Timeline, fire_in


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
    sorties: int
    """In that day."""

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
    number: int
    """Among the sorties of its day, from 1."""
    way_home: int
    """The travel that must end it."""
    legs: tuple[Leg, ...] = ()
    """In a province."""

    @property
    def last(self) -> int:
        return self.first + len(self.activities) - 1

    @property
    def trip_out(self) -> int:
        return _travel(iter(self.activities))

    @property
    def trip_home(self) -> int:
        if self.legs:
            return self.legs[-1].travelled if self.legs[-1].then.place == HOME else 0
        return _travel(reversed(self.activities))

    @property
    def reaches_fire(self) -> bool:
        return self.trip_out < len(self.activities)


def read_sorties(
    problem: Problem, resource: Resource, timeline: Timeline
) -> tuple[list[Sortie], Base]:
    """Its sorties, and how it stands once the last has ended. A `rest` row is time at base."""
    night, trip = night_periods(problem, problem.group_of(resource)), problem.trip(resource)
    state, start = resource.state, start_of(resource)
    base, sorties = _first_base(resource, start), []
    away = [period for period, activity in timeline.items() if activity is not Activity.REST]
    for _, run in groupby(enumerate(away), lambda pair: pair[1] - pair[0]):
        periods = [period for _, period in run]
        first, last = periods[0], periods[-1]
        carries_on = first == 1 and start.away
        used, began = base.day_at(first, night)
        number = 1 if began is None else base.sorties + 1
        if carries_on:
            used, began, number = state.used_today, _day_began(resource, 0), base.sorties
        sortie = Sortie(
            first=first,
            activities=tuple(timeline[period] for period in periods),
            carries_on=carries_on,
            rested=0 if carries_on else base.rested,
            distance=start.to_fire if carries_on else base.distance,
            flown=start.flown * carries_on,
            used=used,
            day_began=first if began is None else began,
            number=number,
            way_home=trip,
        )
        if problem.province:
            sortie = _with_legs(problem, resource, timeline, sortie)
        sorties.append(sortie)
        base = Base(
            since=last,
            rested=last + resource.rest_periods,
            distance=trip if sortie.reaches_fire else max(trip, sortie.distance - len(periods)),
            used=used + len(periods),
            day_began=sortie.day_began,
            sorties=number,
        )
    return sorties, base


def _with_legs(problem: Problem, resource: Resource, timeline: Timeline, sortie: Sortie) -> Sortie:
    heading = heading_of(resource) if sortie.carries_on else Heading()
    rows = [(does, fire_in(timeline, t)) for t, does in enumerate(sortie.activities, sortie.first)]
    *_, last = legs = tuple(legs_of(problem, resource, heading, sortie.first, rows))
    home = last.needed if last.then.place == HOME else way(problem, resource, last.then, HOME)
    return replace(sortie, legs=legs, way_home=home, distance=0)


def trip_to_come(resource: Resource, sortie: Sortie, horizon: int) -> int:
    """For a sortie under way when the forecast ends, the travel home that has no rows."""
    if sortie.last < horizon:
        return 0
    if sortie.reaches_fire or sortie.legs:
        return max(0, sortie.way_home - sortie.trip_home)
    return max(0, start_of(resource).trip_owed - len(sortie.activities)) * sortie.carries_on


def periods_after_forecast(problem: Problem, resource: Resource, timeline: Timeline) -> int:
    horizon = problem.horizon
    sorties = read_sorties(problem, resource, timeline)[0] if horizon in timeline else []
    under_way = (sortie for sortie in sorties if sortie.first <= horizon <= sortie.last)
    return sum(s.last + trip_to_come(resource, s, horizon) - horizon for s in under_way)


def works_until(problem: Problem, resource: Resource, timeline: Timeline, limit: int) -> int:
    sortie, group = read_sorties(problem, resource, timeline)[0][-1], problem.group_of(resource)
    trip, span = sortie.way_home, span_periods(problem, group)
    homes = [limit + trip, sortie.first - 1 + resource.max_daily_periods - sortie.used]
    if resource.rest_periods:
        homes.append(sortie.first - 1 + resource.max_work_periods - sortie.flown)
    if span is not None:
        homes.append(sortie.day_began - 1 + span)
    if resource.state.available_until is not None:
        homes.append(resource.state.available_until)
    is_open = (*open_periods(problem, group, limit + trip), False)
    return min(*homes, is_open.index(False, sortie.first - 1)) - trip


def must_split(problem: Problem, resource: Resource, sortie: Sortie) -> bool:
    """Whether its trip out leaves no time to work, so that it may be broken by a rest."""
    shortest = sortie.flown + sortie.distance + 1 + problem.trip(resource)
    return not sortie.legs and resource.rest_periods > 0 and shortest > resource.max_work_periods


def _first_base(resource: Resource, start: Start) -> Base:
    """How it stands if it makes no sortie from period 1."""
    used = resource.state.used_today + max(0, start.home)
    return Base(
        since=start.home,
        rested=start.rested,
        distance=start.from_base,
        used=used,
        day_began=_day_began(resource, max(0, -start.home)) if used else None,
        sorties=max(resource.state.sorties_today, int(bool(used or start.away))),
    )


def _day_began(resource: Resource, at_base: int) -> int:
    state = resource.state
    return 1 - max(state.day_span or 0, state.used_today + at_base)


def _travel(activities: Iterator[Activity]) -> int:
    return sum(1 for _ in takewhile(lambda activity: activity is Activity.TRAVEL, activities))
