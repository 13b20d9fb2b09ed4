"""The duty of a rested resource that works at one fire as soon and as long as it may."""

from collections.abc import Sequence
from math import inf

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import night_periods, open_periods, span_periods
from wrm_cli.domain.schedule import Activity


class PlainDuty:
    def __init__(self, problem: Problem, resource: Resource, out: int) -> None:
        """`problem` is of that fire alone, and `out` the trip to it from the base."""
        group = problem.group_of(resource)
        self.problem, self.resource, self.out, self.home = (
            problem,
            resource,
            out,
            resource.travel_periods,
        )
        self._open = open_periods(problem, group, problem.horizon + self.home)
        self._night = night_periods(problem, group) or inf
        self._span = inf if (span := span_periods(problem, group)) is None else span
        self._sorties = inf if group.max_sorties is None else group.max_sorties

    def shifts(self, room: Sequence[float], first: int) -> list[range]:
        """Its periods at work from `first` on. `room` is the free places in each period."""
        resource, shifts = self.resource, list[range]()
        longest = resource.max_work_periods if resource.rest_periods else inf
        start, back, began, used, sorties = max(first, self.out + 1), -inf, 0, 0, 0
        while start <= self.problem.horizon:
            leaves = start - self.out
            if not shifts or leaves - back > self._night:
                began, used, sorties = leaves, 0, 0
            away = min(longest, resource.max_daily_periods - used, began + self._span - leaves)
            stop = self._stop(room, start, away) if sorties < self._sorties else start
            if stop == start:
                start += 1
                continue
            shifts.append(range(start, stop))
            back, sorties = stop - 1 + self.home, sorties + 1
            used += stop + self.home - leaves
            start = stop + self.home + max(1, resource.rest_periods) + self.out
        return shifts

    def _stop(self, room: Sequence[float], start: int, away: float) -> int:
        """The period after its last at work, on a sortie of at most so many periods."""
        stop, latest = start, min(self.problem.horizon, start + away - self.out - self.home - 1)
        if start > latest or not all(self._open[start - self.out - 1 : start + self.home - 1]):
            return start
        while stop <= latest and room[stop - 1] > 0 and self._open[stop + self.home - 1]:
            stop += 1
        return stop

    def rows(self, shifts: Sequence[range], fire: str) -> dict[int, tuple[Activity, str]]:
        """Each period's activity and fire."""
        rows: dict[int, tuple[Activity, str]] = {}
        for shift in shifts:
            rows |= dict.fromkeys(
                range(shift.start - self.out, shift.start), (Activity.TRAVEL, fire)
            )
            rows |= dict.fromkeys(shift, (Activity.WORK, fire))
            rows |= dict.fromkeys(range(shift.stop, shift.stop + self.home), (Activity.TRAVEL, ""))
        return rows
