"""Rounds dual prices to a plan: each resource in turn takes its best duty, given the others'.

At first the prices guide that choice, and move against any shortage or crowding that is left: an
augmented Lagrangian. Then each resource goes by what it really adds. Last, the price of line is
moved until just enough is built. On large fires this comes within about 0.2% of the bound.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from wrm_cli.planning.bounds.lagrangian import Prices
from wrm_cli.planning.duties.interface import Duty, Floats, Ints
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.subproblem import Subproblem

_ROUNDS = (6, 3, 3)
"""Guided sweeps before each exact one. Later rounds are only for a group that is still short."""
_FIRST_PUSH, _GROWTH = 0.05, 1.35
"""How hard a shortage pushes a price, as a share of a typical one, and its rise with each sweep."""
_MARKUPS = (0.01, 0.04, 0.15, 0.5, 0.99)
_HALVINGS = 4
_CLOSE_ENOUGH = 2e-4
"""Spare line worth less than this share of the plan is left."""


class LocalSearch:
    def __init__(
        self, subproblem: Subproblem, prices: Prices, unit: float, check: Callable[[], None]
    ) -> None:
        self._subproblem, self._check, self._unit = subproblem, check, unit
        self._fleet = fleet = subproblem.fleet
        self._line_price = prices.line + subproblem.line_weight
        self._places = prices.places.copy()
        order = np.lexsort((fleet.period_cost, -fleet.top_rate, ~fleet.required))
        self._kinds = np.repeat(order, fleet.count[order])
        """By resource, like the duties, rates and presence."""
        self._duties: list[Duty | None] = [None] * len(self._kinds)
        self._rate = fleet.rate[self._kinds, : subproblem.periods]
        self._present = np.zeros(self._rate.shape, dtype=bool)
        groups = fleet.group[self._kinds]
        self._members = [np.flatnonzero(groups == group) for group in range(len(fleet.groups))]
        self._chooser = cache(
            lambda k: fleet.chooser(k, subproblem.periods, subproblem.cost_weight)
        )
        priced = subproblem.max_shortfall is None and (
            subproblem.cost_weight or subproblem.line_weight
        )
        self._urgency = 1e3 * (self._line_price * self._rate.max(initial=0) + unit)
        """What it is worth to fill an empty place."""
        self._urgency = subproblem.shortfall_weight if priced else self._urgency

    def run(self) -> Roster | None:
        subproblem = self._subproblem
        for group in range(len(self._members)):
            self._staff(group)
        if subproblem.min_line is not None:
            self._fit_line(subproblem.min_line)
        roster = self._roster()
        required = self._fleet.required[roster.kinds] & roster.works.any(axis=1)
        return roster if required.sum() == self._fleet.required.sum() else None

    def _roster(self) -> Roster:
        return Roster(self._fleet, self._subproblem.periods, tuple(filter(None, self._duties)))

    def _staff(self, group: int) -> None:
        push, members = _FIRST_PUSH, self._members[group]
        for sweeps in _ROUNDS:
            for _ in range(sweeps):
                self._guided_sweep(group, push)
                push *= _GROWTH
            for member in members.tolist():
                adds, fills = self._contribution(member)
                self._take(member, self._best(member, self._line_price * adds + fills))
            if (self._present[members].sum(axis=0) >= self._subproblem.need[group]).all():
                return

    def _guided_sweep(self, group: int, push: float) -> None:
        members, places = self._members[group], self._places[group]
        need, most = self._subproblem.need[group], self._subproblem.most[group]
        slope = push * (np.abs(places).mean() + self._unit / 10)

        def price(working: Floats | Ints) -> Floats:
            short = np.clip(places + slope * (need - working), 0, self._urgency)
            return np.array(short + np.minimum(0, places + slope * (most - working)))

        working = self._present[members].sum(axis=0)
        for member in members.tolist():
            working -= self._present[member]
            value = self._line_price * self._rate[member] + price(working + 0.5)
            self._take(member, self._best(member, np.maximum(0, value)))
            working += self._present[member]
        places += (price(working) - places) / 2

    def _fit_line(self, target: float) -> None:
        """Buy or sell line at ever worse prices, for as long as there is too little or too much."""
        roster, price = self._roster(), self._line_price or self._unit / self._rate.mean()
        spare = roster.line - target
        negligible = _CLOSE_ENOUGH * (roster.cost + self._subproblem.constant) / price
        dear_first = np.argsort(-self._fleet.period_cost[self._kinds], kind="stable").tolist()
        for buying in (True, False) if self._subproblem.cost_weight else (True,):
            for markup in _MARKUPS:
                offer = price / (1 - markup) if buying else price * (1 - markup)
                for member in dear_first:
                    if spare < 0 if buying else spare > negligible:
                        spare += self._trade(member, price, offer, spare)

    def _trade(self, member: int, price: float, offer: float, spare: float) -> float:
        """Re-plan one resource with the new price in all periods or, if that goes too far, in the
        last of them. Returns the line gained."""
        adds, fills = self._contribution(member)
        periods, old = self._subproblem.periods, self._present[member].copy()
        best, gained, cost = self._duties[member], 0.0, self._cost(member, self._duties[member])
        low, high, since = 0, periods, 0
        for _ in range(_HALVINGS + 1):
            prices = np.where(np.arange(periods) < since, price, offer)
            duty = self._best(member, prices * adds + fills)
            change = (duty.presence(periods) if duty else 0.0) - old.astype(float)
            line, enough = float(change @ adds), spare + change @ adds >= 0
            dearer = self._cost(member, duty) - change @ fills
            if spare < 0:
                better = dearer < cost if spare + gained >= 0 else line > gained
                better &= enough or spare + gained < 0
            else:
                better = enough and dearer < cost
            if better and (change @ fills >= 0 or self._subproblem.max_shortfall is None):
                best, gained, cost = duty, line, dearer
            too_far = enough == (spare < 0)
            if not (too_far or since):
                break
            low, high = (since, high) if too_far else (low, since)
            since = (low + high + 1) // 2
        self._take(member, best)
        return gained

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
