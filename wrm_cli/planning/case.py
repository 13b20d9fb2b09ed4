"""One question, and how far the work on it has come."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from wrm_cli.planning.ascent import HEATS, Ascent
from wrm_cli.planning.board import tolerance
from wrm_cli.planning.duties import Duties
from wrm_cli.planning.duty_model import DutyModel
from wrm_cli.planning.fleet import Ints
from wrm_cli.planning.greedy import thrifty
from wrm_cli.planning.question import Question
from wrm_cli.planning.quotas import Quota, halves
from wrm_cli.planning.relaxation import Bound, Prices, Relaxation
from wrm_cli.planning.roster import Roster
from wrm_cli.planning.solvers.model import Limits, SolverError
from wrm_cli.planning.solvers.session import Session

_MAX_DUTIES = 12_000_000
"""Pricing more would take over about 1.5 GB."""
_KEPT_DUTIES = 50_000
_MAX_SPLITS = 4


@dataclass(frozen=True)
class Effort:
    """Limits on one solver run. Unlike time limits, they give the same answer on every run."""

    variables: int
    nodes: int
    cuts: bool

    @classmethod
    def at(cls, level: int, kinds: int) -> "Effort":
        """A quick look at the best duties, then ever longer runs, each with a better cutoff.

        Cuts mostly cost more than they save here, but they are a second chance for a hard case.
        """
        few = max(200, 4 * kinds)
        if level == 0:
            return cls(few, 50, cuts=False)
        growth = min(level, 9) - 1
        return cls(20 * few * 3**growth, 300 * 5**growth, cuts=level % 3 == 0)


@dataclass(frozen=True)
class Attempt:
    roster: Roster | None = None
    bound: float = -inf
    final: bool = False
    """More effort would change nothing."""


class Case:
    """It is priced ever more finely, then solved with ever more effort, until its bound will do.

    The bound speaks only of plans no worse than the best one known: the duties that no such plan
    can use are dropped for good.
    """

    def __init__(self, question: Question, bound: float) -> None:
        self.question = question
        self.bound = question.round_up(bound)
        self.prices: Prices | None = None
        self.level = 0
        self.abandoned = False
        self.halves: list[Case] = []
        """If there are any, they take its place."""
        self._heats = self._splits = 0
        self._best: tuple[float, Prices] | None = None
        self._duties: Duties | None = None

    @property
    def priced(self) -> bool:
        return self._heats == len(HEATS)

    def price(self, session: Session, neighbour: Prices | None, known: float) -> None:
        """Raise the bound with the next finer smoothing. `known` is the best plan's value."""
        question = self.question
        if Duties.count(question.fleet, question.periods) > _MAX_DUTIES:
            session.note("some containment periods are too large to search; use longer periods")
            self.abandoned = session.cut_short = True
            return
        duties = self._candidates()
        if not duties.sizes.all():
            self.bound = inf  # A required resource cannot work this early.
            return
        relaxation, ascent = Relaxation(question, duties), Ascent(question)
        start = self.prices or ascent.start(neighbour)
        # Rough prices can come from a sample of a large case: the bound is still taken over all.
        sampled = self._heats == 0 and len(duties) > 3 * _KEPT_DUTIES
        rough = Relaxation(question, duties.sample(_KEPT_DUTIES)) if sampled else relaxation
        heat, enough = HEATS[self._heats], known + abs(known) * sampled
        self.prices = ascent.climb(rough, start, heat, enough, session.check)
        self._heats += 1
        bound = relaxation.bound(self.prices)
        if self._best is None or bound.value > self._best[0]:
            self._best = bound.value, bound.prices
        self.raise_bound(bound.value)
        useful = bound.regret <= max(0, known + tolerance(known) - bound.value)
        if useful.sum() <= _KEPT_DUTIES:
            self._duties = duties.only(useful)
        if (
            self.priced
            and question.cost_weight
            and self._splits < _MAX_SPLITS
            and self.bound < known
        ):
            shares = relaxation.shares(self.prices, HEATS[self._heats - 1] * ascent.unit)
            self.halves = [self._half(quotas) for quotas in halves(question.quotas, duties, shares)]

    def _half(self, quotas: tuple[Quota, ...]) -> "Case":
        assert self.prices is not None
        half = Case(replace(self.question, quotas=quotas), self.bound)
        before = zip(self.question.quotas, self.prices.quotas, strict=True)
        known = {(quota.group, quota.per_shift): price for quota, price in before}
        start = np.array([known.get((quota.group, quota.per_shift), 0.0) for quota in quotas])
        half.prices, half._duties = replace(self.prices, quotas=start), self._duties
        half._splits = self._splits + 1
        return half

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, self.question.round_up(bound))

    def shortlist(self, cutoff: float, size: int) -> tuple[Duties, Ints, float]:
        """The most promising duties, who must work or wait, and a bound on the plans left out."""
        duties, bound = self._regrets()
        room = max(0, cutoff - bound.value)
        verdict = np.sign(bound.worth).astype(np.int64) * (np.abs(bound.worth) > room)
        shortlist, least_left_out = duties.shortlist(bound.regret, room, size)
        return shortlist, verdict, bound.value + least_left_out

    def rounded(self) -> Roster | None:
        """For a case too large to solve quickly, a plan made from its price of line alone."""
        question = self.question
        large = Duties.count(question.fleet, question.periods) > _KEPT_DUTIES
        wanted = large and question.cost_weight and not question.fleet.required.any()
        if not (wanted and self._heats == 1 and self.prices and not self._splits):
            return None
        roster = thrifty(question, self.prices.line)
        return roster if roster and question.allows(roster.shortfall, roster.line) else None

    def attempt(self, session: Session, effort: Effort, limit: float, gap: float) -> Attempt:
        """Look for a plan below the limit. Changes nothing, so several may run side by side."""
        question, cutoff = self.question, self.question.cutoff(limit)
        duties, verdict, left_out = self.shortlist(cutoff, effort.variables)
        limits = Limits(cutoff=cutoff, nodes=effort.nodes, gap=gap, cuts=effort.cuts)
        for margin in (0, 1e-7, 1e-6):
            program = DutyModel(_with_margin(question, margin), duties, verdict)
            program.model.minimise(*program.objective())
            answer = session.solve(program.model, limits)
            bound = min(left_out, limit, inf if answer.finished else answer.bound)
            final = answer.finished and left_out == inf
            if answer.values is None:
                return Attempt(None, bound, final)
            roster = program.roster(answer)
            if question.allows(roster.shortfall, roster.line):
                value = question.value(roster.cost, roster.shortfall, roster.line)
                return Attempt(roster, min(bound, value), final)
        raise SolverError("its solution does not meet the model")

    def _candidates(self) -> Duties:
        return self.question.duties() if self._duties is None else self._duties

    def _regrets(self) -> tuple[Duties, Bound]:
        assert self._best is not None
        duties = self._candidates()
        return duties, Relaxation(self.question, duties).bound(self._best[1])


def _with_margin(question: Question, margin: float) -> Question:
    """Ask for a little more line, for a solver whose tolerance let it build too little."""
    if question.min_line is None or not margin:
        return question
    return replace(question, min_line=question.min_line + margin * float(question.fleet.reach[-1]))
