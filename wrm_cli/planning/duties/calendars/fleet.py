"""A fleet under the paper's rules."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.planning.duties.calendars import reasons
from wrm_cli.planning.duties.calendars.enumeration import DutyList
from wrm_cli.planning.duties.calendars.table import CalendarTable
from wrm_cli.planning.duties.calendars.timelines import lay_out
from wrm_cli.planning.duties.calendars.timing import timing_of, workable_spans
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Bools, Duty, Floats


class CalendarFleet(Fleet):
    timing = staticmethod(timing_of)
    timeline = staticmethod(lay_out)
    why_no_duty = staticmethod(reasons.why_no_duty)
    obstacle = staticmethod(reasons.obstacle)

    @staticmethod
    def workable(problem: Problem, resource: Resource) -> Bools:
        can = np.zeros(problem.horizon, dtype=bool)
        for first, last in workable_spans(timing_of(problem, resource)):
            can[first - 1 : last] = True
        return can

    def _index_duties(self, stride: int) -> None:
        timings = (timing_of(self.problem, kind.sample) for kind in self.kinds)
        sparse = [replace(timing, starts=timing.starts[::stride]) for timing in timings]
        self._table = table = CalendarTable(self, sparse)
        edges = np.zeros((len(self.kinds), self.problem.horizon + 1), dtype=np.int64)
        np.add.at(edges, (table.shift_kind, table.shift_first - 1), 1)
        np.add.at(edges, (table.shift_kind, table.shift_last), -1)
        self.can_work = edges.cumsum(axis=1)[:, :-1] > 0
        self.most_shifts = int(table.shift_number.max(initial=0))

    def duties(self, periods: int, cost_weight: float) -> DutyList:
        shifts = self._table.shifts_by(periods)
        duties = DutyList.ending_in(self._table, periods, cost_weight, shifts, self.required.any())
        return duties if cost_weight else duties.longest()

    def size(self, periods: int) -> int:
        lengths = np.minimum(self._table.shift_last, periods) - self._table.shift_first + 1
        return int(np.maximum(lengths, 0).sum())

    def chooser(
        self, kind: int, periods: int, cost_weight: float
    ) -> Callable[[Floats], Duty | None]:
        table = self._table
        shifts = np.arange(*np.searchsorted(table.shift_kind, (kind, kind + 1)))
        shifts = shifts[table.shift_first[shifts] <= periods]
        return DutyList.ending_in(table, periods, cost_weight, shifts).best

    def cost(self, duty: Duty) -> float:
        kind = self.kinds[duty.kind]
        periods = duty.last + kind.sample.travel_periods + 1 - duty.start
        return kind.fixed_cost + kind.sample.period_cost * periods

    def wages(self) -> Floats:
        table = self._table
        length = table.shift_last - table.shift_first + 1
        first = np.searchsorted(table.shift_calendar, table.shift_calendar)
        worked = length.cumsum() - (length.cumsum() - length)[first]
        cost = table.calendar_cost[table.shift_calendar]
        cost = cost + self.period_cost[table.shift_kind] * table.shift_last
        wage = np.full(len(self.kinds), np.inf)
        np.minimum.at(wage, table.shift_kind[worked > 0], cost[worked > 0] / worked[worked > 0])
        return np.where(np.isfinite(wage), wage, 0)

    def stamina(self) -> Floats:
        table = self._table
        per_calendar = np.bincount(table.shift_calendar, table.shift_last - table.shift_first + 1)
        longest = np.zeros(len(self.kinds))
        np.maximum.at(longest, table.calendar_kind, per_calendar)
        return np.array(np.minimum(self.can_work.cumsum(axis=1), longest[:, None]))
