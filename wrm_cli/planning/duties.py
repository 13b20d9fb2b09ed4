"""A set of duties, each a calendar and a last period of work, priced all at once."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wrm_cli.planning.fleet import Bools, Fleet, Floats, Ints


@dataclass(frozen=True)
class Duties:
    """Sorted by kind, calendar and last period. An idle duty has last period 0."""

    fleet: Fleet
    periods: int
    shift: Ints
    """The fleet's shift in which the duty's work ends."""
    last: Ints

    @classmethod
    def every(cls, fleet: Fleet, periods: int) -> Self:
        """All duties whose work ends by the given period."""
        shifts = _shifts_by(fleet, periods)
        ends = np.minimum(fleet.shift_last[shifts], periods)
        sizes = np.maximum(1, ends - fleet.shift_first[shifts] + 1)
        last = np.arange(sizes.sum()) + np.repeat(ends - sizes.cumsum() + 1, sizes)
        return cls(fleet, periods, np.repeat(shifts, sizes), last)

    @classmethod
    def longest(cls, fleet: Fleet, periods: int) -> Self:
        """Enough duties when cost does not count: each calendar followed as far as it goes."""
        shifts = _shifts_by(fleet, periods)
        duties = cls(fleet, periods, shifts, np.minimum(fleet.shift_last[shifts], periods))
        if fleet.required.any():
            duties = cls.every(fleet, periods)
        final = np.diff(duties.calendar, append=-1) != 0
        same_kind = np.diff(duties.kind[final], prepend=-1) == 0
        same_end = np.diff(duties.last[final], prepend=-1) == 0
        # Of two intervals that end together, the earlier start does all that the later does.
        final[final] = ~(fleet.is_interval[duties.kind[final]] & same_kind & same_end)
        # A required resource works in its last period, so which period that is still matters.
        return duties.only(final | fleet.required[duties.kind])

    @staticmethod
    def count(fleet: Fleet, periods: int) -> int:
        """About how many `every` would make."""
        lengths = np.minimum(fleet.shift_last, periods) - fleet.shift_first + 1
        return int(np.maximum(lengths, 0).sum())

    def only(self, keep: Bools) -> Self:
        return type(self)(self.fleet, self.periods, self.shift[keep], self.last[keep])

    def sample(self, size: int) -> Self:
        """An even spread, with each calendar's longest duty and so with every idle one."""
        spread = np.arange(len(self)) % (len(self) // size) == 0
        return self.only(spread | (np.diff(self.calendar, append=-1) != 0))

    def shortlist(self, regret: Floats, room: float, size: int) -> tuple[Self, float]:
        """Those with least regret, up to `room` and to about `size` variables in the model.

        Also returns the least regret of any that is within the room but left out.
        """
        order = np.argsort(regret, kind="stable")[: np.count_nonzero(regret <= room)]
        ends = self.kind[order] * (self.periods + 1) + self.last[order]
        # Intervals share a variable for each first period, and one for each last.
        shared = _is_first(self.calendar[order]) + _is_first(ends)
        fits = np.where(self.fleet.is_interval[self.kind[order]], shared, 1).cumsum() <= size
        keep = np.zeros(len(self), dtype=bool)
        keep[order] = fits | (_is_first(self.kind[order]) > 0)
        return self.only(keep), float(regret[order[~keep[order]]].min(initial=np.inf))

    def __len__(self) -> int:
        return len(self.last)

    @cached_property
    def kind(self) -> Ints:
        return self.fleet.shift_kind[self.shift]

    @cached_property
    def calendar(self) -> Ints:
        return self.fleet.shift_calendar[self.shift]

    @cached_property
    def cost(self) -> Floats:
        fleet = self.fleet
        on_duty = fleet.calendar_cost[self.calendar] + fleet.period_cost[self.kind] * self.last
        return np.where(self.last > 0, on_duty, fleet.idle_cost[self.kind])

    @cached_property
    def sizes(self) -> Ints:
        """How many duties each kind has."""
        return np.bincount(self.kind, minlength=len(self.fleet.kinds))

    @cached_property
    def offsets(self) -> Ints:
        """Where each kind's duties begin."""
        return np.append(0, self.sizes.cumsum())[:-1]

    def total(self, values: Floats) -> Floats:
        """For each duty, the sum of a value per kind and period over the periods it could work."""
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

    def coverage(self, weights: Floats) -> Floats:
        """For each kind and period, the weight of the duties that could work then."""
        index = self._index
        cells = len(self.fleet.kinds) * (self.periods + 1)
        ending = np.bincount(index.shift, weights, len(index.opens))
        so_far = ending.cumsum()
        passing = so_far[index.calendar_last] - so_far
        edges = np.bincount(index.opens, ending + passing, cells)
        edges -= np.bincount(index.closes, passing, cells)
        edges -= np.bincount(index.ends, weights, cells)
        return edges.reshape(-1, self.periods + 1).cumsum(axis=1)[:, :-1]

    @cached_property
    def _index(self) -> "_Index":
        fleet, width = self.fleet, self.periods + 1
        in_use = np.zeros(len(fleet.calendars), dtype=bool)
        in_use[self.calendar] = True
        wanted = in_use[fleet.shift_calendar] & (fleet.shift_first <= self.periods)
        shifts = np.flatnonzero(wanted)
        calendars, rows = fleet.shift_calendar[shifts], fleet.shift_kind[shifts] * width
        return _Index(
            opens=rows + fleet.shift_first[shifts] - 1,
            closes=rows + np.minimum(fleet.shift_last[shifts], self.periods),
            calendar_first=np.searchsorted(calendars, calendars, side="left"),
            calendar_last=np.searchsorted(calendars, calendars, side="right") - 1,
            shift=(wanted.cumsum() - 1)[self.shift],
            ends=self.kind * width + self.last,
        )


@dataclass(frozen=True, kw_only=True)
class _Index:
    """Positions in a flattened table of running sums by kind and period."""

    opens: Ints
    closes: Ints
    calendar_first: Ints
    calendar_last: Ints
    shift: Ints
    ends: Ints


def _is_first(values: Ints) -> Ints:
    """1 where a value appears for the first time."""
    first = np.zeros(len(values), dtype=np.int64)
    first[np.unique(values, return_index=True)[1]] = 1
    return first


def _shifts_by(fleet: Fleet, periods: int) -> Ints:
    barred = fleet.required[fleet.shift_kind] & (fleet.shift_last == 0)
    return np.flatnonzero((fleet.shift_first <= periods) & ~barred)
