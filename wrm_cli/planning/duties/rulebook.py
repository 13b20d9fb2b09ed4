"""Picks a problem's set of rules."""

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.schedule import Activity, Schedule, Timeline
from wrm_cli.planning.duties.calendars.fleet import CalendarFleet
from wrm_cli.planning.duties.fleet import Fleet


def fleet_class(problem: Problem) -> type[Fleet]:
    if not problem.rules.has_days:
        return CalendarFleet
    from wrm_cli.planning.duties.sorties.fleet import SortieFleet

    return SortieFleet


def stop_work_after(problem: Problem, schedule: Schedule, period: int) -> Schedule:
    """The same schedule, but with everyone sent home after this period."""
    timelines = schedule.timelines
    return Schedule.of(
        {
            r.name: cut_short(problem, r, timelines.get(r.name, {}), period)
            for r in problem.resources
        }
    )


def cut_short(problem: Problem, resource: Resource, timeline: Timeline, period: int) -> Timeline:
    """The shortest way to do its work up to this period, and no more."""
    works = [t for t, does in timeline.items() if does is Activity.WORK and t <= period]
    start, end = min(timeline, default=1), max(timeline, default=0)
    rests = [t for t in range(start, end) if timeline.get(t, Activity.REST) is Activity.REST]
    return dict(
        sorted(fleet_class(problem).timeline(problem, resource, start, works, rests).items())
    )
