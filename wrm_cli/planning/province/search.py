"""One search of a province: better plans from sweeps, in turn with bounds that may prove them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.province.crews import crews_of
from wrm_cli.planning.province.outcome import Outcome, Ranking
from wrm_cli.planning.province.sweeps import Sweeps
from wrm_cli.planning.search.base import Status
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import PROVINCE


class ProvinceSearch:
    best: Outcome

    def __init__(
        self,
        ranking: Ranking,
        as_plan: Callable[[Schedule], Plan | None],
        known: Sequence[Schedule],
        session: Session,
        gap: float,
    ) -> None:
        """`as_plan` checks a schedule, and gives None for one that is not to be shown."""
        self.ranking, self.session, self.gap = ranking, session, gap
        self.as_plan, self._known = as_plan, known
        self.status, self._begun = Status(), False
        self.looks_further = False
        """A fire that it cannot contain will get another search, so only containment matters."""

    @cached_property
    def sweeps(self) -> Sweeps:
        return Sweeps(self.ranking, crews_of(self.ranking.fires))

    def begin(self) -> None:
        if self._begun:
            return
        self._begun, self.best = True, self.sweeps.built()
        self._show(self.best)
        for schedule in self._known:
            self.offer(self.sweeps.repaired(self.sweeps.following(schedule), self.best))

    def run(self) -> None:
        self.sweeps.check = self.session.check
        self.begin()
        self.offer(self.sweeps.polished(self.sweeps.polished(self.best)))
        self.shake(PROVINCE.projected_patience)
        self.status = replace(self.status, projected=True)

    def shake(self, patience: int) -> None:
        """Until so many tries in a row have gained nothing to speak of."""
        idle, mark = 0, self.ranking.of(self.best)
        while idle < patience and len(self.ranking.fires):
            self.offer(self.sweeps.shaken(self.best))
            idle += 1
            if _is_gain(rank := self.ranking.of(self.best), mark):
                idle, mark = 0, rank

    def offer(self, outcome: Outcome) -> None:
        new, old = self.ranking.of(outcome), self.ranking.of(self.best)
        if new == old or (new < old and (self._show(outcome) or not self.status.plan)):
            self.best = outcome

    def _show(self, outcome: Outcome) -> bool:
        wanted = not (outcome.idle or self.ranking.missed.of(outcome))
        if plan := self.as_plan(outcome.schedule()) if wanted else None:
            self.status = replace(self.status, plan=plan)
        return plan is not None


def _is_gain(rank: tuple[float, ...], mark: tuple[float, ...]) -> bool:
    new, old = next((pair for pair in zip(rank, mark, strict=False) if pair[0] != pair[1]), (0, 0))
    return old - new > PROVINCE.least_gain * abs(old)
