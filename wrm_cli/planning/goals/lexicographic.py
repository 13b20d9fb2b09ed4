"""The searches with the duty formulation. Each takes its goals in order of rank."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from wrm_cli.domain.settings import GOOD_ENOUGH
from wrm_cli.planning.goals.closest import seek_closest
from wrm_cli.planning.goals.containment import Containment
from wrm_cli.planning.goals.most_line import MostLine
from wrm_cli.planning.goals.ties import break_ties
from wrm_cli.planning.search.base import Search, Status, share
from wrm_cli.planning.search.construction import repair
from wrm_cli.planning.search.tree import Goal, explore


class _GoodEnough(Exception):
    """Waiting no longer pays."""


class DutySearch(Search):
    """Containment or, failing that, the most line."""

    falls_back = True

    def run(self) -> None:
        self.prepare()
        with suppress(_GoodEnough):
            explore(self.goals, self.session, self._report_or_stop)
        listed = self.fleet.tells_orders_apart
        if listed and self.incumbents.standing is not None and self._status().settled:
            self._break_ties()
        self._done = True
        self.report()
        if self.falls_back and not self.incumbents.contained:
            seek_closest(self)

    def prepare(self) -> None:
        self.begin()
        assert self._first is not None
        self.containment = Containment(self.fleet, self.incumbents, self.gap)
        self._most_line: MostLine | None = None
        self._done = self._good_enough = False
        self.incumbents.on_better = lambda: None
        self.report()
        if self.falls_back or self.incumbents.contained:
            repair(self._first, self.incumbents, self.session.check)
        self.report()

    def goals(self) -> Iterator[Goal]:
        yield self.containment
        if self.falls_back and not (self.incumbents.contained or self.incumbents.contain_by):
            # Made only now: most fires are contained before a fallback is needed.
            self._most_line = self._most_line or MostLine(self.incumbents, self.gap)
            yield from self._most_line.groups

    def report(self) -> None:
        status = self._status()
        if self._good_enough:
            status = replace(status, good_enough=True, settled=status.proved)
        # Until the ties are broken too, another run might end on another plan.
        self.status = status if self._done else replace(status, proved=False, settled=False)

    def _report_or_stop(self) -> None:
        self.report()
        status = self.status
        if not (self.stops_early and status.plan):
            return
        contained = status.plan.totals.contained
        if status.gap > GOOD_ENOUGH:
            if contained and self.fleet.is_flexible:
                self._lower_sights()
            return
        ranked = status.shortfall_proved or status.plan.problem.penalty(contained) is not None
        nodes = [n for goal in self.goals() for tree in goal.trees() for n in tree.open_nodes()]
        if ranked and (contained or status.containment_impossible):
            eased = self.containment.gap > self.gap
            self._good_enough = eased or not all(node.in_sight for node in nodes)
        if self._good_enough:
            raise _GoodEnough

    def _lower_sights(self) -> None:
        """On a fire of days, hunting for every last euro only puts off the gap that will do."""
        nodes = self.containment.cost_tree().open_nodes()
        if any(node.level and node.spans_days for node in nodes):
            self.containment.gap = max(self.gap, GOOD_ENOUGH * 0.99)

    def _status(self) -> Status:
        plan, most_line, found = self.incumbents.best, self._most_line, self.containment.status()
        if plan is None or found.plan is not None:
            return found
        line = plan.totals.line_built
        if most_line is None or not most_line.made(plan):
            most = float(self.fleet.reach[-1] / self.fleet.shares.weight[-1])
            return replace(found, plan=plan, gap=share(most - line, line))
        trees = [tree for group in most_line.groups for tree in group.trees()]
        return replace(
            found,
            plan=plan,
            gap=share(most_line.line_to_gain, line),
            proved=found.containment_impossible and all(tree.proved for tree in trees),
            settled=found.containment_impossible and all(tree.settled for tree in trees),
            shortfall_proved=most_line.shortfall_proved,
        )

    def _break_ties(self) -> None:
        if self.incumbents.contained:
            break_ties(self.containment.cost_tree(), self.incumbents, self.session)
        elif self._most_line is not None:
            for group in self._most_line.groups:
                break_ties(group.cost_tree(), group.incumbents, self.session)


class ContainmentSearch(DutySearch):
    """It ends once containment is ruled out, for a caller that then plans otherwise."""

    falls_back = False

    def run(self) -> None:
        super().run()
        self.status = replace(self.status, projected=self.status.containment_impossible)
