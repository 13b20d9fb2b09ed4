"""Cases that compete for one best value, and the loop that shares the effort among them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count, islice
from math import inf
from typing import Protocol

from wrm_cli.planning.board import tolerance
from wrm_cli.planning.case import Attempt, Case, Effort
from wrm_cli.planning.relaxation import Prices
from wrm_cli.planning.roster import Roster
from wrm_cli.planning.solvers.children import Halt
from wrm_cli.planning.solvers.model import SolverError
from wrm_cli.planning.solvers.session import Session

_WIDTH = 2
"""Solver runs per round. It does not follow the number of cores, so the plan does not either."""


@dataclass(frozen=True, kw_only=True)
class Stage:
    cases: list[Case]
    known: Callable[[], float]
    """The value of the best plan so far. It never rises."""
    offer: Callable[[Roster], object]
    slack: Callable[[], float] = lambda: 0
    """An improvement this small is not worth looking for."""

    @property
    def bound(self) -> float:
        return min(self.known(), min((case.bound for case in self.cases), default=inf))

    @property
    def proved(self) -> bool:
        return self.bound >= self.known() - tolerance(self.known())

    @property
    def settled(self) -> bool:
        """Proved to be within the slack."""
        return self.bound >= self.known() - max(tolerance(self.known()), self.slack())

    @property
    def limit(self) -> float:
        """The search goes a little further than a proof needs, so rounding cannot undo one."""
        known = self.known()
        return known - max(tolerance(known), self.slack()) + tolerance(known) / 2

    def open_cases(self) -> list[Case]:
        limit = self.limit
        return [case for case in self.cases if case.bound < limit and not case.abandoned]

    def ready(self, session: Session, level: int, report: Callable[[], None]) -> Iterator[Case]:
        """The cases due for a solver run, lowest bound first, priced only as far as that needs."""
        taken: list[Case] = []
        while due := [c for c in self.open_cases() if c.level <= level and c not in taken]:
            case = min(due, key=lambda case: case.bound)
            if case.priced:
                taken.append(case)
                yield case
            else:
                self._price(case, session)
                report()

    def _price(self, case: Case, session: Session) -> None:
        case.price(session, self._nearest_prices(case), self.known())
        rivals = (other.bound for other in self.cases if other.prices is not None)
        if case.bound <= min([self.limit, *rivals]) and (roster := case.rounded()):
            self.offer(roster)
        if case.halves:
            at = self.cases.index(case)
            self.cases[at : at + 1] = case.halves

    def _nearest_prices(self, case: Case) -> Prices | None:
        priced = [other for other in self.cases if other.prices is not None]
        if not priced:
            return None
        periods = case.question.periods
        return min(priced, key=lambda other: abs(other.question.periods - periods)).prices


class Goal(Protocol):
    def stages(self) -> Iterable[Stage]:
        """What is still to be optimised, in order of rank, given the best plan so far."""


def pursue(
    goals: Callable[[], Iterable[Goal]],
    session: Session,
    report: Callable[[], None],
    levels: int | None = None,
) -> None:
    """Work until every stage is settled.

    All stages get one level of effort before any gets the next, so that a hard proof in one does
    not keep an easy gain in another waiting.
    """
    for level in islice(count(), levels):
        try:
            while jobs := list(islice(_due(goals(), session, level, report), _WIDTH)):
                _run(jobs, session)
                report()
        finally:
            report()
        if not any(stage.open_cases() for goal in goals() for stage in goal.stages()):
            return


def _due(
    goals: Iterable[Goal], session: Session, level: int, report: Callable[[], None]
) -> Iterator[tuple[Stage, Case]]:
    for goal in goals:
        for stage in goal.stages():
            busy = False
            for case in stage.ready(session, level, report):
                busy = True
                yield stage, case
            if busy:
                break


def _run(jobs: list[tuple[Stage, Case]], session: Session) -> None:
    session.check()
    attempts = session.side_by_side([partial(_attempt, *job, session) for job in jobs])
    for (stage, case), attempt in zip(jobs, attempts, strict=True):
        if attempt.roster is not None:
            stage.offer(attempt.roster)
        case.raise_bound(attempt.bound)
        case.level += 1
        case.abandoned = attempt.final


def _attempt(stage: Stage, case: Case, session: Session) -> Attempt:
    effort = Effort.at(case.level, len(case.question.fleet.kinds))
    try:
        return case.attempt(session, effort, stage.limit, stage.slack())
    except Halt:
        return Attempt()
    except SolverError as error:
        session.fail(error)
        return Attempt(final=True)
