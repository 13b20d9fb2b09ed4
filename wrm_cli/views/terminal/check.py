"""What `wrm check` prints."""

from rich.console import Console

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.rules.check import Check, Violation
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.facts import Verdict


def print_check(console: Console, problem: Problem, check: Check) -> None:
    """The verdict comes last, where a long list of broken rules cannot hide it."""
    sheet, totals = Sheet(console, problem), check.totals
    for violation in sorted(check.violations, key=lambda violation: violation.period):
        sheet.columns([("-", _broken(problem, violation))], indent=0)
    if check.passed:
        sheet.verdict(Verdict(True, "PASSED:", "the schedule keeps every rule"))
    else:
        sheet.blank()
        broken = words.count(len(check.violations), "broken rule")
        sheet.verdict(Verdict(False, "FAILED:", f"{broken}. As written, the schedule gives:"))
    outcome = facts.outcome(problem, totals)
    sheet.columns(
        [
            ("Fire", f"{outcome.word.lower()} {outcome.detail}"),
            ("Cost", facts.cost_parts(problem, totals)),
            ("Fleet", words.count(totals.resources_used, "resource")),
            ("Shortfall", words.count(totals.shortfall, "resource-period")),
            ("Line", facts.line(problem, totals)),
            *facts.rules_fact(problem),
        ]
    )
    sheet.print()


def _broken(problem: Problem, violation: Violation) -> str:
    """Over days, a period's number says little without its time."""
    if not problem.rules.has_days or not problem.start or violation.period not in problem.periods:
        return str(violation)
    when = f"period {violation.period}, {words.clock(problem, violation.period)}"
    return f"{violation.resource}, {when}: {violation.message} ({violation.rule})"
