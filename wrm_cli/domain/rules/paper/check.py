"""The paper's rules that one resource's timeline must keep.

This is the second opinion on every plan, so it reads the timeline as a person would and
shares no logic with the planner.
"""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.rules.availability import available_between
from wrm_cli.domain.rules.interface import Breach
from wrm_cli.domain.schedule import Activity, Timeline
from wrm_cli.language import english

Rule = Callable[[Resource, Timeline, int], Iterator[Breach]]
"""Takes a resource, its timeline (never empty) and the horizon."""


def breaches(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    horizon = problem.horizon
    owed = min(resource.state.periods_to_base or 0, horizon)
    if timeline == dict.fromkeys(range(1, owed + 1), Activity.TRAVEL):
        # Unused, or going straight home: no limit can forbid a resource that.
        return
    if not timeline:
        yield Breach(
            "trip_home", 1, english("is dropped without {owed} period(s) of travel home", owed=owed)
        )
        return
    for rule in RULES:
        yield from rule(resource, timeline, horizon)


def breaches_so_far(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int
) -> Iterator[Breach]:
    """A duty that is still under way cannot yet have ended wrongly."""
    under_way, owed = periods in timeline, resource.state.periods_to_base or 0
    if under_way and periods < owed and set(timeline.values()) == {Activity.TRAVEL}:
        return
    for breach in breaches(problem, resource, timeline):
        last = breach.period == periods and breach.rule in ("trip_home", "rest_too_short")
        if breach.period <= periods and not (under_way and (last or breach.rule == "no_work")):
            yield breach


def within_horizon(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    if outside := [period for period in timeline if not 1 <= period <= horizon]:
        yield Breach(
            "horizon",
            outside[0],
            english("is on duty outside periods 1 to {horizon}", horizon=horizon),
        )


def one_duty(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    for before, after in pairwise(timeline):
        if after > before + 1:
            yield Breach(
                "one_duty",
                before + 1,
                english("leaves duty and is back in period {after}", after=after),
            )


def stays_or_goes(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    if resource.state.on_this_fire and min(timeline) > 1:
        message = english("is already on this fire, so it carries on from period 1 or not at all")
        yield Breach("already_on_fire", min(timeline), message)


def is_available(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    return available_between(resource.state, min(timeline), max(timeline))


def is_rested(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    if 1 <= min(timeline) <= resource.state.rest_due:
        message = english(
            "must rest from its last duty through period {rest_due}",
            rest_due=resource.state.rest_due,
        )
        yield Breach("rest_before_recall", min(timeline), message)


def does_some_work(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    if Activity.WORK not in timeline.values():
        yield Breach("no_work", min(timeline), english("is on duty but never works"))


def arrives_first(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    travelled, needed = 0, resource.state.arrival_periods
    for period, activity in timeline.items():
        travelled += activity is Activity.TRAVEL
        if activity is Activity.WORK and travelled < needed:
            message = english(
                "works after {travelled} of the {needed} periods it needs to arrive",
                travelled=travelled,
                needed=needed,
            )
            yield Breach("arrival", period, message)
            return


def travels_home(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    last, trip = max(timeline), resource.travel_periods
    if any(timeline.get(last - back) is not Activity.TRAVEL for back in range(trip)):
        yield Breach(
            "trip_home",
            last,
            english("is released without {trip} period(s) of travel home", trip=trip),
        )


def keeps_daily_limit(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    used, limit = resource.state.used_today, resource.max_daily_periods
    if used + len(timeline) > limit:
        message = english(
            "is on duty for {used} periods today; the limit is {limit}",
            used=used + len(timeline),
            limit=limit,
        )
        yield Breach("daily_limit", list(timeline)[max(0, limit - used)], message)


def travels_to_rest(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    trip, owed = resource.travel_periods, resource.state.periods_to_base or 0
    for resting, periods in _stretches(timeline):
        if not resting:
            continue
        way = range(max(1, periods[0] - trip), min(horizon, periods[-1] + trip) + 1)
        missed = [t for t in way if timeline.get(t) not in (Activity.TRAVEL, Activity.REST)]
        if missed or periods[0] <= owed:
            message = english(
                "needs {trip} period(s) of travel to its rest and as many back", trip=trip
            )
            yield Breach("rest_travel", missed[0] if missed else periods[0], message)


def rests_when_due(resource: Resource, timeline: Timeline, horizon: int) -> Iterator[Breach]:
    limit, rest = resource.max_work_periods, resource.rest_periods
    flown, credit = _opening_counter(resource, min(timeline))
    for index, (resting, periods) in enumerate(_stretches(timeline)):
        if not resting:
            if rest and flown + len(periods) > limit:
                message = english(
                    "is on duty for more than {limit} periods without a rest", limit=limit
                )
                yield Breach("work_limit", periods[max(0, limit - flown)], message)
            flown, credit = min(limit, flown + len(periods)), 0
            continue
        if not rest:
            yield Breach(
                "rest_not_due", periods[0], english("rests, but has no rest rule; use wait")
            )
        elif flown < limit:
            message = english(
                "rests after {flown} periods on duty; a rest starts at {limit}",
                flown=flown,
                limit=limit,
            )
            yield Breach("rest_not_due", periods[0], message)
        elif credit + len(periods) < rest:
            message = english(
                "rests for {credit} of the {rest} periods required",
                credit=credit + len(periods),
                rest=rest,
            )
            yield Breach("rest_too_short", periods[-1], message)
        elif len(periods) > rest:
            yield Breach(
                "rest_too_long",
                periods[rest],
                english("rests for more than {rest} periods", rest=rest),
            )
        elif index == 0 and flown > limit and (len(periods) > 1 or flown >= 2 * limit):
            message = english(
                "starts with {flown} periods flown, over its limit of {limit}",
                flown=flown,
                limit=limit,
            )
            yield Breach("work_limit", periods[0], message)
        flown, credit = max(0, flown - limit), 0


def flown_at_end(resource: Resource, timeline: Timeline) -> int:
    """The periods since its last rest when a duty that keeps the rules ends."""
    flown, _ = _opening_counter(resource, min(timeline))
    for resting, periods in _stretches(timeline):
        flown = max(0, flown - resource.max_work_periods) if resting else flown + len(periods)
    return flown


def _opening_counter(resource: Resource, first_period: int) -> tuple[int, int]:
    """The periods flown when the duty begins, and the rest so far that counts."""
    state = resource.state
    if not (state.on_this_fire or state.on_other_fire):
        return 0, 0
    if state.on_other_fire and first_period > 1:
        return resource.max_work_periods, 0
    flown = state.periods_since_rest - state.rest_taken
    if state.rest_taken >= resource.rest_periods:
        return max(0, flown - resource.max_work_periods), 0
    return flown, state.rest_taken


def _stretches(timeline: Timeline) -> Iterator[tuple[bool, list[int]]]:
    """Alternating runs of rest (True) and of anything else (False), with their periods."""
    for resting, periods in groupby(timeline, lambda period: timeline[period] is Activity.REST):
        yield resting, list(periods)


RULES: tuple[Rule, ...] = (
    within_horizon,
    one_duty,
    stays_or_goes,
    is_available,
    is_rested,
    does_some_work,
    arrives_first,
    travels_home,
    keeps_daily_limit,
    travels_to_rest,
    rests_when_due,
)
