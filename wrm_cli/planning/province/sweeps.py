"""Plans without a solver: each resource in turn takes the tour that adds most to the others'."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from wrm_cli.domain.schedule import Activity, Schedule
from wrm_cli.planning.duties.interface import Ints
from wrm_cli.planning.province.best_tour import best_tour
from wrm_cli.planning.province.crews import Crew
from wrm_cli.planning.province.outcome import Outcome, Ranking
from wrm_cli.planning.province.rewards import Aims, Rewards
from wrm_cli.planning.province.tours import Tour


class Sweeps:
    def __init__(self, ranking: Ranking, crews: Sequence[Crew]) -> None:
        self.ranking, self.fires, self.crews = ranking, ranking.fires, crews
        self.check: Callable[[], None] = lambda: None
        """Raises when the search must end."""
        self.rewards = Rewards(ranking, crews)
        self.price = [
            (c.wage + c.fixed / c.periods) / (c.rate.max(initial=0) + 1e-9) for c in crews
        ]
        self.order = sorted(range(len(crews)), key=self.price.__getitem__)
        """The cheapest line first."""

    def nobody(self) -> Outcome:
        return Outcome(self.fires, [Tour(crew) for crew in self.crews])

    def built(self) -> Outcome:
        """From nothing. While fires are missed, the least promising are given more time, or up."""
        fires, best = self.fires, self.nobody()
        due = np.where(fires.burning, np.minimum(fires.known, self.ranking.deadlines) - 1, -1)
        while True:
            outcome = self.nobody()
            for urgent in (False, True, True):
                self.rewards.aims = Aims(due, due, urgent=urgent)
                outcome = self.placed(outcome, self.order)
                if not (missed := (due >= 0) & (outcome.ends > due)).any():
                    break
            best = min(best, outcome, key=self.ranking.of)
            if not missed.any():
                return best
            lacks = fires.need[:, -1] - (outcome.line * fires.weight).sum(axis=1)
            wanted = self.ranking.deadlines <= fires.periods
            worst = [f for f in np.lexsort((-lacks, -fires.priority, wanted)) if missed[f]]
            for fire in worst[: (len(worst) + 1) // 2]:
                due[fire] = fires.periods - 1 if due[fire] < fires.periods - 1 else -1

    def following(self, schedule: Schedule) -> Outcome:
        """As near to a schedule as the rules now allow, with nobody left where line has closed."""
        rows = {name: row for row, name in enumerate(self.fires.names)}
        wishes = {crew.resource.name: np.zeros(crew.rate.shape) for crew in self.crews}
        for name, period, fire in schedule.places:
            there = schedule.timeline(name)[period] is not Activity.TRAVEL
            if there and name in wishes and fire in rows and period <= self.fires.periods:
                wishes[name][rows[fire], period - 1] = self.rewards.holding
        tours = [best_tour(crew, wishes[crew.resource.name]) for crew in self.crews]
        outcome = Outcome(self.fires, tours)
        for number in outcome.waiting():
            crew = self.crews[number]
            tours[number] = best_tour(crew, wishes[crew.resource.name] * outcome.burns)
        return Outcome(self.fires, tours)

    def polished(
        self, outcome: Outcome, who: Iterable[int] | None = None, elastic: bool = True
    ) -> Outcome:
        """One sweep, which keeps only what ranks no worse."""
        rank = self.ranking.of(outcome)
        for number in reversed(self.order) if who is None else who:
            self.rewards.aims = self.aims(outcome, outcome.ends)
            tried = self.placed(outcome, [number], elastic)
            if tried is not outcome and (new := self.ranking.of(tried)) <= rank:
                outcome, rank = tried, new
        return outcome

    def repaired(self, outcome: Outcome, like: Outcome) -> Outcome:
        """With the fires contained that `like` contains, if one or two sweeps can do that."""
        for target in (np.minimum(outcome.ends, like.ends), self.fires.periods):
            aims = self.aims(like, target)
            if not ((aims.due >= 0) & (outcome.ends > aims.due)).any():
                break
            self.rewards.aims = aims
            outcome = self.placed(outcome, self.order)
        return outcome

    def aims(self, outcome: Outcome, target: Ints | int) -> Aims:
        """To contain each fire no worse than it is."""
        fires, ends, due = self.fires, outcome.ends, np.full(len(self.fires), -1)
        for limit in (fires.periods, fires.known, np.minimum(fires.known, self.ranking.deadlines)):
            due = np.where(ends < limit, limit - 1, due)
        return Aims(due, np.minimum(target, due))

    def placed(self, outcome: Outcome, who: Iterable[int], elastic: bool = False) -> Outcome:
        """If `elastic`, the others stay longer to make up for one, and it need not come back."""
        for number in who:
            self.check()
            tours, old = list(outcome.tours), outcome.tours[number]
            tours[number] = Tour(old.crew)
            others = Outcome(self.fires, tours) if old.sorties else outcome
            if elastic:
                others = others.stretched(self.rewards.aims.due)
            new, tours = self.rewards.answer(old.crew, others), list(others.tours)
            if (new.sorties, new.goes_on) != (old.sorties, old.goes_on):
                tours[number] = new
                outcome = Outcome(self.fires, tours).trimmed()
        return outcome
