"""What comes of a tour for each resource, and how that ranks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.duties.interface import Bools, Floats, Ints
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.tours import Tour


class Outcome:
    """Where a group's maximum leaves no room for all, the fastest work, until line closes."""

    def __init__(self, fires: Fires, tours: Sequence[Tour]) -> None:
        self.fires, self.tours = fires, tours
        shape, periods = fires.minimum.shape, fires.periods
        nothing, sizes = [np.zeros(0, dtype=np.int64)], [len(tour.fire) for tour in tours]
        fire = np.concatenate([*nothing, *(tour.fire for tour in tours)])
        period = np.concatenate([*nothing, *(tour.period for tour in tours)])
        rate = np.concatenate([np.zeros(0), *(tour.rates for tour in tours)])
        group = np.repeat(np.array([tour.crew.group for tour in tours], dtype=np.int64), sizes)
        self._owner = np.repeat(np.arange(len(tours)), sizes)
        cell = (fire * shape[1] + group) * periods + period
        present = np.bincount(cell, minlength=fires.minimum.size).reshape(shape)
        works = np.ones(len(cell), dtype=bool)
        self._required = [n for n, tour in enumerate(tours) if tour.crew.resource.required]
        if (present > fires.maximum).any():
            order = np.lexsort((-rate, ~np.isin(self._owner, self._required), cell))
            place = np.arange(len(cell)) - np.searchsorted(cell[order], cell[order])
            works[order] = place < fires.maximum.ravel()[cell[order]]
        self.working: Ints = np.minimum(present, fires.maximum)
        """By fire, group and period, as if no line closed. So is `line`, by fire and period."""
        line = np.bincount(fire * periods + period, rate * works, fires.need.size)
        self.line: Floats = line.reshape(fires.need.shape).astype(float)
        self.ends: Ints = fires.closing(self.line)
        self.burns: Bools = np.arange(periods) <= self.ends[:, None]
        self._cells, self._works = (cell, period, rate), works & (period <= self.ends[fire])
        self._fire = fire

    def waiting(self) -> list[int]:
        """Those that are at a fire after its line has closed."""
        return list(set(self._owner[self._cells[1] > self.ends[self._fire]].tolist()))

    def trimmed(self) -> "Outcome":
        """One that moves on sooner may close the next fire sooner too."""
        tours, ends = list(self.tours), self.ends.tolist()
        for number in self.waiting():
            tours[number] = tours[number].trimmed(ends)
        return self if tours == list(self.tours) else Outcome(self.fires, tours).trimmed()

    def stretched(self, due: Ints) -> "Outcome":
        """Where a line that is due falls short, the last who work there stay on to close it."""
        outcome, fires, tries = self, self.fires, 0 * due
        while (short := np.flatnonzero((due >= 0) & (outcome.ends > due) & (tries < 2))).size:
            lasts = fires.periods - 1 - (outcome.line[short, ::-1] > 0).argmax(axis=1)
            fire, last = int(short[lasts.argmin()]), int(lasts.min())
            line = outcome.line[fire].copy()
            line[last:] = line[last]
            closed = (line * fires.weight[fire]).cumsum() >= fires.need[fire]
            tries[fire] += 1
            if closed[: due[fire] + 1].any():
                tours, more = list(outcome.tours), int(closed.argmax()) - last
                there = (outcome._fire == fire) & (outcome._cells[1] == last)
                for number in outcome._owner[there].tolist():
                    tours[number] = tours[number].stretched((fire, last), more)
                outcome = Outcome(fires, tours)
        return outcome

    def freed(self, last: Ints, wage_weight: float, prices: Floats) -> Floats:
        """By fire, what those who are there in its last period would save or earn elsewhere."""
        cells = np.flatnonzero(self._cells[1] == last[self._fire])
        after, owner = np.minimum(cells + 1, len(self._fire) - 1), self._owner[cells]
        moves_on = (self._owner[after] == owner) & (self._fire[after] != self._fire[cells])
        wages = wage_weight * np.array([self.tours[number].crew.wage for number in owner])
        earns = prices[self._fire[after]] * self._cells[2][after] * moves_on
        return np.bincount(self._fire[cells], np.maximum(wages, earns), len(last)).astype(float)

    def slowest(self) -> Floats:
        """By fire, group and period, the rate of the one that a faster would replace."""
        cell, _, rate = self._cells
        slowest = np.full(self.working.size, np.inf)
        np.minimum.at(slowest, cell[self._works], rate[self._works])
        return slowest.reshape(self.working.shape)

    @cached_property
    def lost(self) -> Bools:
        return np.array(self.fires.burning & (self.ends == self.fires.periods))

    @property
    def missing(self) -> Ints:
        """The shortfall at each fire."""
        missing = np.maximum(0, self.fires.minimum - self.working).sum(axis=1)
        return np.array((missing * self.burns).sum(axis=1))

    @property
    def shortfall(self) -> int:
        return int(self.missing.sum())

    @property
    def loss(self) -> float:
        fires = self.fires
        loss = fires.loss[np.arange(len(fires)), self.ends].sum()
        if fires.slowed:
            useful = np.minimum((self.line * fires.weight).cumsum(axis=1), fires.need[:, -1:])
            loss -= (np.diff(useful, axis=1, prepend=0) * fires.saves).sum()
        return float(loss)

    @property
    def idle(self) -> int:
        """How many that are required never work."""
        return len(set(self._required) - set(self._owner[self._works])) if self._required else 0

    def schedule(self) -> Schedule:
        works, period = self._works, self._cells[1]
        return Schedule.of(
            {
                tour.crew.resource.name: tour.timeline(
                    self.fires.names, set(period[works & (self._owner == number)].tolist())
                )
                for number, tour in enumerate(self.tours)
            }
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Measure:
    """One thing that plans are ranked by. Less is better."""

    too_late: Bools | None = None
    """By fire and containment period. It counts the fires that have any such sector."""
    shortfall: float = 0
    loss: float = 0
    wages: float = 0
    late_wages: float = 0
    """For trips home after the horizon."""
    line: float = 0
    """Taken off, for each km at a fire that is never contained."""

    @property
    def is_count(self) -> bool:
        return not (self.loss or self.wages or self.line)

    def of(self, outcome: Outcome) -> float:
        if self.too_late is not None:
            late = self.too_late[np.arange(len(outcome.ends)), outcome.ends]
            return len(set(outcome.fires.whole[late].tolist()))
        value = self.shortfall and self.shortfall * outcome.shortfall
        value += self.loss and self.loss * outcome.loss
        value -= self.line and self.line * float(outcome.line[outcome.lost].sum())
        for tour in outcome.tours if self.wages else ():
            value += self.wages * tour.costs[0] + self.late_wages * tour.costs[1]
        return value


class Ranking:
    def __init__(self, fires: Fires, deadlines: Ints) -> None:
        """`deadlines` are the periods before which each fire must be contained, or H + 1."""
        self.fires, self.deadlines, ends = fires, deadlines, np.arange(fires.periods + 1)
        penalty = fires.problem.shortfall_penalty

        def by_priority(limit: Ints) -> list[Measure]:
            late = (ends >= limit[:, None]) & fires.burning[:, None]
            levels = np.unique(fires.priority[fires.burning])
            return [Measure(too_late=late & (fires.priority == p)[:, None]) for p in levels]

        self.missed = Measure(too_late=ends >= deadlines[:, None])
        self.containment = [self.missed, *by_priority(fires.known)]
        self.staffing = Measure(shortfall=1)
        self._first = [*self.containment, *[self.staffing] * (penalty is None)]
        if (fires.known < fires.periods).any():
            self._first += by_priority(np.full(len(fires), fires.periods))
        self.cost = Measure(loss=1, wages=1, late_wages=1, shortfall=penalty or 0)
        self._if_lost = Measure(loss=1), Measure(line=1, shortfall=penalty or 0), Measure(wages=1)

    def measures(self, outcome: Outcome) -> list[Measure]:
        return [*self._first, *(self._if_lost if outcome.lost.any() else [self.cost])]

    def of(self, outcome: Outcome) -> tuple[float, ...]:
        return outcome.idle, *(round(m.of(outcome), 6) for m in self.measures(outcome))
