"""How many more of a group, and by when, would contain a fire that a plan leaves burning.

The plan is kept, and copies of a typical member of the group fill the places that it leaves. That
needs no search. A new plan for the larger fleet might do with fewer, but never needs more.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, count, islice
from math import inf
from typing import NamedTuple

from wrm_cli.domain.plans.plain_duty import PlainDuty
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.problem import Group, Phase, Problem, Resource, State
from wrm_cli.domain.problem.additions import with_resources
from wrm_cli.domain.problem.province import HOME, Limits
from wrm_cli.domain.problem.sites import fires_of, with_province
from wrm_cli.domain.problem.trips import travel
from wrm_cli.domain.rules.totals import Totals, burn
from wrm_cli.domain.schedule import Activity, Schedule, routed, with_places

MOST = 30
"""Of one group, at one fire."""
MOST_FIRES = 8
"""In order of priority, and then of loss."""


@dataclass(frozen=True, kw_only=True)
class Reinforcement:
    fire: str
    """In a province."""
    group: str
    count: int
    like: str
    """The resource that each is a rested copy of, from the same base."""
    arrive_by: int
    """The last period in which they can begin work."""
    containment_period: int
    maximum: int | None
    """What the group's maximum at the fire would have to be, if that stands in the way."""
    plan: Plan = field(repr=False, compare=False)
    """The proof. In a province it also has the group's reinforcements for other fires."""


class _Draft(NamedTuple):
    fire: str
    model: Resource
    duty: PlainDuty
    shifts: list[list[range]]
    """The periods at work of each copy."""
    arrive_by: int
    closes: int
    maximum: int | None


def left_burning(plan: Plan) -> list[str]:
    """The fires that are asked about. A lone fire has no name."""
    problem, fires = plan.problem, _fires(plan)
    sites = problem.province.by_name if problem.province else {}
    burning = (
        name
        for name, (one, totals) in fires.items()
        if one.fire.phase is Phase.BURNING and not totals.contained and problem.rules.has_days
    )
    return sorted(
        burning, key=lambda n: (sites[n].priority if sites else 0, -fires[n][1].fire_cost)
    )[:MOST_FIRES]


@once_per_plan
def reinforcements(plan: Plan) -> tuple[Reinforcement, ...]:
    """By fire, one for each group that could do it alone. Only under the operational rules."""
    names, found = left_burning(plan), list[Reinforcement]()
    for group in plan.problem.groups if names else ():
        drafts = [draft for name in names if (draft := _draft(plan, name, group.name))]
        found += _proved(plan, drafts) if drafts else ()
    return tuple(sorted(found, key=lambda one: (names.index(one.fire), one.maximum is not None)))


def _fires(plan: Plan) -> dict[str, tuple[Problem, Totals]]:
    if plan.problem.province is None:
        return {"": (plan.problem, plan.totals)}
    return {name: (one, plan.totals.by_fire[name]) for name, one in fires_of(plan.problem).items()}


def _draft(plan: Plan, fire: str, name: str) -> _Draft | None:
    one, totals = _fires(plan)[fire]
    able = [r for r in one.members(name) if any(map(r.line_in, one.periods))]
    if not able or all(most == 0 for most in one.group_of(able[0]).maximum):
        return None  # A maximum of 0 throughout is a bar, as for engines on a slope.
    rate = sorted(r.line_rate for r in able)[(len(able) - 1) // 2]
    seen = min((r for r in able if r.line_rate == rate), key=lambda r: r.travel_periods)
    model, group = plan.problem.by_name[seen.name], one.group_of(seen)
    out = travel(plan.problem, model, HOME, fire) if fire else seen.travel_periods
    duty, built = PlainDuty(one, seen, out), [period.line_built for period in totals.periods]
    working = [period.working[name] for period in totals.periods]
    places = [
        inf if most is None else most - n for most, n in zip(group.maximum, working, strict=True)
    ]

    def closes(shifts: Sequence[list[range]]) -> int | None:
        more = [0.0] * one.horizon
        for period in (t for own in shifts for shift in own for t in shift):
            more[period - 1] += seen.line_in(period)
        line = [old + new for old, new in zip(built, accumulate(more), strict=True)]
        return next(iter(burn(one, line).enclosed), None)

    for room in (places, [inf] * one.horizon):
        first = max(one.ignition, out + 1)
        shifts = _filled(duty, room, first, MOST)
        if closes(shifts):
            size = bisect_left(range(MOST), True, 1, key=lambda n: bool(closes(shifts[:n])))
            shifts = shifts[:size]
            low, high = first, one.horizon
            while low < high:  # Each later arrival is kept only if it still closes the line.
                middle = (low + high + 1) // 2
                if closes(later := _filled(duty, room, middle, size)):
                    low, shifts = middle, later
                else:
                    high = middle - 1
            end = closes(shifts) or 0
            shifts = [
                [range(s.start, min(s.stop, end + 1)) for s in own if s.start <= end]
                for own in shifts
            ]
            shifts = [own for own in shifts if own]
            arrive_by = min((own[0].start for own in shifts), default=0)
            maximum = _needed(group, working, shifts)
            return _Draft(fire, model, duty, shifts, arrive_by, end, maximum) if shifts else None
    return None


def _filled(duty: PlainDuty, places: Sequence[float], first: int, most: int) -> list[list[range]]:
    """One copy after another takes the places that are left."""
    room, shifts = list(places), list[list[range]]()
    if min(room) >= most:
        return [duty.shifts(room, first)] * most
    while len(shifts) < most and (own := duty.shifts(room, first)):
        shifts.append(own)
        for period in (t for shift in own for t in shift):
            room[period - 1] -= 1
    return shifts


def _needed(group: Group, working: Sequence[int], shifts: list[list[range]]) -> int | None:
    """The most who are at work where that is above the maximum."""
    busy = list(working)
    for period in (t for own in shifts for shift in own for t in shift):
        busy[period - 1] += 1
    pairs = zip(busy, group.maximum, strict=True)
    return max((n for n, most in pairs if most is not None and n > most), default=None)


def _proved(plan: Plan, drafts: list[_Draft]) -> Iterator[Reinforcement]:
    """One check serves them all, since each fire has copies of its own."""
    problem, ends = plan.problem, {draft.fire: draft.closes for draft in drafts}
    rows = {
        name: {
            t: (Activity.WAIT if does is Activity.WORK and t > ends.get(at, inf) else does, at)
            for t, (does, at) in with_places(timeline).items()
        }
        for name, timeline in plan.schedule.timelines.items()
    }
    free = (
        name for n in count(1) if (name := f"{drafts[0].model.group} +{n}") not in problem.by_name
    )
    added, like = [], {}
    for draft in drafts:
        state = State(arrival_periods=0 if draft.fire else draft.duty.out)
        for name, shifts in zip(islice(free, len(draft.shifts)), draft.shifts, strict=True):
            added.append(replace(draft.model, name=name, state=state, required=False))
            like[name], rows[name] = draft.model.name, draft.duty.rows(shifts, draft.fire)
        problem = _raised(problem, draft) if draft.maximum else problem
    fleet = tuple(replace(resource, required=False) for resource in problem.resources)
    problem = with_resources(replace(problem, resources=fleet), added, like)
    proof = Plan.if_legal(problem, Schedule.of({name: routed(own) for name, own in rows.items()}))
    for draft in drafts if proof else ():
        if proof and (period := _fires(proof)[draft.fire][1].containment_period):
            yield Reinforcement(
                fire=draft.fire,
                group=draft.model.group,
                count=len(draft.shifts),
                like=draft.model.name,
                arrive_by=draft.arrive_by,
                containment_period=period,
                maximum=draft.maximum,
                plan=proof,
            )


def _raised(problem: Problem, draft: _Draft) -> Problem:
    group, least = draft.duty.problem.group_of(draft.model), draft.maximum or 0
    maximum = tuple(None if most is None else max(most, least) for most in group.maximum)
    if (province := problem.province) is None:
        groups = (
            replace(g, maximum=maximum) if g.name == group.name else g for g in problem.groups
        )
        return replace(problem, groups=tuple(groups))
    site = province.by_name[draft.fire]
    raised = replace(site, limits={**site.limits, group.name: Limits(group.minimum, maximum)})
    sites = tuple(raised if other is site else other for other in province.sites)
    return with_province(problem, replace(province, sites=sites))
