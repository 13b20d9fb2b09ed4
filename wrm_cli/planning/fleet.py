"""The fleet as the planner sees it: kinds of interchangeable resources, in arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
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

    def __init__(self, problem: Problem, standing: Schedule | None = None) -> None:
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
        self.rate = np.array(
            [[kind.sample.line_in(t) for t in problem.periods] for kind in self.kinds], dtype=float
        ).reshape(-1, problem.horizon)
        self._index_calendars()
        self._index_limits()

    def _index_calendars(self) -> None:
        idle = Calendar(1, ((1, 0),), ())
        self.calendars: list[Calendar] = []
        kinds: list[int] = []
        for index, kind in enumerate(self.kinds):
            calendars = (idle, *calendars_of(kind.timing))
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
        return step_of(self.rate[self.can_work].tolist())

    @cached_property
    def cost_step(self) -> float:
        return step_of([*self.period_cost.tolist(), *(kind.fixed_cost for kind in self.kinds)])

    def line_target(self, line: float) -> float:
        """The least that counts as building this much line."""
        least, step = line * (1 - LINE_TOLERANCE), self.line_step
        return max(least, steps_to(least, step) * step * (1 - 1e-12)) if step else least

    @cached_property
    def reach(self) -> Floats:
        """The line by each period if the best resources allowed worked in every one."""
        line = np.zeros(self.problem.horizon)
        for index, most in enumerate(self.most):
            rates = np.repeat(self.rate * self.can_work, self.count * (self.group == index), axis=0)
            best_first = -np.sort(-rates, axis=0)
            line += (best_first * (np.arange(len(rates))[:, None] < most)).sum(axis=0)
        return line.cumsum()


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
