"""Shares the work on large nodes, where pricing every one in turn would take all the time.

A node first borrows the prices of its nearest priced neighbour, which costs one evaluation and
rules most out. Climbs alternate with local search, so that the plan improves beside the bound.
Work is counted in climbs, not seconds, so it goes the same way on every machine.
"""

from collections.abc import Iterable

from wrm_cli.planning.search.node import Node

_CLIMBS_PER_ROUNDING = 3
_FIRST_ALLOWANCE = 4


class Pacing:
    def __init__(self) -> None:
        self._climbs = 0
        self._next_rounding = 1
        self._lenders: dict[Node, tuple[Node, int]] = {}
        self._rounded: dict[int, int] = {}
        """By containment period, how finely it was priced when it was last rounded."""

    def is_spent(self, level: int) -> bool:
        """Whether other trees are to have their turn."""
        return bool(self._climbs >= _FIRST_ALLOWANCE * 2**level)

    def should_borrow(self, node: Node, lender: Node | None) -> bool:
        if lender is None or node.prices is not None:
            return False
        before, self._lenders[node] = self._lenders.get(node), (lender, lender.coolings)
        return before != self._lenders[node]

    def after_climb(self, open_nodes: Iterable[Node]) -> Node | None:
        """The node to round to a plan now, if it is time for that."""
        self._climbs += 1
        fresh = (n for n in open_nodes if n.coolings > self._rounded.get(n.subproblem.periods, 0))
        node = min(fresh, key=lambda node: node.bound, default=None)
        if node is None or self._climbs < self._next_rounding:
            return None
        self._next_rounding = self._climbs + _CLIMBS_PER_ROUNDING
        self._rounded[node.subproblem.periods] = node.coolings
        return node
