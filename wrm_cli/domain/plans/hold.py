"""Under confirmed containment, nobody leaves because the line is expected to close."""

from collections import Counter
from collections.abc import Mapping
from math import ceil, inf

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.problem.trips import travel
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.rules.call_off import call_off
from wrm_cli.domain.schedule import Activity, Schedule, Timeline, fire_in, part, routed, with_places

_LONGEST_MINUTES = 1440
"""Even for a resource with no limit that binds."""


def last_at_fire(timeline: Timeline) -> int:
    at_fire = (t for t, does in timeline.items() if does in (Activity.WORK, Activity.WAIT))
    return max(at_fire, default=0)


def latest(problem: Problem, resource: Resource, timeline: Timeline) -> int:
    """The last period in which it could still work on its last sortie."""
    limit = last_at_fire(timeline) + ceil(_LONGEST_MINUTES / problem.period_minutes)
    return rules_of(problem).works_until(problem, resource, timeline, limit)


def working_on(problem: Problem, resource: Resource, timeline: Timeline, until: int) -> Timeline:
    """With its last sortie drawn out to that period."""
    last = last_at_fire(timeline)
    fire, rows = fire_in(timeline, last), with_places(part(timeline, last))
    trip = travel(problem, resource, fire, HOME) if fire else problem.trip(resource)
    rows |= dict.fromkeys(range(last + 1, until + 1), (Activity.WORK, fire))
    return routed(rows | dict.fromkeys(range(until + 1, until + 1 + trip), (Activity.TRAVEL, HOME)))


def held(problem: Problem, schedule: Schedule, closings: Mapping[str, int]) -> Schedule:
    """Whoever would go home from a fire once its line closes stays, until a limit sends it home.

    Where a group's maximum leaves no room for all, the fastest stay. A lone fire has no name.
    """
    if problem.province:  # A hold at one fire may outlast the rows of those at another.
        schedule = call_off(problem, schedule, problem.horizon)
    timelines, fires = dict(schedule.timelines), fires_of(problem) or {"": problem}
    for fire in sorted(filter(None, closings), key=closings.__getitem__):
        timelines |= _left_behind(problem, timelines, fire, closings[fire])
    working = Counter(
        (problem.by_name[name].group, fire_in(timeline, t), t)
        for name, timeline in timelines.items()
        for t, does in timeline.items()
        if does is Activity.WORK
    )
    for resource in sorted(problem.resources, key=lambda r: (-r.line_rate, r.name)):
        timeline = timelines.get(resource.name, {})
        fire = fire_in(timeline, until := last_at_fire(timeline))
        if until < closings.get(fire, inf):
            continue
        limits = fires[fire].group_of(resource).maximum
        if fire:  # Its way home may have led past another fire, which a hold's does not.
            timeline = working_on(problem, resource, timeline, until)
        if (last := latest(problem, resource, timeline)) < until and fire:
            continue
        for period in range(until + 1, last + 1):
            most = limits[min(period, len(limits)) - 1]
            if working[resource.group, fire, period] >= (inf if most is None else most):
                break
            working[resource.group, fire, period] += 1
            until = period
        timelines[resource.name] = working_on(problem, resource, timeline, until)
    return Schedule.of(timelines)


def _left_behind(
    problem: Problem, timelines: Mapping[str, Timeline], fire: str, closes: int
) -> dict[str, Timeline]:
    """If all would go on to other fires, or could stay only briefly, one gives up the rest."""
    choices = []
    for name, timeline in timelines.items():
        resource, rows = problem.by_name[name], with_places(timeline)
        there = [t for t, (does, at) in rows.items() if at == fire and does is not Activity.TRAVEL]
        if there and there[-1] >= closes:
            cut = working_on(problem, resource, part(timeline, there[-1]), there[-1])
            if (last := latest(problem, resource, cut)) < there[-1]:
                continue
            stay = min(last - closes, problem.hour)
            given_up = sum(resource.line_rate for t in rows if t > there[-1] and rows[t][1])
            choices.append((-stay, given_up, name, cut))
    return dict([min(choices)[2:]]) if choices else {}
