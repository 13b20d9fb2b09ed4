"""The duty formulation: one subproblem as an integer program."""

from collections import defaultdict

import numpy as np

from wrm_cli.planning.duties.interface import Duties, Ints, Variables
from wrm_cli.planning.duties.roster import Roster
from wrm_cli.planning.duties.rounding import steps_to
from wrm_cli.planning.program.subproblem import Savings, Subproblem
from wrm_cli.planning.solvers.model import Answer, Model, Terms, times


class DutyModel:
    def __init__(
        self,
        subproblem: Subproblem,
        duties: Duties,
        fixing: Ints | None = None,
        listed: bool = False,
    ) -> None:
        """`fixing`, by kind and period, is 1 where all present work and -1 where none do."""
        self.subproblem, self.fleet, self.model = subproblem, subproblem.fleet, Model()
        self.kinds = duties.add_to(self.model, listed)
        self._fixing = np.zeros(self.fleet.rate.shape, dtype=int) if fixing is None else fixing
        self._line: Terms = []
        self._lines: dict[int, Terms] = defaultdict(list)
        """The same, by period."""
        self._missing: Terms = []
        for group in range(len(self.fleet.groups)):
            self._add_group(group, [k for k in self.kinds if self.fleet.group[k.kind] == group])
        if subproblem.spare_shortfall is not None:
            self.model.require(self._missing, "<=", subproblem.spare_shortfall)
        if subproblem.min_line is not None:
            self._build_enough(
                subproblem.min_line + subproblem.line_per_shortfall * subproblem.floor
            )
        self._saved = self._save(subproblem.savings) if subproblem.savings else []

    def objective(self) -> tuple[Terms, float]:
        """The subproblem's value: its terms and its constant."""
        subproblem = self.subproblem
        terms = times(self._missing, subproblem.shortfall_weight)
        terms += times(self._line, -subproblem.line_weight) + times(self._saved, -1)
        if subproblem.cost_weight:
            terms += times((t for kind in self.kinds for t in kind.cost()), subproblem.cost_weight)
        idle = float(self.fleet.idle_cost @ self.fleet.count)
        return terms, subproblem.value(idle, subproblem.floor, 0)

    def roster(self, answer: Answer) -> Roster:
        duties = tuple(duty for kind in self.kinds for duty in kind.duties(answer))
        return Roster(self.fleet, self.subproblem.periods, duties)

    def _add_group(self, group: int, members: list[Variables]) -> None:
        worked: Terms = []
        for period in range(1, self.subproblem.periods + 1):
            worked += self._staff(group, period, [k for k in members if period in k.presence])
        # The solver too does far better by branching on totals than on single duties.
        sent = [term for kind in members for term in kind.sent]
        priority = min((kind.priority for kind in members), default=1) - 1
        self._whole(f"sent_{group}", sent, priority)
        self._whole(f"worked_{group}", worked, priority)
        if returns := [term for kind in members for term in kind.returns]:
            self._whole(f"shifts_{group}", sent + returns, priority)
        for branch in self.subproblem.branches:
            if branch.total.group == group:
                among = self.fleet.counted(branch.total)
                own = [kind for kind in members if among[kind.kind]]
                counted = [term for kind in own for term in kind.sent]
                counted += [t for kind in own for t in kind.returns] * branch.total.per_shift
                self.model.require(counted, ">=", branch.least)
                self.model.require(counted, "<=", branch.most)

    def _whole(self, name: str, terms: Terms, priority: int) -> None:
        """An integer variable that equals a sum."""
        most = int(self.fleet.count.sum()) * self.subproblem.periods
        total = self.model.variable(name, most, priority=priority)
        self.model.require([*terms, (total, -1)], "==", 0)

    def _staff(self, group: int, period: int, present: list[Variables]) -> Terms:
        """The work of one group in one period, within its limits."""
        need, most = (int(n[group, period - 1]) for n in (self.fleet.need, self.fleet.most))
        crowded = sum(kind.count for kind in present) > most
        working: Terms = []
        for rate, work in self._share_out(f"work_{group}_{period}", period, present, crowded):
            self._line += times(work, rate)
            self._lines[period] += times(work, rate)
            working += work
        if crowded:
            self.model.require(working, "<=", most)
        missing: Terms = []
        if need and self.subproblem.spare_shortfall != 0:
            missing = [(self.model.variable(f"missing_{group}_{period}", need), 1)]
            self._missing += missing
        if need:
            self.model.require(working + missing, ">=", need)
        return working

    def _share_out(
        self, name: str, period: int, present: list[Variables], crowded: bool
    ) -> list[tuple[float, Terms]]:
        """Work by line rate. It needs variables of its own only where some may have to wait."""
        fleet, work = self.fleet, []
        pools: dict[float, list[Variables]] = defaultdict(list)
        for kind in present:
            rate, fixing = (table[kind.kind, period - 1] for table in (fleet.rate, self._fixing))
            if not crowded or fixing > 0:
                work.append((float(rate), kind.presence[period]))
            elif fixing == 0 or fleet.required[kind.kind]:
                pools[float(rate)].append(kind)
        for index, (rate, pool) in enumerate(pools.items()):
            size = sum(kind.count for kind in pool)
            works = self.model.variable(f"{name}_{index}", size, integer=False)
            here = (term for kind in pool for term in kind.presence[period])
            self.model.require([*here, (works, -1)], ">=", 0)
            if due := [t for k in pool if fleet.required[k.kind] for t in k.ending(period)]:
                self.model.require([*due, (works, -1)], "<=", 0)
            work.append((rate, [(works, 1)]))
        return work

    def _save(self, savings: Savings) -> Terms:
        """Once the line could have closed, only a part of each period's may count."""
        saved: Terms = []
        counted: Terms = []
        scale, may_close = 1000 / (savings.up_to or 1), self.fleet.reach > savings.up_to
        for period, line in sorted(self._lines.items()):
            if not (each := float(savings.each[period - 1])):
                continue
            part = times(line, scale)
            if may_close[period - 1]:
                part = [(self.model.variable(f"holds_{period}", 1000, integer=False), 1)]
                self.model.require([*times(line, scale), *times(part, -1)], ">=", 0)
            saved += times(part, each / scale)
            counted += part
        if may_close[: self.subproblem.periods - 1].any():
            self.model.require(counted, "<=", savings.up_to * scale)
        return saved

    def _build_enough(self, line: float) -> None:
        subproblem, step = self.subproblem, self.fleet.line_step
        if step and not subproblem.line_per_shortfall:
            whole = [(variable, float(round(rate / step))) for variable, rate in self._line]
            self.model.require(whole, ">=", steps_to(line, step))
        else:
            # Scaled up, so that the solver's absolute tolerance is as fine as the rule check's.
            scale = 1000 / (float(self.fleet.reach[-1]) or 1)
            terms = [*self._line, *times(self._missing, -subproblem.line_per_shortfall)]
            self.model.require(times(terms, scale), ">=", line * scale)
        if subproblem.works_last:
            able = [k for k in self.kinds if subproblem.most[self.fleet.group[k.kind], -1]]
            last = (term for kind in able for term in kind.presence.get(subproblem.periods, ()))
            self.model.require(last, ">=", 1)
