"""Rounds dual prices to a plan, with no solver. On large fires it comes within about 0.5%.

Each group is staffed at those prices. Then the price of line is moved until just enough is built.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wrm_cli.planning.duties.interface import Duty
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.program.branching import candidates
from wrm_cli.planning.search.staffing import Staffing
from wrm_cli.planning.tuning import LOCAL


class LocalSearch(Staffing):
    def run(self, bound: float, rival: Roster | None = None) -> Iterator[Roster]:
        """If the plan falls well short of the bound, the dear groups are planned many times.

        A `rival` from an earlier run then takes over whichever groups this one plans better.
        """
        subproblem = self._subproblem
        for group, prices in enumerate(self._staffing):
            crowded = self._fleet.is_flexible and np.median(prices) < -self._unit / 10
            self._staff(group, LOCAL.gentle if crowded else LOCAL.first)
        near = LOCAL.near_bound / (1 if rival is None else 2)
        for group in {total.group: None for total in candidates(self._fleet)}:
            self._try_again(group, bound + near * abs(bound))
        staffed = self._duties.copy()
        if subproblem.min_line is not None:
            least, spare = self._merit(self._line_price)
            if spare * self._line_price > LOCAL.near_bound * abs(least):
                yield from self._if_whole()  # Its line closes sooner, which may be the better use.
            self._fit_line(subproblem.min_line)
            if self._fleet.is_flexible and subproblem.cost_weight:
                self._drop_shifts(subproblem.min_line, bound + LOCAL.near_bound / 2 * abs(bound))
                if rival is not None:
                    self._cross(rival, staffed, subproblem.min_line)
        yield from self._if_whole()

    def _if_whole(self) -> Iterator[Roster]:
        roster, required = self._roster(), self._fleet.required
        if (required[roster.kinds] & roster.works.any(axis=1)).sum() == required.sum():
            yield roster

    def repair(self, roster: Roster) -> Roster:
        """Plan again those groups that it leaves short of what they need, if that helps."""
        self._adopt(roster)
        for group, members in enumerate(self._members):
            before = self._duties.copy()
            if missing := self._missing(group):
                self._staff(group, LOCAL.first._replace(push=LOCAL.repair_push))
            if missing < self._missing(group):
                self._restore(before, members)
        return self._roster()

    def _cross(self, rival: Roster, staffed: list[Duty | None], target: float) -> None:
        own, least = self._duties.copy(), self._rank()
        self._adopt(rival)
        for members in self._members:
            if members.size and members[0] not in self._dear:
                before, merit = self._duties.copy(), self._merit(self._line_price)[0]
                self._restore(staffed, members)
                if self._merit(self._line_price)[0] > merit:
                    self._restore(before, members)
        self._fit_line(target)
        if self._rank() > least:
            self._restore(own)

    def _try_again(self, group: int, enough: float) -> None:
        """Shifts of one length tile a day only by luck. The price of line follows the need."""
        members, prices = self._members[group], self._staffing[group].copy()
        price, repeats = self._line_price, 0
        least, spare = self._merit(price)
        best = self._duties.copy()
        for number in range(min(LOCAL.retries, LOCAL.most_replanned // len(members))):
            if least <= enough or repeats == LOCAL.repeats:
                break
            own = (self._rate[members] * self._present[members]).sum()
            self._line_price *= 1 - np.clip(spare / 2 / (own or 1), -0.1, 0.1)
            self._staffing[group] = self._staffing[group] if number % 2 else prices
            push = LOCAL.retry_pushes[number % len(LOCAL.retry_pushes)]
            self._staff(group, LOCAL.first._replace(push=push))
            merit, spare = self._merit(price)
            repeats += merit == least
            if merit < least:
                least, best, repeats = merit, self._duties.copy(), 0
        self._line_price = price
        self._restore(best, members)

    def _merit(self, price: float) -> tuple[float, float]:
        """About the value once the line is made to fit, and the line to spare until then."""
        subproblem, roster = self._subproblem, self._roster()
        spare = 0 if subproblem.min_line is None else roster.line - subproblem.min_line
        value = subproblem.value(roster.cost, subproblem.floor, roster.line)
        if savings := subproblem.savings:
            value, price = value - savings.of(roster.lines), float(self._worth(price)[-1])
        missing = max(0, roster.shortfall - (subproblem.max_shortfall or subproblem.floor))
        return value + self._urgency * missing - price * spare * (0.5 if spare > 0 else 1.4), spare

    def _drop_shifts(self, target: float, enough: float) -> None:
        """A dear resource gives up its last shift, if others can make up its line for less."""
        least = self._rank()
        for _ in range(LOCAL.drops):
            flying = [(m, duty) for m in self._dear if (duty := self._duties[m])]
            shifts = sum(len(duty.shifts) for _, duty in flying)
            if least <= (False, enough) or not 0 < shifts <= LOCAL.few_shifts:
                return
            before = self._duties.copy()
            member, duty = max(flying, key=lambda pair: self._cost(*pair))
            self._take(member, duty.until(duty.shifts[-2][1]) if duty.shifts[1:] else None)
            self._fit_line(target, but=member)
            self._fit_line(target)
            if (rank := self._rank()) >= least:
                self._restore(before)
                return
            least = rank

    def _rank(self) -> tuple[bool, float]:
        """Less is better."""
        roster, subproblem = self._roster(), self._subproblem
        return not subproblem.allows(roster.shortfall, roster.line), subproblem.value_of(roster)

    def _fit_line(self, target: float, but: int = -1) -> None:
        """Buy or sell line at ever worse prices, for as long as there is too little or too much."""
        roster, price = self._roster(), self._line_price or self._unit / self._rate.mean()
        spare = roster.line - target
        negligible = LOCAL.negligible_line * (roster.cost + self._subproblem.constant) / price
        dear_first = np.argsort(-self._fleet.period_cost[self._kinds], kind="stable").tolist()
        for buying in (True, False) if self._subproblem.cost_weight else (True,):
            for markup in LOCAL.markups:
                offer = price / (1 - markup) if buying else price * (1 - markup)
                for member in dear_first:
                    if member != but and (spare < 0 if buying else spare > negligible):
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

    @cached_property
    def _dear(self) -> list[int]:
        """Those of the dear groups that may be left idle."""
        dear = np.isin(self._fleet.group, [total.group for total in candidates(self._fleet)])
        return list(np.flatnonzero((dear & ~self._fleet.required)[self._kinds]).tolist())
