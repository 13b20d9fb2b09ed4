"""One search of a province: better plans from sweeps, in turn with bounds that may prove them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property
from itertools import count
from math import inf

import numpy as np

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import GOOD_ENOUGH, Settings
from wrm_cli.planning.kernels.loading import Kernels
from wrm_cli.planning.province.crews import crews_of
from wrm_cli.planning.province.outcome import Measure, Outcome, Ranking
from wrm_cli.planning.province.proof import Proof
from wrm_cli.planning.province.shakes import Shakes
from wrm_cli.planning.province.sweeps import Sweeps
from wrm_cli.planning.province.tours import Tour
from wrm_cli.planning.search.base import Status
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import PROVINCE


class Reach(Enum):
    """How far a search looks."""

    FORECAST = auto()
    FORECAST_FIRST = auto()
    """A fire that it cannot contain will get a look ahead."""
    AHEAD = auto()


class ProvinceSearch:
    best: Outcome

    def __init__(
        self,
        ranking: Ranking,
        as_plan: Callable[[Schedule], Plan | None],
        known: Sequence[Schedule],
        session: Session,
        settings: Settings,
        reach: Reach,
    ) -> None:
        """`as_plan` checks a schedule, and gives None for one that is not to be shown."""
        self.ranking, self.as_plan, self.status = ranking, as_plan, Status()
        self._known, self._session, self._settings, self._reach = known, session, settings, reach
        self._begun = False
        self._dived: set[bytes] = set()

    @cached_property
    def sweeps(self) -> Sweeps:
        return Sweeps(self.ranking, crews_of(self.ranking.fires))

    @cached_property
    def _shakes(self) -> Shakes:
        return Shakes(self.sweeps)

    @cached_property
    def _proof(self) -> Proof:
        return Proof(self.ranking, self.sweeps.crews, self._session, self._take)

    def begin(self) -> None:
        if self._begun:
            return
        self._begun, self.best = True, self.sweeps.built()
        self._show(self.best)
        for schedule in self._known:
            self._offer(self.sweeps.repaired(self.sweeps.following(schedule), self.best))

    def run(self) -> None:
        self.sweeps.check = self._session.check
        self.begin()
        if len(self.sweeps.crews) * self.ranking.fires.need.size > PROVINCE.compiled_cells:
            Kernels.TOURS.load()
        for _ in range(2):
            self._offer(self.sweeps.polished(self.best))
        gaps, idle = [inf] * PROVINCE.idle_turns, 0
        for turn in count():
            before = self.ranking.of(self.best)
            self._shake(PROVINCE.patience * (PROVINCE.more_patience if self._is_large else 1))
            if self._reach is Reach.AHEAD:
                break
            if self._is_projected and turn == PROVINCE.projected_turns:
                break
            worked = self._prove()
            if self.status.proved or self.status.settled or (self._is_projected and not worked):
                break
            idle = 0 if _is_gain(self.ranking.of(self.best), before) else idle + 1
            gaps.append(self.status.gap)
            if self._gives_up(idle, gaps[-1 - PROVINCE.idle_turns], worked):
                return
        if self._is_projected:
            self.status = replace(self.status, projected=True, proved=False, settled=False, gap=inf)

    @property
    def _is_projected(self) -> bool:
        """The best plan rests on assumed growth, or will, and so is worth only so much work."""
        fires, ends = self.ranking.fires, self.best.ends
        beyond = (ends >= fires.known) & (
            (fires.known < fires.periods) | (self._reach is not Reach.FORECAST)
        )
        return self._reach is Reach.AHEAD or bool(
            fires.overdue.any() or (beyond & fires.burning).any()
        )

    @property
    def _is_large(self) -> bool:
        return self._proof.size > PROVINCE.small_arcs

    def _gives_up(self, idle: int, earlier_gap: float, worked: bool) -> bool:
        """A proof is in sight while the gap closes fast."""
        status, early = self.status, self._settings.stops_early
        if worked and (not early or status.gap < earlier_gap * PROVINCE.closing):
            return False
        if early and status.gap <= GOOD_ENOUGH and status.shortfall_proved:
            self.status = replace(status, good_enough=True)
        elif idle >= PROVINCE.idle_turns * (1 if early else PROVINCE.idle_turns):
            self.status = replace(status, stalled=True)
        return self.status is not status

    def _shake(self, patience: int) -> None:
        """Until so many tries in a row have gained nothing to speak of."""
        idle, mark = 0, self.ranking.of(self.best)
        while idle < patience and self.ranking.fires and self.sweeps.crews:
            self._offer(self._shakes.shaken(self.best))
            idle += 1
            if _is_gain(rank := self.ranking.of(self.best), mark):
                idle, mark = 0, rank

    def _prove(self) -> bool:
        """Some steps on each measure that is still open. False if none could be taken."""
        proof, worked = self._proof, False
        wanted = self.ranking.containment if self._is_projected else None
        measures = [m for m in proof.unproved(self.best) if wanted is None or m in wanted]
        if measures and not proof.prepare():
            self._session.note(Finding("province_too_large"))
        for measure in measures:
            worked |= self._work_on(measure)
        self._state()
        return worked

    def _work_on(self, measure: Measure) -> bool:
        for step in range(PROVINCE.steps[not self._is_large]):
            tree = self._proof.unproved(self.best).get(measure)
            if tree is None or not tree.can_go_on or self.status.settled:
                return step > 0
            tree.step()
            self._state()
        ends, dives = self.best.ends, self._is_large and self._proof.size <= PROVINCE.dive_arcs
        if tree and tree.can_go_on and dives and not measure.is_count:
            if ends.tobytes() not in self._dived:
                tree.dive(np.abs(np.arange(self.best.fires.periods + 1) - ends[:, None]) <= 1)
            self._dived.add(ends.tobytes())
        return True

    def _state(self) -> None:
        stated = self._proof.stated(self.status, self.best, self._settings.gap)
        self.status = replace(stated, proved=False, settled=False) if self._is_projected else stated

    def _take(self, found: Iterable[tuple[int, Tour]], legal: bool) -> None:
        by_number, sweeps = dict(found), self.sweeps
        outcome = Outcome(sweeps.fires, [by_number[n].of(c) for n, c in enumerate(sweeps.crews)])
        if not legal:
            outcome = sweeps.repaired(sweeps.following(outcome.schedule()), self.best)
        self._offer(outcome)  # There may be no time left to polish it.
        self._offer(sweeps.polished(outcome))

    def _offer(self, outcome: Outcome) -> None:
        new, old = self.ranking.of(outcome), self.ranking.of(self.best)
        if new == old or (new < old and (self._show(outcome) or not self.status.plan)):
            self.best = outcome

    def _show(self, outcome: Outcome) -> bool:
        wanted = not (outcome.idle or self.ranking.missed.of(outcome))
        if plan := self.as_plan(outcome.schedule()) if wanted else None:
            self.status = replace(self.status, plan=plan)
            if self._proof.size:  # What was proved may have been of plans that rank worse.
                self.best = outcome
                self._state()
        return plan is not None


def _is_gain(rank: tuple[float, ...], mark: tuple[float, ...]) -> bool:
    new, old = next((pair for pair in zip(rank, mark, strict=False) if pair[0] != pair[1]), (0, 0))
    return old - new > PROVINCE.least_gain * abs(old)
