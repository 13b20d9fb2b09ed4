"""Ways out of a plan that no one resource can improve: some are taken off, and placed again."""

from collections.abc import Sequence
from random import Random

import numpy as np

from wrm_cli.planning.duties.interface import Ints
from wrm_cli.planning.province.outcome import Outcome
from wrm_cli.planning.province.rewards import Aims
from wrm_cli.planning.province.sweeps import Sweeps
from wrm_cli.planning.province.tours import Tour
from wrm_cli.planning.tuning import PROVINCE

_Shaken = tuple[Outcome, list[int]]
"""And those who are still to be placed."""


class Shakes:
    """Its dice are seeded, so the same province always gets the same tries."""

    def __init__(self, sweeps: Sweeps) -> None:
        self._sweeps, self._fires, self._crews = sweeps, sweeps.fires, sweeps.crews
        self._dice = Random(0)
        self._soonest = np.full(self._fires.minimum.shape[:2], self._fires.periods)
        """By fire and group."""
        for crew in self._crews:
            self._soonest[:, crew.group] = np.minimum(self._soonest[:, crew.group], crew.soonest)

    def shaken(self, outcome: Outcome) -> Outcome:
        dice, fires, sweeps = self._dice, self._fires, self._sweeps
        due, target, *_ = sweeps.aims(outcome, outcome.ends)
        kind, fire = dice.random(), dice.randrange(len(fires))
        gaps = self._gaps(outcome, fillable=True) if kind < PROVINCE.for_gaps else []
        if gaps and kind < PROVINCE.for_gaps / 2:
            fire, _, period = dice.choice(gaps)
            outcome, who = self._rushed(outcome, fire, period - 1)  # Contained, it lacks nobody.
        elif gaps:
            before, (outcome, who) = outcome.missing, self._filled(outcome, *dice.choice(gaps))
            outcome = self._settled(outcome, who, due, target)
            gaps = [gap for gap in self._gaps(outcome) if outcome.missing[gap[0]] > before[gap[0]]]
            if not gaps:
                return outcome
            fire, _, period = dice.choice(gaps[len(gaps) // 2 :])
            outcome, who = self._rushed(outcome, fire, period - 1)
        elif kind > 1 - PROVINCE.for_rushes:
            end = min(outcome.ends[fire], fires.known[fire], sweeps.ranking.deadlines[fire]) - 1
            outcome, who = self._rushed(outcome, fire, int(end * dice.uniform(0.4, 1.1)))
        else:
            chosen = {fire, dice.randrange(len(fires))}
            near = [n for n, tour in enumerate(outcome.tours) if chosen & set(tour.fire.tolist())]
            idle = [n for n, tour in enumerate(outcome.tours) if not tour.sorties]
            who = self._some(near, dice.randint(2, PROVINCE.shaken)) + self._some(idle, 2)
            outcome = self._without(outcome, who)
            for fire in chosen:
                if fires.burning[fire] and dice.random() < 0.3:  # Another try at one that is late.
                    due[fire] = min(fires.known[fire], sweeps.ranking.deadlines[fire]) - 1
                target[fire] += dice.choice((-2, -1, 0, 0, 1, 2, 4, fires.periods))
            return self._settled(outcome, who, due, np.clip(target, 0, due))
        return self._settled(outcome, who, due, due)

    def _settled(self, outcome: Outcome, who: list[int], due: Ints, target: Ints) -> Outcome:
        dice, sweeps = self._dice, self._sweeps
        noise = np.array([dice.lognormvariate(0, 0.4) for _ in due])
        who.sort(key=lambda number: sweeps.price[number] * dice.uniform(0.5, 2))
        sweeps.rewards.aims = Aims(due, target, noise, urgent=dice.random() < 0.5)
        outcome = outcome.stretched(due) if dice.random() < PROVINCE.elastic else outcome
        outcome = sweeps.placed(outcome, who).stretched(due)
        sweeps.rewards.aims = Aims(due, due, noise)
        for number in dict.fromkeys([*who[::-1], *self._some(sweeps.order, 4)]):
            if ((due >= 0) & (outcome.ends > due)).any():
                outcome = sweeps.placed(outcome, [number])
        who = [*who[::-1], *outcome.waiting(), *self._some(sweeps.order, 2)]
        return sweeps.polished(
            outcome, dict.fromkeys(who), elastic=dice.random() < PROVINCE.elastic
        )

    def _filled(self, outcome: Outcome, fire: int, group: int, period: int) -> _Shaken:
        """One goes to a minimum that is not met, and any who might take its place come off."""
        dice, crews, sweeps = self._dice, self._crews, self._sweeps
        members = [n for n, crew in enumerate(crews) if crew.group == group]
        first = dice.choice([n for n in members if crews[n].soonest[fire] <= period])
        members.remove(first)
        left, *_ = *outcome.tours[first].fire[:1], fire
        members.sort(key=lambda n: crews[n].soonest[left] * dice.uniform(1, 2))
        there = [n for n in members if fire in outcome.tours[n].fire]
        who = list({*self._some(there, 2), *members[:3]})
        aims = sweeps.aims(outcome, outcome.ends)
        only = 1 + 99 * (np.arange(len(self._fires)) == fire)
        sweeps.rewards.aims = aims._replace(noise=only, urgent=False)
        return sweeps.placed(self._without(outcome, [first, *who]), [first]), who

    def _rushed(self, outcome: Outcome, fire: int, end: int) -> _Shaken:
        """Those who can do most for one fire by this period go to it, until its line closes."""
        dice, sweeps, who = self._dice, self._sweeps, []
        end = min(end, self._fires.periods - 1)
        gives = [crew.rate[fire, crew.soonest[fire] : end + 1].sum() for crew in self._crews]
        able = [n for n, line in enumerate(gives) if line and self._fires.burning[fire]]
        able.sort(key=lambda n: (1 + sweeps.price[n]) ** 0.2 / gives[n] * dice.uniform(1, 2))
        due = sweeps.aims(outcome, outcome.ends).due
        due[fire] = end
        only = 1 + 999 * (np.arange(len(due)) == fire)
        for number in able[: PROVINCE.rushed]:
            if outcome.ends[fire] > end:
                sweeps.rewards.aims = Aims(due, due, only)
                outcome = sweeps.placed(outcome, [number])
                who.append(number)
        others = [n for n, tour in enumerate(outcome.tours) if fire in tour.fire and n not in who]
        return outcome, list({*self._some(others, 4), *self._some(sweeps.order, 2)} - {*who})

    def _gaps(self, outcome: Outcome, fillable: bool = False) -> list[list[int]]:
        """Each fire, group and period whose minimum is not met."""
        lacks = (outcome.working < self._fires.minimum) & outcome.burns[:, None]
        if fillable:
            lacks &= self._soonest[..., None] <= np.arange(self._fires.periods)
        return list(np.argwhere(lacks).tolist())

    def _some(self, numbers: Sequence[int], count: int) -> list[int]:
        return self._dice.sample(numbers, min(len(numbers), count))

    def _without(self, outcome: Outcome, who: Sequence[int]) -> Outcome:
        tours = [Tour(tour.crew) if n in who else tour for n, tour in enumerate(outcome.tours)]
        return Outcome(self._fires, tours)
