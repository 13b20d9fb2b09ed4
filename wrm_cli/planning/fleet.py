"""The fleet as the planner sees it: kinds of interchangeable resources, in arrays."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.totals import LINE_TOLERANCE
from wrm_cli.planning.calendars import Calendar, Timing, calendars_of, timing_of
from wrm_cli.planning.grid import step_of, steps_to
from wrm_cli.planning.timelines import fixed_cost, idle_cost, trip_owed

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True)
class Kind:
    """Resources that can swap duties without changing anything but the names."""

    resources: tuple[Resource, ...]
    timing: Timing
    fixed_cost: float
    idle_cost: float

    @property
    def sample(self) -> Resource:
        return self.resources[0]


class Fleet:
    """Arrays by kind, group, calendar and shift. Period t is column t - 1.

    Everything is sorted by name, so the order of the input's rows cannot change a plan. Each
    kind's first calendar is its idle one, with a single empty shift.
    """

    def __init__(self, problem: Problem, standing: Schedule | None = None, stride: int = 1) -> None:
        """A `stride` above 1 skips starts: enough to make a plan from, but not a bound."""
        self.problem = problem
        self.groups = sorted(problem.groups, key=lambda group: group.name)
        self.kinds = _kinds(problem, standing or Schedule())
        names = [group.name for group in self.groups]
        self.group = _ints(names.index(kind.sample.group) for kind in self.kinds)
        self.count = _ints(len(kind.resources) for kind in self.kinds)
        self.required = np.array([kind.sample.required for kind in self.kinds], dtype=bool)
        self.is_interval = np.array([kind.timing.is_interval for kind in self.kinds], dtype=bool)
        self.period_cost = np.array([kind.sample.period_cost for kind in self.kinds], dtype=float)
        self.idle_cost = np.array([kind.idle_cost for kind in self.kinds], dtype=float)
        self.rate = np.zeros((len(self.kinds), problem.horizon))
        for row, kind in zip(self.rate, self.kinds, strict=True):
            row[:] = np.multiply(kind.sample.line_rate, kind.sample.efficiency or 1)
        self._index_calendars(stride)
        self._index_limits()

    def _index_calendars(self, stride: int) -> None:
        idle = Calendar(1, ((1, 0),), ())
        self.calendars: list[Calendar] = []
        kinds: list[int] = []
        for index, kind in enumerate(self.kinds):
            calendars = (
                idle,
                *calendars_of(replace(kind.timing, starts=kind.timing.starts[::stride])),
            )
            self.calendars += calendars
            kinds += [index] * len(calendars)
        self.calendar_kind = _ints(kinds)
        start = _ints(calendar.start for calendar in self.calendars)
        trip = _ints(kind.timing.trip for kind in self.kinds)[kinds]
        fixed = np.array([kind.fixed_cost for kind in self.kinds], dtype=float)[kinds]
        self.calendar_cost = fixed + self.period_cost[kinds] * (trip + 1 - start)
        """A duty costs this, plus the period cost times its last period of work."""
        shifts = _ints(len(calendar.shifts) for calendar in self.calendars)
        self.shift_calendar = np.repeat(np.arange(len(shifts)), shifts)
        earlier = np.repeat(shifts.cumsum() - shifts, shifts)
        self.shift_number = np.arange(len(earlier), dtype=float) - earlier + 1
        """Within its calendar, from 1."""
        self.shift_kind = self.calendar_kind[self.shift_calendar]
        self.shift_first = _ints(a for calendar in self.calendars for a, _ in calendar.shifts)
        self.shift_last = _ints(b for calendar in self.calendars for _, b in calendar.shifts)

    def _index_limits(self) -> None:
        shape = len(self.groups), self.problem.horizon
        edges = np.zeros((len(self.kinds), shape[1] + 1), dtype=np.int64)
        np.add.at(edges, (self.shift_kind, self.shift_first - 1), 1)
        np.add.at(edges, (self.shift_kind, self.shift_last), -1)
        self.can_work: Bools = edges.cumsum(axis=1)[:, :-1] > 0
        self.membership = (self.group == np.arange(shape[0])[:, None]).astype(float)
        self.available: Ints = (self.membership @ (self.can_work * self.count[:, None])).astype(int)
        everyone = len(self.problem.resources)
        limits = (everyone if n is None else n for group in self.groups for n in group.maximum)
        self.minimum = _ints(n for group in self.groups for n in group.minimum).reshape(shape)
        self.most: Ints = np.minimum(_ints(limits).reshape(shape), self.available)
        self.need: Ints = np.minimum(self.minimum, self.most)
        """The part of the minimum that some plan could meet."""

    def unavoidable_shortfall(self, periods: int) -> int:
        return int((self.minimum - self.need)[:, :periods].sum())

    def presence(self, calendar: int, last: int, periods: int) -> Bools:
        """The periods in which a duty could work."""
        present = np.zeros(periods, dtype=bool)
        for first, end in self.calendars[calendar].shifts:
            present[first - 1 : min(end, last)] = True
        return present

    @cached_property
    def line_step(self) -> float:
        return step_of(np.unique(self.rate[self.can_work]).tolist())

    @cached_property
    def cost_step(self) -> float:
        return step_of([*self.period_cost.tolist(), *(kind.fixed_cost for kind in self.kinds)])

    def line_target(self, line: float) -> float:
        """The least that counts as building this much line."""
        least, step = line * (1 - LINE_TOLERANCE), self.line_step
        return max(least, steps_to(least, step) * step * (1 - 1e-12)) if step else least

    @cached_property
    def reach(self) -> Floats:
        """No plan builds more line by each period."""
        line = np.zeros(self.most.shape)
        for index, most in enumerate(self.most):
            rates = np.repeat(self.rate * self.can_work, self.count * (self.group == index), axis=0)
            best_first = -np.sort(-rates, axis=0)
            line[index] = (best_first * (np.arange(len(rates))[:, None] < most)).sum(axis=0)
        # The best could work in every period, but not for longer than their duties last.
        reach: Floats = np.minimum(line.cumsum(axis=1), self.most_of(self.top_rate)).sum(axis=0)
        return reach

    @cached_property
    def top_rate(self) -> Floats:
        return np.array((self.rate * self.can_work).max(axis=1))

    def most_of(self, worth: Floats) -> Floats:
        """By group and period, a limit on the sum so far of a worth per kind and period worked."""
        total = np.zeros(self.most.shape)
        for index, places in enumerate(self.most.cumsum(axis=1)):
            kinds = np.flatnonzero((self.group == index) & (worth > 0))
            kinds = kinds[np.argsort(-worth[kinds])]
            filled = np.minimum(self._stamina[kinds].cumsum(axis=0), places)
            total[index] = worth[kinds] @ np.diff(filled, axis=0, prepend=0)
        return total

    @cached_property
    def _stamina(self) -> Floats:
        """By kind and period, the most periods that all of that kind could have worked."""
        per_calendar = np.bincount(self.shift_calendar, self.shift_last - self.shift_first + 1)
        longest = np.zeros(len(self.kinds))
        np.maximum.at(longest, self.calendar_kind, per_calendar)
        each = np.minimum(self.can_work.cumsum(axis=1), longest[:, None])
        return np.array(each * self.count[:, None])


def _kinds(problem: Problem, standing: Schedule) -> list[Kind]:
    alike: dict[tuple[Timing, float, float, object], list[Resource]] = {}
    for resource in sorted(problem.resources, key=lambda resource: (resource.group, resource.name)):
        fixed, idle = fixed_cost(resource), idle_cost(resource, problem.horizon)
        others = (
            resource.group,
            resource.line_rate,
            resource.efficiency,
            resource.period_cost,
            resource.required and resource.name,
            trip_owed(resource, problem.horizon),
            resource.state.on_this_fire and bool(standing.assignments),
            tuple(standing.timeline(resource.name).items()),
        )
        key = timing_of(resource, problem.horizon), fixed, idle, others
        alike.setdefault(key, []).append(resource)
    return [Kind(tuple(resources), *key[:3]) for key, resources in alike.items()]


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)
