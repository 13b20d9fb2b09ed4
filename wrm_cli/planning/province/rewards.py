"""What one more resource is worth at each fire and period, given what the others do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Floats, Ints
from wrm_cli.planning.province.best_tour import best_tour
from wrm_cli.planning.province.crews import Crew
from wrm_cli.planning.province.outcome import Outcome, Ranking
from wrm_cli.planning.province.tours import Tour
from wrm_cli.planning.tuning import PROVINCE


class Aims(NamedTuple):
    due: Ints
    """By fire, the last period in which containing it counts, or -1 if it is given up."""
    target: Ints
    """The period by which it is meant to be contained."""
    noise: Floats | float = 1
    """On all that each fire offers."""
    urgent: bool = True
    """If not, filling a minimum comes before closing a fire, which others may yet do."""


class Rewards:
    """The ranks become steps in size: a fire contained, a minimum filled, and then money."""

    aims: Aims

    def __init__(self, ranking: Ranking, crews: Sequence[Crew]) -> None:
        self._fires = fires = ranking.fires
        self._periods = np.arange(fires.periods)
        self._loss_rate = np.diff(fires.loss, axis=1, prepend=0)[:, :-1] * (not fires.slowed)
        self._saves = np.pad(fires.saves, ((0, 0), (0, 1)))
        dearest = max((crew.wage + crew.fixed / 10 for crew in crews), default=0)
        self._money = max(1, dearest, fires.loss.max(initial=0) / fires.periods)
        self._fastest = max((crew.rate.max(initial=0) for crew in crews), default=0) or 1
        penalty = fires.problem.shortfall_penalty
        self._staffing = 1e3 * self._money if penalty is None else penalty
        self.holding = 2e4 * self._money
        """Outweighs all but containment within the forecast."""
        levels = np.unique(fires.priority, return_inverse=True)[1]
        size = np.argsort(np.argsort(fires.need[:, -1])) / max(1, len(fires))
        self._urgency = (2 - size) * 30 ** (-levels / max(1, levels.max(initial=0)))
        self._urgency *= np.where(ranking.deadlines <= fires.periods, 30, 1)
        self.steady: dict[str, Floats] = {}
        """By resource, a further reward for each fire and period."""

    def answer(self, crew: Crew, others: Outcome) -> Tour:
        """Line is worth most until it closes a fire, so the tour is sought again when it does."""
        fires, (due, target, noise, urgent), periods = self._fires, self.aims, self._periods
        lost = fires.burning & (due < 0)
        wage_weight = 1e-5 if lost.any() else 1
        working, room = others.working[:, crew.group], fires.maximum[:, crew.group]
        adds = crew.rate
        if (full := working >= room).any():
            adds = np.where(full, np.maximum(0, adds - others.slowest()[:, crew.group]), adds)
        lacks = (working < fires.minimum[:, crew.group]) & ~full
        empty = 1 + 0.2 * ~others.working.any(axis=1)
        staffing = (
            self._staffing * lacks * (empty if fires.problem.shortfall_penalty is None else 1)
        )
        line = adds * fires.weight
        opened = (due >= 0) & (others.ends > due)
        urgency = self._urgency * self._money * np.where(urgent & (due < fires.known), 1e8, 3)
        bonus = (urgency * opened)[:, None] * line / self._fastest * (periods <= target[:, None])
        ends = np.where(opened, due, others.ends)
        spare = lost[:, None] * adds * (1e-2 * self._money / self._fastest)
        for _ in range(PROVINCE.answers):
            price = self._prices(others, ends, line, wage_weight)
            saves = fires.saves - self._saves[np.arange(len(fires)), ends, None]
            burns = periods <= ends[:, None]
            reward = (staffing + line * (price[:, None] + saves) + bonus + spare) * burns
            reward *= np.reshape(noise, (-1, 1))
            reward = reward * (1 - 1e-7 * periods) + self.steady.get(crew.resource.name, 0)
            tour = best_tour(crew, reward, wage_weight)
            if crew.resource.required:
                tour = self._at_least_once(tour, reward, burns & ~full, wage_weight)
            if not self._cut_short(tour, others, line, ends, bonus, wage_weight):
                break
        return tour

    def _prices(self, others: Outcome, ends: Ints, line: Floats, wage_weight: float) -> Floats:
        """Of line at each fire: what a period less saves, over the line that this takes."""
        fires, rows = self._fires, np.arange(len(ends))
        last = np.minimum(ends, fires.periods - 1)
        recent = np.maximum(0, last[:, None] - np.arange(3))
        pace = (others.line * fires.weight)[rows[:, None], recent].mean(axis=1)
        pace += line[rows, last] / 2
        need = np.where(np.isfinite(fires.need), fires.need, 0)
        growth = np.maximum(0, need[rows, last] - need[rows, np.maximum(0, last - 1)])
        gains = np.maximum(pace - growth * (need[rows, recent[:, 1]] > 0), 0.3 * pace) + 1e-9
        each = (ends < fires.periods) * fires.burning / gains
        prices: Floats = self._loss_rate[rows, last] * each
        prices += others.freed(last, wage_weight, prices * fires.weight[rows, last]) * each
        return prices

    def _cut_short(
        self,
        tour: Tour,
        others: Outcome,
        line: Floats,
        ends: Ints,
        bonus: Floats,
        wage_weight: float,
    ) -> bool:
        """Where the tour does more than close a fire, takes that off `ends` and `bonus`."""
        fires, cut = self._fires, False
        for fire in np.unique(tour.fire[fires.burning[tour.fire]]).tolist():
            there = tour.period[tour.fire == fire]
            own = np.zeros(fires.periods)
            own[there] = line[fire, there]
            lacks = (
                fires.need[fire] * (1 - 1e-10) - (others.line[fire] * fires.weight[fire]).cumsum()
            )
            enough = (own.cumsum() >= lacks) & (self._periods <= ends[fire])
            if not enough.any():
                continue
            end = int(enough.argmax())
            if bonus[fire].any():
                needs = np.searchsorted(np.append(0, own[there].cumsum()), lacks)
                costs = fires.loss[fire, :-1] + wage_weight * tour.crew.wage * needs
                end = int(np.where(enough, costs, np.inf).argmin())
                wanted = np.isin(self._periods, there[: needs[end]])
                cut |= bool(bonus[fire, there[needs[end] :]].any())
                bonus[fire] *= wanted
            cut |= bool(there[-1] > end)
            ends[fire] = end
        return cut

    def _at_least_once(self, tour: Tour, reward: Floats, room: Bools, wage_weight: float) -> Tour:
        for push in 2.0 ** np.arange(-3, 30):
            if room[tour.fire, tour.period].any():
                break
            extra = push * (wage_weight * tour.crew.wage + 1e-6) * room * (1 - 1e-3 * self._periods)
            tour = best_tour(tour.crew, reward + extra, wage_weight)
        return tour
