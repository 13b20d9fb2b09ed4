"""What `wrm check` prints."""

from rich.console import Console

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.rules.check import Check, Violation
from wrm_cli.language import retell, say
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.facts import Verdict
from wrm_cli.views.wording.province import checked_fires


def print_check(console: Console, problem: Problem, check: Check) -> None:
    """The verdict comes last, where a long list of broken rules cannot hide it."""
    sheet, totals = Sheet(console, problem), check.totals
    for violation in sorted(check.violations, key=lambda violation: violation.period):
        sheet.columns([("-", _broken(problem, violation))], indent=0)
    if check.passed:
        sheet.verdict(Verdict(True, say("PASSED:"), say("the schedule keeps every rule")))
    else:
        sheet.blank()
        broken = words.count(len(check.violations), "broken rule")
        sheet.verdict(
            Verdict(
                False,
                say("FAILED:"),
                say("{broken}. As written, the schedule gives:", broken=broken),
            )
        )
    outcome = facts.outcome(problem, totals)
    sheet.columns(
        [
            (say("Fire"), f"{outcome.word.lower()} {outcome.detail}"),
            (say("Cost"), facts.cost_parts(problem, totals)),
            (say("Fleet"), words.count(totals.resources_used, "resource")),
            (say("Shortfall"), words.count(totals.shortfall, "resource-period")),
            *([] if problem.province else [(say("Line"), facts.line(problem, totals))]),
            *facts.rules_fact(problem),
        ]
    )
    if fires := checked_fires(problem, totals):
        sheet.blank()
        sheet.columns(fires)
    sheet.print()


def _broken(problem: Problem, violation: Violation) -> str:
    """Over days, a period's number says little without its time."""
    if not problem.rules.has_days or not problem.start or violation.period not in problem.periods:
        return retell(str(violation))
    when = say(
        "period {period}, {time}",
        period=violation.period,
        time=words.clock(problem, violation.period),
    )
    return f"{violation.resource}, {when}: {retell(violation.message)} ({violation.rule})"
