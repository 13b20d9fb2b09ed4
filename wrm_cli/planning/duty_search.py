"""The search with the duty formulation."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.planning.closest import Closest
from wrm_cli.planning.containment import Containment
from wrm_cli.planning.effort import MaximumEffort
from wrm_cli.planning.search import Findings, Search, share
from wrm_cli.planning.stage import Goal, pursue
from wrm_cli.planning.ties import break_ties

_CLOSEST_CALL_LEVELS = 2


class DutySearch(Search):
    def run(self) -> None:
        self.prepare()
        pursue(self.goals, self.session, self.report)
        if self.board.standing is not None and self._findings().settled:
            self._break_ties()
        self._done = True
        self.report()
        if self.board.best and not self.board.contained:
            closest = Closest(self.fleet, self.board.best)

            def report() -> None:
                self.findings = replace(self.findings, closest_call=closest.call)

            pursue(lambda: [closest], self.session, report, _CLOSEST_CALL_LEVELS)

    def prepare(self) -> None:
        self.begin()
        self.containment = Containment(self.fleet, self.board, self.gap)
        self._effort: MaximumEffort | None = None
        self._done = False
        self.board.on_better = lambda: None
        self.report()

    def goals(self) -> Iterator[Goal]:
        yield self.containment
        if not self.board.contained and self.board.contain_by is None:
            # Made only now: most fires are contained before a fallback is needed.
            self._effort = self._effort or MaximumEffort(self.board, self.gap)
            yield from self._effort.groups

    def report(self) -> None:
        findings = self._findings()
        # Until the ties are broken too, another run might end on another plan.
        self.findings = findings if self._done else replace(findings, proved=False, settled=False)

    def _findings(self) -> Findings:
        plan, effort, found = self.board.best, self._effort, self.containment.findings()
        if plan is None or found.plan is not None:
            return found
        line = plan.totals.line_built
        if effort is None or not effort.made(plan):
            return replace(found, plan=plan, gap=share(float(self.fleet.reach[-1]) - line, line))
        stages = [stage for group in effort.groups for stage in group.stages()]
        return replace(
            found,
            plan=plan,
            gap=share(effort.line_to_gain, line),
            proved=found.containment_impossible and all(stage.proved for stage in stages),
            settled=found.containment_impossible and all(stage.settled for stage in stages),
            shortfall_proved=effort.shortfall_proved,
        )

    def _break_ties(self) -> None:
        if self.board.contained:
            break_ties(self.containment.cost_stage(), self.board, self.session)
        elif self._effort is not None:
            for group in self._effort.groups:
                break_ties(group.cost_stage(), group.board, self.session)
