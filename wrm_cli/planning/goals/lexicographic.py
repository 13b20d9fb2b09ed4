"""The search with the duty formulation: it takes the goals in order of rank."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.domain.outlook import outlook
from wrm_cli.planning.goals.closest import Closest
from wrm_cli.planning.goals.containment import Containment
from wrm_cli.planning.goals.lookahead import Lookahead
from wrm_cli.planning.goals.most_line import MostLine
from wrm_cli.planning.goals.ties import break_ties
from wrm_cli.planning.search.base import Search, Status, share
from wrm_cli.planning.search.construction import repair
from wrm_cli.planning.search.tree import Goal, explore

_CLOSEST_CALL_LEVELS = 2
_LOOKAHEAD_LEVELS = 3


class DutySearch(Search):
    _lookahead: Lookahead | None = None

    def run(self) -> None:
        self.prepare()
        explore(self.goals, self.session, self.report, self._levels_left)
        listed = self.fleet.tells_orders_apart
        if listed and self.incumbents.standing is not None and self._status().settled:
            self._break_ties()
        self._done = True
        self.report()
        if self.incumbents.best and not self.incumbents.contained:
            closest = Closest(self.fleet, self.incumbents.best)

            def report() -> None:
                self.status = replace(self.status, closest_call=closest.call)

            explore(lambda: [closest], self.session, report, _CLOSEST_CALL_LEVELS.__gt__)

    def begin(self) -> None:
        super().begin()
        incumbents = self.incumbents
        wanted = not (incumbents.contained or incumbents.contain_by or self._lookahead)
        if wanted and (longer := outlook(incumbents.problem)):
            self._lookahead = Lookahead(incumbents, longer, self.gap)
            if not incumbents.contained:
                self.status = Status(plan=self._lookahead.plan)

    def prepare(self) -> None:
        self.begin()
        assert self._first is not None
        self.containment = Containment(self.fleet, self.incumbents, self.gap)
        self._most_line: MostLine | None = None
        self._done = False
        self.incumbents.on_better = lambda: None
        self.report()
        if self._lookahead is None:
            repair(self._first, self.incumbents, self.session.check)
        else:
            self._lookahead.repair(self.session.check)
        self.report()

    def goals(self) -> Iterator[Goal]:
        yield self.containment
        if self.incumbents.contained or self.incumbents.contain_by is not None:
            return
        if self._lookahead is not None:
            yield from self._lookahead.goals()
            return
        # Made only now: most fires are contained before a fallback is needed.
        self._most_line = self._most_line or MostLine(self.incumbents, self.gap)
        yield from self._most_line.groups

    def _levels_left(self, level: int) -> bool:
        """What rests on assumed growth is not worth a proof."""
        return not (self._lookahead and self.containment.impossible and level >= _LOOKAHEAD_LEVELS)

    def report(self) -> None:
        status = self._status()
        # Until the ties are broken too, another run might end on another plan.
        self.status = status if self._done else replace(status, proved=False, settled=False)

    def _status(self) -> Status:
        plan, most_line, found = self.incumbents.best, self._most_line, self.containment.status()
        if plan is None or found.plan is not None:
            return found
        if self._lookahead is not None and (plan := self._lookahead.plan or plan).projection:
            floor = self.fleet.unavoidable_shortfall(plan.problem.horizon)
            return replace(
                found,
                plan=plan,
                shortfall_proved=plan.totals.shortfall == floor,
                projected=found.containment_impossible and self._done,
            )
        line = plan.totals.line_built
        if most_line is None or not most_line.made(plan):
            return replace(found, plan=plan, gap=share(float(self.fleet.reach[-1]) - line, line))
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
