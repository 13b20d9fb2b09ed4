"""What a reader must know beside the verdict: a fire left alone, unreported, or running away."""

from collections.abc import Iterator
from math import fsum
from typing import NamedTuple

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.attendance import attendance
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.rules.totals import encloses
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.catalogue import COMMAND, Wording

OUTRUNNING = 1.2
"""The pace from which a fire is said to outrun its forecasts."""


class Notice(NamedTuple):
    finding: Finding
    dangerous: bool
    """Then it is also a warning, which cron mails."""
    is_verdict: bool = False
    """The verdict says as much, so only the remedy stands beside it."""

    def text(self, wording: Wording = COMMAND) -> str:
        if self.is_verdict:
            return wording.remedy(self.finding) or ""
        said = wording.whole(self.finding).removesuffix(".")
        return (
            say("DANGER: {said}.", said=said) if self.dangerous else f"{said[0].upper()}{said[1:]}."
        )


def notices(briefing: Briefing) -> list[Notice]:
    """The dangers first. A replay has none, and a contained fire only the gaps in its guard."""
    plan, over = briefing.result.plan, briefing.past and briefing.past.contained
    if plan.problem.province and not (over or briefing.replay):
        from wrm_cli.views.wording.fire_dangers import province_notices

        return province_notices(plan)
    if plan.problem.fire.phase is Phase.CONTAINED and not briefing.replay:
        return list(absences(plan))
    if over or briefing.replay:
        return []
    found = [*absences(plan), *slow_line(plan.whole), *pace(plan.problem)]
    return sorted(found, key=lambda notice: not notice.dangerous)


def dangers(briefing: Briefing) -> list[Finding]:
    return [notice.finding for notice in notices(briefing) if notice.dangerous]


def phase_began(problem: Problem, preposition: str) -> str:
    """Such as "by 17:00", or "20 min ago" with no start."""
    minutes = problem.fire.phase_minutes
    if clock := words.clock(problem, 1 - round(minutes / problem.period_minutes)):
        return (
            say("by {clock}", clock=clock)
            if preposition == "by"
            else say("at {clock}", clock=clock)
        )
    return say("{duration} ago", duration=words.duration(minutes)) if minutes else say("just now")


def absences(plan: Plan) -> Iterator[Notice]:
    problem, (wait, unattended, holds_end) = plan.problem, attendance(plan)
    if problem.fire.phase is Phase.OVERDUE:
        yield Notice(Finding("overdue_since", when=phase_began(problem, "by")), True, True)
    if unattended:
        times = [_from_to(plan, first, last) for first, last in words.runs(unattended)]
        yield Notice(Finding("unattended", times=times), True)
    if wait:
        yield Notice(
            Finding("first_wait", when=say("at {clock}", clock=words.when(problem, wait.stop))),
            False,
        )
    if holds_end:
        # Later than that, the next plan can still send reliefs.
        soon = holds_end <= problem.hour
        when = say("from {time}", time=words.when(problem, holds_end + 1))
        yield Notice(Finding("holds_run_out", when=when), soon)


def _from_to(plan: Plan, first: int, last: int) -> str:
    problem = plan.problem
    start, end = words.when(problem, first), words.when(problem, last + 1)
    text = say("from {start} to {end}", start=start, end=end)
    if last == plan.whole.problem.horizon and not plan.whole.totals.contained:
        text = say("from {start} to {end} or later", start=start, end=end)
    return say("{when} (projected)", when=text) if first > problem.horizon else text


def slow_line(plan: Plan) -> Iterator[Notice]:
    """Shares close any fire in the end, which real crews may not."""
    problem, closes = plan.problem, plan.totals.line_closes
    if not (problem.slowed and closes):
        return
    periods = plan.totals.periods[:closes]
    first = next((p.period for p in periods if p.line_built), closes + 1)
    growth = (problem.fire.whole_opening_growth, *problem.perimeter_growth[1:])
    line, grown = periods[-1].line_built, fsum(growth[first - 1 : closes])
    if not encloses(line, grown):
        hours = (closes + 1 - first) * problem.period_minutes / 60
        rates = words.length(problem, line / hours), words.length(problem, grown / hours)
        yield Notice(Finding("line_slower_than_fire", line=rates[0], growth=rates[1]), True)


def pace(problem: Problem) -> Iterator[Notice]:
    fire = problem.fire
    if fire.pace >= OUTRUNNING and fire.corrected:
        yield Notice(Finding("outrunning", pace=fire.pace), True)
    elif fire.pace >= OUTRUNNING:
        yield Notice(Finding("outrunning_uncorrected", pace=fire.pace), True)
    if fire.corrected:
        yield Notice(Finding("forecast_corrected", pace=fire.pace), False)
