"""The tour that earns one resource most, given a reward for each period at each fire.

It takes two passes, so that the clocks of a sortie and of a day never multiply: the best sortie of
each length from each period, and then the best chain of those. A span and a limit on sorties are
always kept, but are not looked ahead to.
"""

from math import inf
from types import ModuleType

import numpy as np

from wrm_cli.planning.duties.interface import Floats
from wrm_cli.planning.kernels.loading import Kernels
from wrm_cli.planning.province import passes
from wrm_cli.planning.province.crews import Crew, Day
from wrm_cli.planning.province.tours import Cell, Tour
from wrm_cli.planning.tuning import PROVINCE


def best_tour(crew: Crew, reward: Floats, wage_weight: float = 1) -> Tour:
    worth = np.maximum(reward, 0).sum(axis=1)
    fires = np.argsort(-worth, kind="stable")[: min(PROVINCE.tour_fires, np.count_nonzero(worth))]
    if not len(fires):
        return Tour(crew)
    periods = int(np.flatnonzero((reward[fires] > 0).any(axis=0))[-1]) + 1
    return _Days(
        _Sorties(crew, fires.tolist(), np.array(reward[fires, :periods]), wage_weight)
    ).best()


def _passes() -> ModuleType:
    return Kernels.TOURS.module if Kernels.TOURS.loaded else passes


class _Sorties:
    """Column s is a sortie that leaves in period s. The last is the one that it is on."""

    def __init__(self, crew: Crew, fires: list[int], reward: Floats, wage_weight: float) -> None:
        count, periods = reward.shape
        self.crew, self.fires, self.periods, self.wage_weight = crew, fires, periods, wage_weight
        self._home, self._move = crew.home[fires], crew.move.take(fires, 0).take(fires, 1)
        longest = int(min(crew.sortie, crew.fresh.duty, periods + self._home.max()))
        steps, own = max(0, min(longest, periods)), np.arange(count)
        self._pad = pad = 1 + int(max(self._home.max(), self._move.max()))
        self._value = value = np.full((pad + max(steps, longest) + 1, count, periods + 1), -inf)
        """By periods since it left, after `pad`, and by the fire that it is then at."""
        self._out = crew.out[fires]
        value[pad + np.minimum(self._out, len(value) - pad - 1), own, :periods] = 0
        if crew.onward:
            self._ways = crew.onward.ways[fires]
            value[pad + np.minimum(self._ways, len(value) - pad - 1), own, periods] = 0
        value[pad + steps :] = -inf
        self.lengths = np.arange(1, max(1, longest) + 1)[:, None]
        self.gain: Floats = np.empty((len(self.lengths), periods + 1))
        """By length and column."""
        _passes().fly(value, pad, steps, self._move, reward)
        wage = float(wage_weight * crew.wage)
        _passes().go_home(value, pad, self._home, wage, crew.closed, crew.last, self.gain)

    def cells(self, column: int, length: int) -> list[Cell]:
        value, own = self._value[:, :, column], np.arange(len(self.fires))
        goes_on = column == self.periods
        first = (self._ways if goes_on else self._out).tolist()
        steps, cells = self._pad + length - 1 - self._home, []
        while True:
            before = value[steps, own]
            fire = int(before.argmax())
            step = int(steps[fire]) - self._pad
            cells.append((self.fires[fire], step + column * (not goes_on)))
            steps = self._pad + step - 1 - self._move[:, fire]
            if step == first[fire] and not value[steps, own].max() > 0:
                return cells[::-1]


class _Days:
    def __init__(self, sorties: _Sorties) -> None:
        self._sorties, crew, periods = sorties, sorties.crew, sorties.periods
        days = [crew.fresh, *(day for _, day in crew.starts), *(crew.onward or ())[2:]]
        self._lengths = lengths = sorties.lengths[:, 0]
        self._sleep = periods if crew.night is None else min(periods, max(crew.rest, crew.night))
        self._rest = min(periods, crew.rest)
        limits = [self._duty(day) for day in days if self._duty(day) < periods + len(lengths)]
        self._plenty = int(max([-1, *limits])) + 1
        """The column for more duty left than any day that binds has."""
        self._to_go = np.zeros((2 * periods + len(lengths) + 1, self._plenty + 1))
        """At its base, by period and by the duty left of its day."""
        fresh = self._column(crew.fresh)
        _passes().chain(self._to_go, sorties.gain, self._rest, self._sleep, fresh)

    def best(self) -> Tour:
        sorties = self._sorties
        crew, weight = sorties.crew, sorties.wage_weight
        fixed = weight * crew.fixed * (not crew.owed)
        best, tour = fixed, Tour(crew)
        for period, day in crew.starts:
            gain, found = self._walk(period, day)
            if gain > best:
                best, tour = gain, Tour(crew, found)
        if crew.onward:
            _, left, day = crew.onward
            worth, sleeps = self._choices(0, sorties.periods, day, left, 0)
            if worth.max() > -inf:
                gain, found = self._fly(0, sorties.periods, day, int(worth.argmax()), sleeps)
                if gain + weight * crew.wage * crew.owed > best:
                    tour = Tour(crew, found, goes_on=True)
        return tour

    def _walk(self, period: int, day: Day) -> tuple[float, list[list[Cell]]]:
        while period < self._sorties.periods and day.sorties > 0:
            if (most := self._to_go[period, self._column(day)]) <= 0:
                break
            if self._to_go[period + 1, self._column(later := day.after(0, 1))] >= most:
                period, day = period + 1, later
                continue
            worth, sleeps = self._choices(period, period, day, inf, 1)
            if worth.max() > max(0, self._to_go[period + 1, self._column(later)]):
                return self._fly(period, period, day, int(worth.argmax()), sleeps)
            period, day = period + 1, later
        return 0, []

    def _choices(
        self, period: int, column: int, day: Day, left: float, sorties: int
    ) -> tuple[Floats, Floats]:
        """By length, the most that a sortie now leads to, and what a daily rest then gains."""
        lengths, duty = self._lengths, min(day.duty, day.span - self._rest)
        remains = np.clip(min(duty, self._duty(day)) - lengths, 0, self._plenty).astype(int)
        rested = self._to_go[period + lengths + self._rest, remains] * (day.sorties > sorties)
        slept = self._to_go[period + lengths + self._sleep, self._column(self._sorties.crew.fresh)]
        worth = self._sorties.gain[:, column] + np.maximum(rested, slept)
        return np.where(lengths <= min(left, day.duty), worth, -inf), slept - rested

    def _fly(
        self, period: int, column: int, day: Day, choice: int, sleeps: Floats
    ) -> tuple[float, list[list[Cell]]]:
        sorties, length = self._sorties, choice + 1
        if sleeps[choice] > 0:
            gain, later = self._walk(period + length + self._sleep, sorties.crew.fresh)
        else:
            tired = day.after(length, self._rest, column < sorties.periods)
            gain, later = self._walk(period + length + self._rest, tired)
        return gain + sorties.gain[choice, column], [sorties.cells(column, length), *later]

    def _duty(self, day: Day) -> float:
        sortie = self._sorties.crew.sortie
        return min(day.duty, max(1, day.sorties + day.begun) * sortie)

    def _column(self, day: Day) -> int:
        return int(max(0, min(self._duty(day), self._plenty)))
