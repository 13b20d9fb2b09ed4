"""A duty for each resource, and sweeps in which each takes its best, given the others'.

At first the prices guide that choice, and move against any shortage or crowding that is left: an
augmented Lagrangian. Then each resource goes by what it really adds.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from wrm_cli.planning.bounds.lagrangian import Prices
from wrm_cli.planning.duties.interface import Duty, Floats, Ints
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.tuning import LOCAL, Guidance


class Staffing:
    def __init__(
        self, subproblem: Subproblem, prices: Prices, unit: float, check: Callable[[], None]
    ) -> None:
        self._subproblem, self._check, self._unit = subproblem, check, unit
        self._fleet = fleet = subproblem.fleet
        self._line_price = prices.line + subproblem.line_weight
        self._staffing = prices.staffing.copy()
        order = np.lexsort((fleet.period_cost, -fleet.top_rate, ~fleet.required))
        self._kinds = np.repeat(order, fleet.count[order])
        """By resource, like the duties, rates and presence."""
        self._duties: list[Duty | None] = [None] * len(self._kinds)
        self._rate = fleet.rate[self._kinds, : subproblem.periods]
        self._present = np.zeros(self._rate.shape, dtype=bool)
        groups = fleet.group[self._kinds]
        self._members = [np.flatnonzero(groups == group) for group in range(len(fleet.groups))]
        fleet.speed_up(subproblem.periods)
        self._chooser = cache(
            lambda k: fleet.chooser(k, subproblem.periods, subproblem.cost_weight)
        )
        priced = subproblem.max_shortfall is None and (
            subproblem.cost_weight or subproblem.line_weight
        )
        self._urgency = 1e3 * (self._line_price * self._rate.max(initial=0) + unit)
        """What it is worth to fill an empty place."""
        self._urgency = subproblem.shortfall_weight if priced else self._urgency
        self._breakouts = 0 if priced else LOCAL.breakouts

    def _adopt(self, roster: Roster) -> None:
        self._restore([None] * len(self._kinds))
        free = {
            kind: np.flatnonzero(self._kinds == kind).tolist() for kind in roster.kinds.tolist()
        }
        for duty in roster.duties:
            self._take(free[duty.kind].pop(), duty)

    def _restore(self, duties: Sequence[Duty | None], members: Ints | None = None) -> None:
        for member in range(len(duties)) if members is None else members.tolist():
            self._take(member, duties[member])

    def _worth(self, price: float) -> Floats:
        """Of line in each period."""
        return np.maximum(0, self._subproblem.line_worth(price))

    def _empty(self, group: int) -> Ints:
        working = self._present[self._members[group]].sum(axis=0)
        return np.array(np.maximum(0, self._subproblem.need[group] - working))

    def _missing(self, group: int) -> int:
        return int(self._empty(group).sum())

    def _roster(self) -> Roster:
        return Roster(self._fleet, self._subproblem.periods, tuple(filter(None, self._duties)))

    def _staff(self, group: int, guidance: Guidance) -> None:
        members, weights = self._members[group], np.ones(self._subproblem.periods)
        rounds, push, growth = guidance
        for sweeps in rounds:
            for _ in range(sweeps):
                self._guided_sweep(group, push)
                push *= growth
            self._exact_sweep(group, weights)
            if not self._missing(group):
                return
        # Whoever could fill a place may have to leave another, which somebody else can fill.
        best, least = self._duties.copy(), self._missing(group)
        for _ in range(self._breakouts):
            weights += self._empty(group) > 0
            self._exact_sweep(group, weights)
            if self._missing(group) < least:
                best, least = self._duties.copy(), self._missing(group)
            if not least:
                return
        self._restore(best, members)

    def _exact_sweep(self, group: int, weights: Floats) -> None:
        worth = self._worth(self._line_price)
        for member in self._members[group].tolist():
            adds, fills = self._contribution(member)
            self._take(member, self._best(member, worth * adds + weights * fills))

    def _guided_sweep(self, group: int, push: float) -> None:
        members, places = self._members[group], self._staffing[group]
        need, most = self._subproblem.need[group], self._subproblem.most[group]
        slope = push * (np.abs(places).mean() + self._unit / 10)

        def price(working: Floats | Ints) -> Floats:
            short = np.clip(places + slope * (need - working), 0, self._urgency)
            return np.array(short + np.minimum(0, places + slope * (most - working)))

        working, worth = self._present[members].sum(axis=0), self._worth(self._line_price)
        for member in members.tolist():
            working -= self._present[member]
            value = worth * self._rate[member] + price(working + 0.5)
            self._take(member, self._best(member, np.maximum(0, value)))
            working += self._present[member]
        places += (price(working) - places) / 2

    def _contribution(self, member: int) -> tuple[Floats, Floats]:
        """By period, the line that its presence would add, and the worth of a place it fills."""
        group = self._fleet.group[self._kinds[member]]
        need, most = self._subproblem.need[group], self._subproblem.most[group]
        others = self._members[group][self._members[group] != member]
        there, adds = self._present[others], self._rate[member] * (most > 0)
        count = there.sum(axis=0)
        if (full := np.flatnonzero((count >= most) & (most > 0))).size:
            ranked = -np.sort(-(self._rate[others] * there)[:, full], axis=0)
            adds[full] = np.maximum(0, adds[full] - ranked[most[full] - 1, np.arange(len(full))])
        return adds, self._urgency * (count < need)

    def _cost(self, member: int, duty: Duty | None) -> float:
        cost = self._fleet.cost(duty) if duty else self._fleet.idle_cost[self._kinds[member]]
        return float(self._subproblem.cost_weight * cost)

    def _best(self, member: int, value: Floats) -> Duty | None:
        self._check()
        duty: Duty | None = self._chooser(int(self._kinds[member]))(value)
        return duty

    def _take(self, member: int, duty: Duty | None) -> None:
        self._duties[member] = duty
        self._present[member] = duty.presence(self._subproblem.periods) if duty else False
