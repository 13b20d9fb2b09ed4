"""What is proved of the best plan: a tree for each measure that it is ranked by, in turn."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import inf

from wrm_cli.planning.province.crews import Crew
from wrm_cli.planning.province.network import Network, kinds_of, network_of
from wrm_cli.planning.province.outcome import Measure, Outcome, Ranking
from wrm_cli.planning.province.relaxation import Goal
from wrm_cli.planning.province.tours import Tour
from wrm_cli.planning.province.tree import Tree
from wrm_cli.planning.search.base import Status, share
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import PROVINCE


class Proof:
    def __init__(
        self,
        ranking: Ranking,
        crews: Sequence[Crew],
        session: Session,
        offer: Callable[[Iterable[tuple[int, Tour]], bool], None],
    ) -> None:
        self._ranking, self._crews, self._session, self._offer = ranking, crews, session, offer
        self._trees: dict[tuple[float, ...], Tree] = {}
        """By the values of the measures that are held."""
        self._network: Network | None = None
        self._prepared = False

    @property
    def size(self) -> int:
        return len(self._network) if self._network else 0

    def prepare(self) -> bool:
        """False if the province is too large for a bound."""
        if not self._prepared:
            kinds, check = kinds_of(self._crews), self._session.check
            exact = network_of(kinds, True, PROVINCE.exact_arcs, check)
            self._network = exact or network_of(kinds, False, PROVINCE.most_arcs, check)
            self._prepared = True
        return self._network is not None

    def unproved(self, best: Outcome) -> dict[Measure, Tree | None]:
        """In order of rank. Until it is prepared, there are no trees."""
        fires, measures = best.fires, self._ranking.measures(best)
        values = [measure.of(best) for measure in measures]
        if best.idle:  # Then any plan at all is better.
            measures, values = measures[:1], [len(fires) + 1]
        left = {}
        for rank, (measure, value) in enumerate(zip(measures, values, strict=True)):
            if not (fires and self._crews and (value or measure.line)):
                continue
            if (key := tuple(values[:rank])) not in self._trees and self._network:
                goal = Goal(measure, list(zip(measures, key, strict=False)))
                self._trees[key] = Tree(fires, self._network, goal, self._session, self._offer)
            if tree := self._trees.get(key):
                tree.value = value
            if tree is None or tree.bound < value:
                left[measure] = tree
        return left

    def stated(self, status: Status, best: Outcome, wanted: float) -> Status:
        ranking, left = self._ranking, self.unproved(best)
        first = next((measure for measure in left if not measure.is_count), None)
        gap = 0.0
        if any(measure.too_late is not None for measure in left):
            gap = inf
        elif first and (tree := left[first]):
            gap = share(tree.value - max(tree.bound, -inf if first.line else 0), abs(tree.value))
        elif first:
            gap = inf
        counted = not any(measure.is_count for measure in left)
        return replace(
            status,
            gap=gap,
            proved=not left,
            settled=counted and bool(wanted) and gap <= wanted,
            shortfall_proved=counted,
            containment_impossible=any(
                measure.of(best) and not left.keys() & ranking.containment[: number + 1]
                for number, measure in enumerate(ranking.containment)
            )
            and not best.idle,
        )
