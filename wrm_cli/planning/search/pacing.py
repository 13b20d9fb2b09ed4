"""Shares the work on large nodes, where pricing every one in turn would take all the time.

A node first borrows the prices of its nearest priced neighbour, which costs one evaluation and
rules most out. Climbs alternate with local search, so that the plan improves beside the bound.
Work is counted in climbs, not seconds, so it goes the same way on every machine.
"""

from collections.abc import Iterable
from math import inf, isfinite

from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.search.node import Node
from wrm_cli.planning.tuning import TREE


class Pacing:
    def __init__(self) -> None:
        self._climbs = 0
        self._next_rounding = 1
        self._lenders: dict[Node, tuple[Node, int]] = {}
        self._rounded: dict[int, int] = {}
        """By containment period, how finely it was priced when it was last rounded."""
        self._losses: dict[int, float] = {}
        """And how far above its bound that plan was."""
        self._rosters: dict[int, Roster] = {}
        """And the best that it has rounded to."""

    def is_spent(self, level: int) -> bool:
        """Whether other trees are to have their turn."""
        return bool(self._climbs >= TREE.first_climbs * 2**level)

    def should_borrow(self, node: Node, lender: Node | None) -> bool:
        if lender is None or node.prices is not None:
            return False
        before, self._lenders[node] = self._lenders.get(node), (lender, lender.climbs)
        return before != self._lenders[node]

    def after_climb(self, open_nodes: Iterable[Node]) -> Node | None:
        """The node to round to a plan now, if it is time for that."""
        self._climbs += 1
        open_nodes = list(open_nodes)
        fresh = (n for n in open_nodes if n.climbs > self._rounded.get(n.subproblem.periods, 0))
        node = min(fresh, key=self._promise, default=None)
        if node is None or self._climbs < self._next_rounding:
            return None
        waits = node.tuning.lent_climbs and not self._rounded and self._climbs < TREE.first_climbs
        waits = waits and node.size < TREE.quick_borrowing
        if waits and min(open_nodes, key=lambda other: other.bound).prices is None:
            return None  # A better period may yet be found, and rounding takes long.
        self._next_rounding = self._climbs + TREE.climbs_per_rounding
        self._rounded[node.subproblem.periods] = node.climbs
        return node

    def periods_to_try(self, node: Node) -> list[int]:
        """Its own, then ever later ones, beyond any just after it that have lacked line."""
        own = last = node.subproblem.periods
        for periods in sorted(self._losses):
            if self._losses[periods] == inf and last <= periods <= last + TREE.delays[-1]:
                last = periods
        later = [last + delay for delay in TREE.delays]
        return later if self._losses.get(own) == inf else [own, *later]

    def note(self, node: Node, roster: Roster) -> bool:
        """Remember how well a node rounded. Returns whether it built enough line."""
        value = node.subproblem.value_of(roster)
        enough = roster.line >= (node.subproblem.min_line or 0)
        self._losses[roster.periods] = max(0, value - node.bound) if enough else inf
        rival = self.rival(node)
        if node.subproblem.allows(roster.shortfall, roster.line) and (
            rival is None or value < node.subproblem.value_of(rival)
        ):
            self._rosters[roster.periods] = roster
        return enough

    def rival(self, node: Node) -> Roster | None:
        subproblem = node.subproblem
        return self._rosters.get(subproblem.periods) if subproblem.fleet.is_flexible else None

    def _promise(self, node: Node) -> float:
        """Periods next to one that rounded badly are likely to do so too."""
        periods = node.subproblem.periods
        near = [
            loss
            for other, loss in self._losses.items()
            if abs(other - periods) <= TREE.nearby_periods
        ]
        return node.bound + self._losses.get(periods, min(filter(isfinite, near), default=0)) / 2
