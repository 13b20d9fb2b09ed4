"""Keeps a province's standing orders for the next hour, or changes only those that earn it."""

from collections.abc import Sequence

import numpy as np

from wrm_cli.planning.duties.interface import Floats
from wrm_cli.planning.province.outcome import Outcome, Ranking
from wrm_cli.planning.province.sweeps import Sweeps
from wrm_cli.planning.province.tours import Tour


class SteadyRanking(Ranking):
    """With a `price`, a change costs that. With none, only containment and the watch come first."""

    def __init__(self, plain: Ranking, standing: Outcome, price: float | None) -> None:
        super().__init__(plain.fires, plain.deadlines)
        self._price, self._hour = price, plain.fires.problem.hour
        self._stood = [tour.heading(self._hour) for tour in standing.tours]

    def changes(self, outcome: Outcome) -> int:
        pairs = zip(outcome.tours, self._stood, strict=True)
        return sum(tour.heading(self._hour) != stood for tour, stood in pairs)

    def of(self, outcome: Outcome) -> tuple[float, ...]:
        rank, changes = list(super().of(outcome)), self.changes(outcome)
        if self._price is None:
            missing = np.maximum(0, self.fires.minimum - outcome.working)
            watch = int(missing[~self.fires.burning, :, : self._hour].sum())
            first = 1 + len(self.containment)
            return *rank[:first], watch, changes, *rank[first:]
        rank[-3 if outcome.lost.any() else -1] += self._price * changes
        return tuple(rank)


def steady_sweeps(sweeps: Sweeps, standing: Outcome, price: float | None) -> Sweeps:
    steady = Sweeps(SteadyRanking(sweeps.ranking, standing, price), sweeps.crews)
    pull = steady.rewards.holding if price is None else price
    steady.rewards.steady = _pulls(standing.tours, sweeps.fires.problem.hour, pull)
    return steady


def _pulls(tours: Sequence[Tour], hour: int, pull: float) -> dict[str, Floats]:
    """Towards what it was to do in the hour, and away from setting off for anything else."""
    pulls: dict[str, Floats] = {}
    for tour in tours:
        crew, heading = tour.crew, tour.heading(hour)
        periods = np.arange(crew.periods)
        at_base = heading[-1] is None
        reward = np.where(periods < hour + at_base * crew.out[:, None], -pull, 0.0)
        arrives = heading[-1] not in (None, -1) and hour - 1 not in tour.period
        kept = np.count_nonzero(tour.period < hour) + arrives
        reward[tour.fire[:kept], tour.period[:kept]] = pull
        pulls[crew.resource.name] = reward
    return pulls
