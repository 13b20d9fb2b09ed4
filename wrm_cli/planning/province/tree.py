"""Branch and bound on the fires' containment periods, for one goal."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from math import ceil, inf

import numpy as np

from wrm_cli.planning.bounds.lbfgs import maximise
from wrm_cli.planning.duties.interface import Bools, Floats
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.network import Network
from wrm_cli.planning.province.program import Program
from wrm_cli.planning.province.relaxation import Goal, Relaxation
from wrm_cli.planning.province.tours import Tour
from wrm_cli.planning.search.incumbent import tolerance
from wrm_cli.planning.solvers.model import Answer, Limits
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import PROVINCE, TREE

_SHARP = 1e-7


@dataclass(eq=False)
class Node:
    network: Network
    allowed: Bools
    """By fire and containment period."""
    prices: Floats | None = None
    bound: float = -inf
    climbs: int = 0
    solves: int = 0
    priced: float = -inf
    """The bound at its prices, to which the detours of its arcs add."""
    detours: Floats | None = None
    shares: Floats | None = None

    @property
    def is_fixed(self) -> bool:
        return bool(self.allowed.sum(axis=1).max() == 1)

    @property
    def is_priced(self) -> bool:
        return self.climbs == len(PROVINCE.softness)

    @property
    def is_tiny(self) -> bool:
        return len(self.network) <= PROVINCE.tiny_arcs

    @property
    def is_due(self) -> bool:
        """For a solver run, and not for branching."""
        return self.is_fixed or (len(self.network) <= PROVINCE.small_arcs and not self.solves)


class Tree:
    def __init__(
        self,
        fires: Fires,
        network: Network,
        goal: Goal,
        session: Session,
        offer: Callable[[Iterable[tuple[int, Tour]], bool], None],
    ) -> None:
        """It offers tours by resource, and says whether they surely keep the rules."""
        self._fires, self._session, self._offer = fires, session, offer
        allowed = np.ones((len(fires), fires.periods + 1), dtype=bool)
        for measure, value in goal.held:
            if measure.too_late is not None and not value:
                allowed &= ~measure.too_late
        self.goal = Goal(goal.measure, [(m, v) for m, v in goal.held if v or m.too_late is None])
        self.value = inf
        """The incumbent's."""
        self._open, self._stuck = [Node(network, allowed)], inf
        self._dived: set[bytes] = set()
        self._root = replace(self._open[0])

    @property
    def bound(self) -> float:
        least = min([self._stuck, *(node.bound for node in self._open)])
        if least > self._cutoff:
            return self.value
        return ceil(least - 1e-6) if self.goal.measure.is_count and least > -inf else least

    @property
    def can_go_on(self) -> bool:
        return any(node.bound <= self._cutoff for node in self._open)

    @property
    def _cutoff(self) -> float:
        """A better plan has no more than this."""
        return self.value - (1 - 1e-4 if self.goal.measure.is_count else tolerance(self.value))

    def step(self) -> None:
        """One piece of work on the node with the lowest bound. Solver runs go two at a time."""
        self._open = [node for node in self._open if node.bound <= self._cutoff]
        node, *others = sorted(self._open, key=lambda node: node.bound)[: TREE.width]
        if not node.is_priced:
            is_root = node.prices is None or node.prices is self._root.prices
            self._climb(node)
            self._root.prices = node.prices if is_root else self._root.prices
        elif not node.is_due or not (others or node.is_fixed or node.is_tiny):
            self._branch(node)
        else:
            for other in others:
                while not other.is_priced and other.bound <= self._cutoff:
                    self._climb(other)
            self._solve([n for n in (node, *others) if n.bound <= self._cutoff and n.is_due])

    def dive(self, allowed: Bools) -> None:
        """For a better plan among these periods. It fixes one after another, and proves nothing."""
        node = replace(self._root, allowed=allowed & self._root.allowed)
        node.climbs = PROVINCE.warm_climbs
        self._climb(node)
        while node.bound <= self._cutoff and (free := node.allowed.sum(axis=1) > 1).any():
            assert node.shares is not None
            ends = np.arange(node.allowed.shape[1])
            shares = (node.shares + 1e-9) * node.allowed
            soonest = np.argsort(np.where(free, shares @ ends, inf))[: 1 + free.sum() // 4]
            node.allowed = node.allowed.copy()
            node.allowed[soonest] = ends == shares[soonest].argmax(axis=1)[:, None]
            node.climbs = PROVINCE.warm_climbs + 1
            self._climb(node)
        while not node.is_priced and node.bound <= self._cutoff:
            self._climb(node)
        if node.bound <= self._cutoff and node.allowed.tobytes() not in self._dived:
            self._dived.add(node.allowed.tobytes())
            self._solve([node], proving=False)

    def _climb(self, node: Node) -> None:
        fires, network = self._fires, node.network
        relaxation = Relaxation(fires, network, self.goal, node.allowed)
        if not relaxation.allowed.any(axis=1).all():
            node.bound = inf
            return
        softness, unit = PROVINCE.softness[node.climbs], relaxation.unit

        def surface(prices: Floats) -> tuple[float, Floats]:
            self._session.check()
            return relaxation.read(prices, softness)[:2]

        prices = np.zeros(relaxation.size) if node.prices is None else node.prices
        enough = self._cutoff / unit + 1e-6
        if node.prices is None:  # Free line already shows what no plan can avoid.
            node.bound = relaxation.read(prices, _SHARP).bound * unit
            if node.bound > self._cutoff:
                return
        node.prices = maximise(surface, prices, softness, enough, PROVINCE.evaluations)
        soft = relaxation.read(node.prices, softness)
        node.shares = soft.shares
        sharp = relaxation.read(node.prices, _SHARP)
        node.priced, node.climbs = sharp.bound * unit, node.climbs + 1
        node.bound = max(node.bound, node.priced)
        # A finer climb wins back about what the softness took. It is left out if that is no use.
        hope = 2 * node.priced - soft.bound * unit
        if node.climbs > PROVINCE.warm_climbs + 1 and hope < self._cutoff and not node.is_fixed:
            node.climbs = len(PROVINCE.softness)
        if (room := self._cutoff - node.priced + 1e-6 * unit) > 0:
            detours = network.detours(sharp.costs)[1] * unit
            node.allowed = relaxation.allowed & (sharp.ends * unit <= room)
            node.network, node.detours = _within(network, detours, room)

    def _branch(self, node: Node) -> None:
        """Halves the periods of the fire whose period is most in doubt, by what that costs."""
        assert node.shares is not None
        fires, ends = self._fires, np.arange(self._fires.periods + 1)
        shares = (node.shares + 1e-9) * node.allowed
        shares /= shares.sum(axis=1, keepdims=True)
        mean = shares @ ends
        doubt = (shares * np.abs(ends - mean[:, None])).sum(axis=1)
        stakes = np.sqrt(1 + fires.loss.max(axis=1) + fires.saves[:, 0])
        fire = int(np.where(node.allowed.sum(axis=1) > 1, doubt * stakes, -1).argmax())
        own = ends[node.allowed[fire]]
        early = ends <= np.clip(mean[fire], own[0], own[-1] - 1)
        self._open.remove(node)
        for side in (early, ~early):
            allowed = node.allowed.copy()
            allowed[fire] &= side
            self._open.append(replace(node, allowed=allowed, climbs=PROVINCE.warm_climbs, solves=0))

    def _solve(self, nodes: list[Node], proving: bool = True) -> None:
        attempts = [partial(self._attempt, node, proving) for node in nodes]
        found = list(self._session.side_by_side(attempts))
        for node, (program, answer, left_out) in zip(nodes, found, strict=True):
            least = inf if answer.finished else answer.bound
            if answer.values is not None:
                self._offer(program.tours(answer), node.network.exact)
                exact = self.goal.measure.is_count or not answer.finished
                least = min(least, program.value(answer) + (0 if exact else 1e-7 * abs(self.value)))
            node.bound, node.solves = max(node.bound, min(least, left_out)), node.solves + 1
            if (
                proving
                and node.is_fixed
                and answer.finished
                and least <= min(left_out, self._cutoff)
            ):
                # Its best solution breaks a rule that this network leaves out.
                self._stuck = min(self._stuck, node.bound)
                self._open.remove(node)

    def _attempt(self, node: Node, proving: bool) -> tuple[Program, Answer, float]:
        """On the arcs with the least detours. Also gives a bound on the plans with any other."""
        assert node.detours is not None
        size = PROVINCE.program_arcs * 2**node.solves
        nodes = PROVINCE.program_nodes * 8**node.solves
        if not node.is_fixed:
            size, nodes = len(node.network), PROVINCE.small_nodes
        ranked = np.sort(node.detours)
        limit = ranked[min(size, len(ranked)) - 1] + 1e-9
        network, _ = _within(node.network, node.detours, limit)
        program = Program(self._fires, network, self.goal, node.allowed)
        limits = Limits(
            cutoff=self._cutoff, nodes=nodes, cuts=node.is_fixed, heuristics=not proving
        )
        left_out = node.priced + ranked[ranked > limit].min(initial=inf)
        return program, self._session.solve(program.model, limits), left_out


def _within(network: Network, detours: Floats, limit: float) -> tuple[Network, Floats]:
    """Rounding may cut a path at the very limit, and what is left of it goes too."""
    keep = network.detours(np.where(detours <= limit, 0, inf))[1] < inf
    return (network, detours) if keep.all() else (network.only(keep), detours[keep])
