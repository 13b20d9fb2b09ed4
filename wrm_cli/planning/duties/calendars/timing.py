"""When a resource could work, for each period in which it might start.

Once the start is chosen the rules fix every rest and trip, so only the last period of work is
left to decide. The exception is a resource in mid-rest, which may make that rest longer.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.planning.duties.interface import Span


@dataclass(frozen=True, slots=True)
class Calendar:
    start: int
    shifts: tuple[Span, ...]
    """The runs of periods in which it is at the fire and free to work. Never empty."""
    rests: tuple[Span, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Timing:
    """All that a resource's calendars depend on. What cannot matter is zero, so likes match."""

    starts: range
    home_by: int
    allowance: int
    """Periods of duty left today."""
    arrival: int
    trip: int
    stint: int = 0
    """The periods between rests."""
    rest: int = 0
    flown: int = 0
    rest_credit: int = 0
    rests_if_late: bool = False
    owed_trip: int = 0

    @property
    def is_interval(self) -> bool:
        """Whether any first and last period of work, not too far apart, make a duty."""
        return not self.rest


def timing_of(problem: Problem, resource: Resource) -> Timing:
    state, horizon = resource.state, problem.horizon
    home_by = horizon if state.available_until is None else min(horizon, state.available_until)
    first = max(1, state.available_from, state.rest_due + 1)
    last = 0 if state.withdrawn else min(1, home_by) if state.on_this_fire else home_by
    allowance = min(horizon, resource.max_daily_periods - state.used_today)
    flown, credit = opening_state(resource)
    never_due = not state.on_other_fire and flown + allowance <= resource.max_work_periods
    rests = resource.rest_periods > 0 and not never_due
    return Timing(
        starts=range(first, last + 1),
        home_by=home_by,
        allowance=allowance,
        arrival=state.arrival_periods,
        trip=resource.travel_periods,
        stint=resource.max_work_periods * rests,
        rest=resource.rest_periods * rests,
        flown=flown * rests,
        rest_credit=credit * rests,
        rests_if_late=state.on_other_fire and rests,
        owed_trip=(state.periods_to_base or 0) * rests,
    )


def opening_state(resource: Resource) -> tuple[int, int]:
    """The periods flown before period 1, and how much of the rest now due is already taken."""
    state, stint = resource.state, resource.max_work_periods
    if not resource.rest_periods or not (state.on_this_fire or state.on_other_fire):
        return 0, 0
    flown = state.periods_since_rest - state.rest_taken
    if state.rest_taken >= resource.rest_periods:
        return max(0, flown - stint), 0
    return flown, state.rest_taken if flown >= stint else 0


@lru_cache(maxsize=256)
def calendars_of(timing: Timing) -> tuple[Calendar, ...]:
    """Every calendar with any work in it, earliest first."""
    return tuple(_each_calendar(timing))


@lru_cache(maxsize=4096)
def workable_spans(timing: Timing) -> list[Span]:
    """Runs that together hold every period in which some duty lets it work."""
    spans: list[Span] = []
    for calendar in _each_calendar(replace(timing, starts=timing.starts[:2])):
        spans += calendar.shifts
        if calendar.start > timing.starts[0]:
            # Every later start gives this calendar again, a period later.
            spans.append((calendar.shifts[0][0], timing.home_by - timing.trip))
    return spans


def _each_calendar(timing: Timing) -> Iterator[Calendar]:
    for start in timing.starts:
        flown = timing.stint if timing.rests_if_late and start > 1 else timing.flown
        for first_rest in _first_rests(timing, start, flown):
            calendar = _follow(timing, start, flown, first_rest)
            if calendar.shifts:
                yield calendar


def _first_rests(timing: Timing, start: int, flown: int) -> range:
    """The lengths that the first rest may have."""
    shortest = timing.rest - (timing.rest_credit if start == 1 else 0)
    if flown <= timing.stint:
        return range(shortest, timing.rest + 1)
    # Over its limit, the counter is legal again only if the rest ends in period 1.
    return range(1, 2) if shortest == 1 and flown < 2 * timing.stint else range(0)


def _follow(timing: Timing, start: int, flown: int, first_rest: int) -> Calendar:
    last_work = min(timing.home_by, start + timing.allowance - 1) - timing.trip
    if not timing.rest:
        first_work = start + timing.arrival
        return Calendar(start, ((first_work, last_work),) if first_work <= last_work else (), ())
    shifts: list[Span] = []
    rests: list[Span] = []
    now, to_arrive, way_back, rest = start, timing.arrival, 0, first_rest
    while now <= last_work:
        stretch = max(0, timing.stint - flown)
        rest_starts = now + stretch
        shift = now + max(way_back, to_arrive), min(rest_starts - timing.trip - 1, last_work)
        if shift[0] <= shift[1]:
            shifts.append(shift)
        if max(1, rest_starts - timing.trip) < start or rest_starts <= timing.owed_trip:
            break
        rests.append((rest_starts, rest_starts + rest - 1))
        now, flown = rest_starts + rest, max(0, flown - timing.stint)
        to_arrive, way_back, rest = to_arrive - stretch, timing.trip, timing.rest
    return Calendar(start, tuple(shifts), tuple(rests))
