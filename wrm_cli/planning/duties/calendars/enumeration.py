"""A list of duties, each a calendar and a last period of work, priced all at once."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from wrm_cli.planning.duties.calendars.table import CalendarTable
from wrm_cli.planning.duties.calendars.variables import Chains, Intervals, Pick
from wrm_cli.planning.duties.interface import (
    Bools,
    Duties,
    Duty,
    Floats,
    Ints,
    Mix,
    Rewards,
    Total,
    Variables,
)
from wrm_cli.planning.solvers.model import Model

_FEW = 50_000


class _Index(NamedTuple):
    """Positions in a flattened table of running sums by kind and period."""

    opens: Ints
    closes: Ints
    calendar_first: Ints
    calendar_last: Ints
    shift: Ints
    ends: Ints


@dataclass(frozen=True)
class DutyList(Duties):
    """Sorted by kind, calendar and last period. An idle duty has last period 0."""

    table: CalendarTable
    periods: int
    cost_weight: float
    shift: Ints
    """The table's shift in which the duty's work ends."""
    last: Ints
    _amounts: dict[tuple[Total, ...], Floats] = field(default_factory=dict, init=False)

    @classmethod
    def ending_in(
        cls,
        table: CalendarTable,
        periods: int,
        cost_weight: float,
        shifts: Ints,
        anywhere: bool | np.bool_ = False,
    ) -> Self:
        """When cost does not count they last to a shift's end, unless `anywhere` is set."""
        ends = np.minimum(table.shift_last[shifts], periods)
        lengths = (ends - table.shift_first[shifts] + 1) * bool(cost_weight or anywhere)
        sizes = np.maximum(1, lengths)
        last = np.arange(sizes.sum()) + np.repeat(ends - sizes.cumsum() + 1, sizes)
        return cls(table, periods, cost_weight, np.repeat(shifts, sizes), last)

    def longest(self) -> Self:
        """Enough duties when cost does not count: each calendar followed as far as it goes."""
        final = np.diff(self._calendar, append=-1) != 0
        same_kind = np.diff(self._kind[final], prepend=-1) == 0
        same_end = np.diff(self.last[final], prepend=-1) == 0
        # Of two intervals that end together, the earlier start does all that the later does.
        final[final] = ~(self.table.is_interval[self._kind[final]] & same_kind & same_end)
        # A required resource works in its last period, so which period that is still matters.
        return self._only(final | self.table.fleet.required[self._kind])

    @property
    def complete(self) -> bool:  # type: ignore[override]
        return bool(self._sizes.all())

    def best(self, reward: Floats) -> Duty | None:
        """Of a list that holds a single kind."""
        net = np.where(self.last > 0, self._earned(reward[None]) - self._cost + self._cost[0], 0)
        at = net.argmax()
        return self.table.duty(int(self._calendar[at]), int(self.last[at])) if net[at] > 0 else None

    def cheapest(self, rewards: Rewards) -> Floats:
        return np.minimum.reduceat(self._net(rewards), self._offsets)

    def softened(self, rewards: Rewards, temperature: float) -> Mix:
        net, count = self._net(rewards), self.table.fleet.count
        best = np.minimum.reduceat(net, self._offsets)
        weight = np.exp(np.maximum((np.repeat(best, self._sizes) - net) / temperature, -40))
        total = np.add.reduceat(weight, self._offsets)
        weight *= np.repeat(count / total, self._sizes)
        totals = self._counted(rewards) @ weight if rewards.totals else np.zeros(0)
        net_cost = float((best - temperature * np.log(total)) @ count)
        return Mix(net_cost, self._coverage(weight), totals)

    def shortlist(self, rewards: Rewards, room: float, size: int) -> tuple[Self, float]:
        reduced = self._reduced_costs(rewards)
        order = np.argsort(reduced, kind="stable")[: np.count_nonzero(reduced <= room)]
        kind = self._kind[order]
        # Intervals share a variable for each first period, and one for each last.
        ends = kind * (self.periods + 1) + self.last[order]
        shared = _is_first(self._calendar[order]) + _is_first(ends)
        fits = np.where(self.table.is_interval[kind], shared, 1).cumsum() <= size
        keep = np.zeros(len(self.last), dtype=bool)
        keep[order] = fits | (_is_first(kind) > 0)
        return self._only(keep), float(reduced[order[~keep[order]]].min(initial=np.inf))

    def pruned(self, rewards: Rewards, room: float) -> Self | None:
        useful = self._reduced_costs(rewards) <= room
        return self._only(useful) if useful.sum() <= _FEW else None

    def sample(self) -> Self:
        """An even spread, with each calendar's longest duty and so with every idle one."""
        if len(self.last) <= 3 * _FEW:
            return self
        spread = np.arange(len(self.last)) % (len(self.last) // _FEW) == 0
        return self._only(spread | (np.diff(self._calendar, append=-1) != 0))

    def add_to(self, model: Model, listed: bool = False) -> list[Variables]:
        added: list[Variables] = []
        calendars, lasts = self._calendar.tolist(), self.last.tolist()
        for kind, (offset, size) in enumerate(zip(self._offsets, self._sizes, strict=True)):
            span = slice(offset, offset + size)
            picks = [Pick(*p) for p in zip(calendars[span], lasts[span], strict=True) if p[1]]
            if picks:
                several = picks[0].calendar != picks[-1].calendar
                free = several and self.table.is_interval[kind] and not listed
                variables = (Intervals if free else Chains)(model, self.table, kind, picks)
                model.require(variables.sent, "<=" if len(picks) < size else "==", variables.count)
                added.append(variables)
        return added

    def _only(self, keep: Bools) -> Self:
        return replace(self, shift=self.shift[keep], last=self.last[keep])

    @cached_property
    def _kind(self) -> Ints:
        return self.table.shift_kind[self.shift]

    @cached_property
    def _calendar(self) -> Ints:
        return self.table.shift_calendar[self.shift]

    @cached_property
    def _cost(self) -> Floats:
        fleet, kind = self.table.fleet, self._kind
        on_duty = self.table.calendar_cost[self._calendar] + fleet.period_cost[kind] * self.last
        return self.cost_weight * np.where(self.last > 0, on_duty, fleet.idle_cost[kind])

    @cached_property
    def _sizes(self) -> Ints:
        """How many duties each kind has."""
        return np.bincount(self._kind, minlength=len(self.table.fleet.kinds))

    @cached_property
    def _offsets(self) -> Ints:
        """Where each kind's duties begin."""
        return np.append(0, self._sizes.cumsum())[:-1]

    def _net(self, rewards: Rewards) -> Floats:
        net = self._cost - self._earned(rewards.presence)
        if rewards.totals:
            net -= np.array([*rewards.totals.values()]) @ self._counted(rewards)
        return net

    def _reduced_costs(self, rewards: Rewards) -> Floats:
        net = self._net(rewards)
        net -= np.repeat(np.minimum.reduceat(net, self._offsets), self._sizes)
        return net

    def _counted(self, rewards: Rewards) -> Floats:
        """How much each duty adds to each of the totals."""
        totals = tuple(rewards.totals)
        if totals not in self._amounts:
            group = np.where(self.last > 0, self.table.fleet.group[self._kind], -1)
            shifts = self.table.shift_number[self.shift]
            rows = [(group == t.group) * (shifts if t.per_shift else 1.0) for t in totals]
            self._amounts[totals] = np.array(rows)
        return self._amounts[totals]

    def _earned(self, values: Floats) -> Floats:
        """For each duty, the sum of a value per kind and period over its periods at the fire."""
        index = self._index
        running = np.zeros((len(values), self.periods + 1))
        np.cumsum(values, axis=1, out=running[:, 1:])
        flat = running.ravel()
        opening = flat[index.opens]
        whole = flat[index.closes] - opening
        earlier = whole.cumsum() - whole
        before = earlier - earlier[index.calendar_first] - opening
        total: Floats = before[index.shift] + flat[index.ends]
        return total

    def _coverage(self, weights: Floats) -> Floats:
        """For each kind and period, the weight of the duties that are at the fire then."""
        index = self._index
        cells = len(self.table.fleet.kinds) * (self.periods + 1)
        ending = np.bincount(index.shift, weights, len(index.opens))
        so_far = ending.cumsum()
        passing = so_far[index.calendar_last] - so_far
        edges = np.bincount(index.opens, ending + passing, cells)
        edges -= np.bincount(index.closes, passing, cells)
        edges -= np.bincount(index.ends, weights, cells)
        return edges.reshape(-1, self.periods + 1).cumsum(axis=1)[:, :-1]

    @cached_property
    def _index(self) -> _Index:
        """Its rows count from the list's first kind."""
        table, width = self.table, self.periods + 1
        first, last = self._calendar[[0, -1]] if len(self.last) else (0, -1)
        in_use = np.zeros(last - first + 1, dtype=bool)
        in_use[self._calendar - first] = True
        low, high = np.searchsorted(table.shift_calendar, (first, last + 1))
        wanted = in_use[table.shift_calendar[low:high] - first]
        wanted &= table.shift_first[low:high] <= self.periods
        shifts = np.flatnonzero(wanted) + low
        calendars = table.shift_calendar[shifts]
        rows = (table.shift_kind[shifts] - self._kind[:1]) * width
        return _Index(
            opens=rows + table.shift_first[shifts] - 1,
            closes=rows + np.minimum(table.shift_last[shifts], self.periods),
            calendar_first=np.searchsorted(calendars, calendars, side="left"),
            calendar_last=np.searchsorted(calendars, calendars, side="right") - 1,
            shift=(wanted.cumsum() - 1)[self.shift - low],
            ends=(self._kind - self._kind[:1]) * width + self.last,
        )


def _is_first(values: Ints) -> Ints:
    """1 where a value appears for the first time. np.unique would import numpy.ma."""
    order = np.argsort(values, kind="stable")
    first = np.zeros(len(values), dtype=np.int64)
    first[order] = np.diff(values[order], prepend=-1) != 0
    return first
