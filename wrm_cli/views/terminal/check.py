"""What `wrm check` prints."""

from rich.console import Console

from wrm_cli.domain.check import Check
from wrm_cli.domain.problem import Problem
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.facts import Verdict


def print_check(console: Console, problem: Problem, check: Check) -> None:
    """The verdict comes last, where a long list of broken rules cannot hide it."""
    sheet, totals = Sheet(console, problem), check.totals
    for violation in sorted(check.violations, key=lambda violation: violation.period):
        sheet.columns([("-", str(violation))], indent=0)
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
        ]
    )
    sheet.print()
