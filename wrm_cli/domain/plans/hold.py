"""Under confirmed containment, nobody leaves because the line is expected to close."""

from collections import Counter
from math import ceil, inf

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, Timeline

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
    rows = {period: does for period, does in timeline.items() if period <= last}
    rows |= dict.fromkeys(range(last + 1, until + 1), Activity.WORK)
    return rows | dict.fromkeys(
        range(until + 1, until + 1 + problem.trip(resource)), Activity.TRAVEL
    )


def held(problem: Problem, schedule: Schedule, closes: int) -> Schedule:
    """Whoever would go home from period `closes` on stays, until a limit sends it home.

    Where a group's maximum leaves no room for all, the fastest stay.
    """
    timelines, group_of = dict(schedule.timelines), {r.name: r.group for r in problem.resources}
    working = Counter((group_of[name], t) for name, t, does in schedule if does is Activity.WORK)
    for resource in sorted(problem.resources, key=lambda r: (-r.line_rate, r.name)):
        timeline, group = schedule.timeline(resource.name), problem.group_of(resource)
        if (until := last_at_fire(timeline)) < closes:
            continue
        for period in range(until + 1, latest(problem, resource, timeline) + 1):
            most = group.maximum[min(period, problem.horizon) - 1]
            if working[group.name, period] >= (inf if most is None else most):
                break
            working[group.name, period] += 1
            until = period
        timelines[resource.name] = working_on(problem, resource, timeline, until)
    return Schedule.of(timelines)
