"""Picks a problem's set of rules."""

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Activity, Schedule
from wrm_cli.planning.duties.calendars.fleet import CalendarFleet
from wrm_cli.planning.duties.fleet import Fleet


def fleet_class(problem: Problem) -> type[Fleet]:
    if not problem.rules.has_days:
        return CalendarFleet
    from wrm_cli.planning.duties.sorties.fleet import SortieFleet

    return SortieFleet


def stop_work_after(problem: Problem, schedule: Schedule, period: int) -> Schedule:
    """The same schedule, but with everyone sent home after this period."""
    timelines, lay_out = {}, fleet_class(problem).timeline
    for resource in problem.resources:
        timeline = schedule.timeline(resource.name)
        works = [t for t, does in timeline.items() if does is Activity.WORK and t <= period]
        start, end = min(timeline, default=1), max(timeline, default=0)
        rests = [t for t in range(start, end) if timeline.get(t, Activity.REST) is Activity.REST]
        timelines[resource.name] = lay_out(problem, resource, start, works, rests)
    return Schedule.of(timelines)
