"""Nodes that compete for one best value, and the loop that shares the work among them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count, islice, takewhile
from math import inf
from typing import Protocol

from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.search.incumbent import tolerance
from wrm_cli.planning.search.node import Attempt, Budget, Node
from wrm_cli.planning.search.pacing import Pacing
from wrm_cli.planning.solvers.children import Halt
from wrm_cli.planning.solvers.model import SolverError
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import LOCAL, TREE


@dataclass(frozen=True, kw_only=True)
class Tree:
    nodes: list[Node]
    primal: Callable[[], float]
    """The value of the best plan so far. It never rises."""
    offer: Callable[[Roster], object]
    slack: Callable[[], float] = lambda: 0
    """An improvement this small is not worth looking for."""
    likely: int | None = None
    """The period of a plan that is already good. Its prices are the best to lend."""
    _pacing: Pacing = field(default_factory=Pacing)

    @property
    def bound(self) -> float:
        return min(self.primal(), min((node.bound for node in self.nodes), default=inf))

    @property
    def proved(self) -> bool:
        return self.bound >= self.primal() - tolerance(self.primal())

    @property
    def settled(self) -> bool:
        """Proved to be within the slack."""
        return self.bound >= self.primal() - max(tolerance(self.primal()), self.slack())

    @property
    def limit(self) -> float:
        """The search goes a little further than a proof needs, so rounding cannot undo one."""
        primal = self.primal()
        return primal - max(tolerance(primal), self.slack()) + tolerance(primal) / 2

    def open_nodes(self) -> list[Node]:
        limit = self.limit
        return [node for node in self.nodes if node.bound < limit and not node.abandoned]

    def ready(self, session: Session, level: int, report: Callable[[], None]) -> Iterator[Node]:
        """The nodes due for a solver run, lowest bound first, priced only as far as that needs."""
        taken: list[Node] = []
        while due := [c for c in self.open_nodes() if c.is_due(level) and c not in taken]:
            node = self._likeliest(due) or min(due, key=lambda node: node.bound)
            if node.priced:
                taken.append(node)
                yield node
            elif self._pacing.is_spent(level):
                return
            else:
                self._price(node, session)
                report()

    def _likeliest(self, nodes: list[Node]) -> Node | None:
        if self.likely is None or any(node.climbs for node in self.nodes):
            return None
        own = (node for node in nodes if node.subproblem.periods == self.likely)
        return next((node for node in own if node.tuning.lent_climbs), None)

    def _price(self, node: Node, session: Session) -> None:
        session.check()
        neighbour = self._nearest_priced(node)
        prices = neighbour.prices if neighbour else None
        if node.tuning.borrows and prices and self._pacing.should_borrow(node, neighbour):
            node.borrow(prices)
            return
        node.price(session, neighbour, self.primal())
        # Rough prices mislead a neighbour, so they are refined before any are lent.
        while 0 < node.climbs <= node.tuning.lent_climbs and node.bound < self.limit:
            node.price(session, neighbour, self.primal())
        if node.large and (promising := self._pacing.after_climb(self.open_nodes())):
            self._round(promising, session)
        if node.children:
            at = self.nodes.index(node)
            self.nodes[at : at + 1] = node.children

    def take(self, node: Node, attempt: Attempt) -> None:
        if attempt.roster is not None:
            self.offer(attempt.roster)
        node.raise_bound(attempt.bound)
        node.level += 1
        node.abandoned = attempt.final

    def _round(self, node: Node, session: Session) -> None:
        """Where whole duties cannot build enough line, they may in a slightly later period."""
        prices = node.prices
        assert prices is not None
        if self.likely and self.primal() <= node.bound * (1 + LOCAL.near_bound):
            return
        for periods in self._pacing.periods_to_try(node):
            alike = (n for n in (node, *self.open_nodes()) if n.subproblem.periods == periods)
            if (target := next(alike, None)) is None:
                continue
            roster = None
            for roster in target.rounded(session, prices, self._pacing.rival(target)):
                self.offer(roster)
            if roster is None or self._pacing.note(target, roster):
                return

    def _nearest_priced(self, node: Node) -> Node | None:
        priced, periods = [n for n in self.nodes if n.prices is not None], node.subproblem.periods
        return min(priced, key=lambda other: abs(other.subproblem.periods - periods), default=None)


class Goal(Protocol):
    def trees(self) -> Iterable[Tree]:
        """What is still to be optimised, in order of rank, given the best plan so far."""


def explore(
    goals: Callable[[], Iterable[Goal]],
    session: Session,
    report: Callable[[], None],
    goes_on: Callable[[int], bool] = lambda level: True,
) -> None:
    """Work until every tree is settled.

    All trees get one level of budget before any gets the next, so that a hard proof in one does
    not keep an easy gain in another waiting.
    """
    for level in takewhile(goes_on, count()):
        try:
            while jobs := list(islice(_due(goals(), session, level, report), TREE.width)):
                _run(jobs, session, report)
        finally:
            report()
        if not any(tree.open_nodes() for goal in goals() for tree in goal.trees()):
            return


def _due(
    goals: Iterable[Goal], session: Session, level: int, report: Callable[[], None]
) -> Iterator[tuple[Tree, Node]]:
    for goal in goals:
        for tree in goal.trees():
            busy = False
            for node in tree.ready(session, level, report):
                busy = True
                yield tree, node
            if busy:
                break


def _run(jobs: list[tuple[Tree, Node]], session: Session, report: Callable[[], None]) -> None:
    """A report may end the search, which then does not wait for the later runs."""
    session.check()
    runs = [partial(_attempt, node, tree.limit, tree.slack(), session) for tree, node in jobs]
    attempts = session.side_by_side(runs)
    for (tree, node), attempt in zip(jobs, attempts, strict=True):
        tree.take(node, attempt)
        report()


def _attempt(node: Node, limit: float, slack: float, session: Session) -> Attempt:
    budget = Budget.at(node.level, len(node.subproblem.fleet.kinds))
    try:
        return node.attempt(session, budget, limit, slack)
    except Halt:
        return Attempt()
    except SolverError as error:
        session.fail(error)
        return Attempt(final=True)
