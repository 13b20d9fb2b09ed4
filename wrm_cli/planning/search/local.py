"""Rounds dual prices to a plan: each resource in turn takes its best duty, given the others'.

At first the prices guide that choice, and move against any shortage or crowding that is left: an
augmented Lagrangian. Then each resource goes by what it really adds. Last, the price of line is
moved until just enough is built. On large fires this comes within about 0.2% of the bound.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from wrm_cli.planning.bounds.lagrangian import Prices
from wrm_cli.planning.duties.interface import Duty, Floats, Ints
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.branching import candidates
from wrm_cli.planning.program.subproblem import Subproblem
from wrm_cli.planning.tuning import LOCAL


class LocalSearch:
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

    def run(self, bound: float) -> Iterator[Roster]:
        """If the plan falls well short of the bound, the dear groups are planned many times."""
        subproblem = self._subproblem
        for group in range(len(self._members)):
            self._staff(group, LOCAL.first_push)
        for group in {total.group: None for total in candidates(self._fleet)}:
            self._try_again(group, bound + LOCAL.near_bound * abs(bound))
        if subproblem.min_line is not None:
            least, spare = self._merit(self._line_price)
            if spare * self._line_price > LOCAL.near_bound * abs(least):
                yield from self._if_whole()  # Its line closes sooner, which may be the better use.
            self._fit_line(subproblem.min_line)
        yield from self._if_whole()

    def _if_whole(self) -> Iterator[Roster]:
        roster, required = self._roster(), self._fleet.required
        if (required[roster.kinds] & roster.works.any(axis=1)).sum() == required.sum():
            yield roster

    def repair(self, roster: Roster) -> Roster:
        """Plan again those groups that it leaves short of what they need, if that helps."""
        free = {
            kind: np.flatnonzero(self._kinds == kind).tolist() for kind in roster.kinds.tolist()
        }
        for duty in roster.duties:
            self._take(free[duty.kind].pop(), duty)
        for group, members in enumerate(self._members):
            before = {member: self._duties[member] for member in members.tolist()}
            if missing := self._missing(group):
                self._staff(group, LOCAL.repair_push)
            if missing < self._missing(group):
                for member, old in before.items():
                    self._take(member, old)
        return self._roster()

    def _try_again(self, group: int, enough: float) -> None:
        """Shifts of one length tile a day only by luck. The price of line follows the need."""
        members, prices = self._members[group].tolist(), self._staffing[group].copy()
        price, repeats = self._line_price, 0
        least, spare = self._merit(price)
        best = [self._duties[member] for member in members]
        for number in range(min(LOCAL.retries, LOCAL.most_replanned // len(members))):
            if least <= enough or repeats == LOCAL.repeats:
                break
            own = (self._rate[members] * self._present[members]).sum()
            self._line_price *= 1 - np.clip(spare / 2 / (own or 1), -0.1, 0.1)
            self._staffing[group] = self._staffing[group] if number % 2 else prices
            self._staff(group, LOCAL.retry_pushes[number % len(LOCAL.retry_pushes)])
            merit, spare = self._merit(price)
            repeats += merit == least
            if merit < least:
                least, best, repeats = merit, [self._duties[member] for member in members], 0
        self._line_price = price
        for member, duty in zip(members, best, strict=True):
            self._take(member, duty)

    def _merit(self, price: float) -> tuple[float, float]:
        """About the value once the line is made to fit, and the line to spare until then."""
        subproblem, roster = self._subproblem, self._roster()
        spare = 0 if subproblem.min_line is None else roster.line - subproblem.min_line
        value = subproblem.value(roster.cost, subproblem.floor, roster.line)
        if savings := subproblem.savings:
            value, price = value - savings.of(roster.lines), float(self._worth(price)[-1])
        missing = max(0, roster.shortfall - (subproblem.max_shortfall or subproblem.floor))
        return value + self._urgency * missing - price * spare * (0.5 if spare > 0 else 1.4), spare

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

    def _staff(self, group: int, push: float) -> None:
        members, weights = self._members[group], np.ones(self._subproblem.periods)
        for sweeps in LOCAL.guided_sweeps:
            for _ in range(sweeps):
                self._guided_sweep(group, push)
                push *= LOCAL.push_growth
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
        for member in members.tolist():
            self._take(member, best[member])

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

    def _fit_line(self, target: float) -> None:
        """Buy or sell line at ever worse prices, for as long as there is too little or too much."""
        roster, price = self._roster(), self._line_price or self._unit / self._rate.mean()
        spare = roster.line - target
        negligible = LOCAL.negligible_line * (roster.cost + self._subproblem.constant) / price
        dear_first = np.argsort(-self._fleet.period_cost[self._kinds], kind="stable").tolist()
        for buying in (True, False) if self._subproblem.cost_weight else (True,):
            for markup in LOCAL.markups:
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
        saves = adds * self._worth(self._subproblem.first_saving)
        low, high, since = 0, periods, 0
        for _ in range(LOCAL.halvings + 1):
            prices = np.where(np.arange(periods) < since, self._worth(price), self._worth(offer))
            duty = self._best(member, prices * adds + fills)
            change = (duty.presence(periods) if duty else 0.0) - old.astype(float)
            line, enough = float(change @ adds), spare + change @ adds >= 0
            dearer = self._cost(member, duty) - change @ (fills + saves)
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
