"""The operational rules that one resource's timeline must keep.

This is a second opinion, and shares no logic with the planner. docs/model.md states each rule.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import span_periods
from wrm_cli.domain.problem.position import start_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.rules.availability import available_between
from wrm_cli.domain.rules.interface import Breach
from wrm_cli.domain.rules.operational.hours import within_hours
from wrm_cli.domain.rules.operational.sorties import Sortie, must_split, read_sorties, trip_to_come
from wrm_cli.domain.schedule import Activity, Timeline, fire_in
from wrm_cli.language import english, say


@dataclass(frozen=True)
class _Flight:
    problem: Problem
    resource: Resource
    sortie: Sortie

    @property
    def home(self) -> int:
        """Its last period, with any trip home that falls after the forecast."""
        return self.sortie.last + trip_to_come(self.resource, self.sortie, self.problem.horizon)

    @property
    def length(self) -> int:
        return self.home - self.sortie.first + 1


def breaches(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    sorties, _ = read_sorties(problem, resource, timeline)
    yield from names_its_fires(problem, timeline)
    owed = start_of(resource).trip_owed
    if owed and not (sorties and sorties[0].carries_on):
        yield Breach(
            "trip_home", 1, english("is dropped without {owed} period(s) of travel home", owed=owed)
        )
    for sortie in sorties:
        flight = _Flight(problem, resource, sortie)
        # No limit can forbid a resource to go straight home.
        straight = not sortie.reaches_fire and all(leg.then.place == HOME for leg in sortie.legs)
        if not (sortie.carries_on and straight and flight.length == owed):
            for rule in RULES:
                yield from rule(flight)


def breaches_in_history(
    problem: Problem, resource: Resource, timeline: Timeline
) -> Iterator[Breach]:
    return (b for b in breaches(problem, resource, timeline) if b.rule != "no_work")


def breaches_so_far(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int
) -> Iterator[Breach]:
    """The problem must end with these periods, so that a sortie under way is left open."""
    return breaches_in_history(problem, resource, timeline) if periods else iter(())


def names_its_fires(problem: Problem, timeline: Timeline) -> Iterator[Breach]:
    if problem.province is None:
        return
    for period, does in timeline.items():
        fire = fire_in(timeline, period)
        if fire and fire not in problem.province.by_name:
            message = say("is sent to {fire}, which is not in the bundle", fire=fire)
            yield Breach("unknown_fire", period, message)
            return
        if not fire and does in (Activity.WORK, Activity.WAIT):
            yield Breach("unknown_fire", period, say("is at a fire that its row does not name"))
            return


def within_horizon(flight: _Flight) -> Iterator[Breach]:
    sortie, horizon = flight.sortie, flight.problem.horizon
    late = sortie.activities[max(0, horizon + 1 - sortie.first) :]
    too_late = set(late) - {Activity.TRAVEL} or len(late) > sortie.way_home
    if not 1 <= sortie.first <= horizon or too_late:
        period = sortie.first if sortie.first < 1 else max(sortie.first, horizon + 1)
        yield Breach(
            "horizon",
            period,
            english("does more than travel home outside periods 1 to {horizon}", horizon=horizon),
        )


def is_available(flight: _Flight) -> Iterator[Breach]:
    return available_between(flight.resource.state, flight.sortie.first, flight.home)


def is_rested(flight: _Flight) -> Iterator[Breach]:
    sortie = flight.sortie
    if 1 <= sortie.first <= sortie.rested:
        message = english(
            "sets off before its rest ends, after period {rested}", rested=sortie.rested
        )
        yield Breach("rest_too_short", sortie.first, message)


def arrives_first(flight: _Flight) -> Iterator[Breach]:
    sortie = flight.sortie
    if sortie.reaches_fire and sortie.trip_out < sortie.distance:
        message = english(
            "is at the fire after {trip_out} of {distance} period(s) of travel",
            trip_out=sortie.trip_out,
            distance=sortie.distance,
        )
        yield Breach("arrival", sortie.first + sortie.trip_out, message)


def makes_its_moves(flight: _Flight) -> Iterator[Breach]:
    for leg in flight.sortie.legs:
        if leg.stays and leg.then.place != HOME and leg.travelled < leg.needed:
            message = say(
                "is at {fire} after {done} of {needed} period(s) of travel",
                fire=leg.then.place,
                done=leg.travelled,
                needed=leg.needed,
            )
            yield Breach("arrival", leg.first + leg.travelled, message)
        if leg.origin.place == HOME and leg.first > flight.sortie.first:
            message = say("turns back on its way home, or sets off again with no time at its base")
            yield Breach("trip_home", leg.first, message)


def reaches_the_fire(flight: _Flight) -> Iterator[Breach]:
    """Only a first trip that leaves no time to work may be split by a rest."""
    sortie = flight.sortie
    may_split = must_split(flight.problem, flight.resource, sortie)
    if not (sortie.reaches_fire or may_split or sortie.last >= flight.problem.horizon):
        yield Breach("no_work", sortie.first, english("makes a sortie that never reaches the fire"))


def travels_home(flight: _Flight) -> Iterator[Breach]:
    sortie, trip = flight.sortie, flight.sortie.way_home
    if sortie.carries_on and not start_of(flight.resource).may_go_on:
        yield Breach(
            "trip_home", 1, english("is on its way home, and must get there before it comes back")
        )
    elif sortie.last < flight.problem.horizon and sortie.trip_home < trip:
        yield Breach(
            "trip_home",
            sortie.last,
            english("ends a sortie without {trip} period(s) of travel", trip=trip),
        )


def keeps_work_limit(flight: _Flight) -> Iterator[Breach]:
    sortie, limit = flight.sortie, flight.resource.max_work_periods
    if flight.resource.rest_periods and sortie.flown + flight.length > limit:
        message = english("is on duty for more than {limit} periods without a rest", limit=limit)
        yield Breach("work_limit", sortie.first + max(0, limit - sortie.flown), message)


def keeps_daily_limit(flight: _Flight) -> Iterator[Breach]:
    sortie, limit = flight.sortie, flight.resource.max_daily_periods
    if (used := sortie.used + flight.length) > limit:
        message = english(
            "is on duty for {used} periods without a daily rest; the limit is {limit}",
            used=used,
            limit=limit,
        )
        yield Breach("daily_limit", sortie.first + max(0, limit - sortie.used), message)


def keeps_sortie_limit(flight: _Flight) -> Iterator[Breach]:
    sortie, limit = flight.sortie, flight.problem.group_of(flight.resource).max_sorties
    if limit is not None and sortie.number > limit and not sortie.carries_on:
        message = say(
            "makes sortie {number} of its day; the limit is {limit}",
            number=sortie.number,
            limit=limit,
        )
        yield Breach("max_sorties", sortie.first, message)


def keeps_span(flight: _Flight) -> Iterator[Breach]:
    sortie, problem = flight.sortie, flight.problem
    limit = span_periods(problem, problem.group_of(flight.resource))
    if limit is not None and flight.home >= sortie.day_began + limit:
        message = english(
            "is on duty more than {limit} periods after its day's first departure", limit=limit
        )
        yield Breach("max_span", max(sortie.first, sortie.day_began + limit), message)


def keeps_hours(flight: _Flight) -> Iterator[Breach]:
    problem, resource = flight.problem, flight.resource
    last = problem.horizon + flight.sortie.way_home
    is_open = within_hours(problem, problem.group_of(resource))
    for period in range(max(1, flight.sortie.first), min(flight.home, last) + 1):
        if not is_open(period):
            yield Breach(
                "hours",
                period,
                english("is on duty outside the hours of {group}", group=resource.group),
            )
            return


RULES: tuple[Callable[[_Flight], Iterator[Breach]], ...] = (
    within_horizon,
    is_available,
    is_rested,
    arrives_first,
    makes_its_moves,
    reaches_the_fire,
    travels_home,
    keeps_work_limit,
    keeps_daily_limit,
    keeps_sortie_limit,
    keeps_span,
    keeps_hours,
)
