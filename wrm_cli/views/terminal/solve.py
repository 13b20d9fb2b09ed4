"""What `wrm solve` prints."""

from collections.abc import Sequence

from rich.console import Console

from wrm_cli.domain.briefing import Briefing
from wrm_cli.domain.orders import Changes, Order, orders_of
from wrm_cli.domain.problem import Problem
from wrm_cli.views.terminal.gantt import Gantt
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import already_contained
from wrm_cli.views.wording.facts import facts, recap, verdict
from wrm_cli.views.wording.order_list import calls
from wrm_cli.views.wording.reasons import Unused, shortfall_reasons, unused_reasons

_MOST_LINES = 6
_MOST_REASONS = 12
_MOST_SPARE = 4
_MOST_NAMES = 8
_MOST_NAMES_NOW = 60
"""What must be said at once is cut much later than what can wait."""
_LINES_AFTER = 3
"""Room for what follows the summary: where the results are, and the prompt."""


def print_briefing(console: Console, briefing: Briefing) -> None:
    sheet = Sheet(console, briefing.result.plan.problem)
    sheet.verdict(verdict(briefing))
    if not already_contained(briefing):
        _details(sheet, briefing)
    if len(sheet.lines) + _LINES_AFTER > console.height:
        sheet.blank()
        sheet.verdict(verdict(briefing))
        sheet.say(recap(briefing))
    sheet.print()


def _details(sheet: Sheet, briefing: Briefing) -> None:
    plan = briefing.result.plan
    sheet.columns(facts(briefing))
    Gantt(sheet, plan).draw()
    if orders := orders_of(plan):
        _orders(sheet, plan.problem, "Next orders", orders, "orders.csv")
    if briefing.past:
        _changes(sheet, plan.problem, briefing.past.changes)
    _reasons(sheet, "Below minimum", shortfall_reasons(briefing))
    unusable, spare = (unused_reasons(briefing, usable=usable) for usable in (False, True))
    _reasons(sheet, "Cannot be used", _unused(unusable, _MOST_REASONS))
    _reasons(sheet, "Not chosen", _unused(spare, _MOST_SPARE))


def _orders(sheet: Sheet, problem: Problem, title: str, orders: Sequence[Order], rest: str) -> None:
    lines = calls(problem, orders)
    sheet.heading(title)
    rows, named = [], 0
    for call in lines[:_MOST_LINES] if lines[_MOST_LINES + 1 :] else lines:
        most = _MOST_NAMES_NOW if call.period == 1 else _MOST_NAMES
        named += len(call.resources) if len(call.resources) <= most + 1 else most
        names = words.listing(call.resources, most)
        rows.append((f"period {call.period}", call.when, call.command, names))
    sheet.columns(rows)
    if named < len(orders):
        sheet.say(f"All {len(orders):,} are in {rest}.", indent=1)


def _changes(sheet: Sheet, problem: Problem, changes: Changes) -> None:
    if not (changes.added or changes.cancelled):
        sheet.heading("No order has changed from the previous plan.")
    for kind, orders in (("New", changes.added), ("Cancelled", changes.cancelled)):
        if orders:
            _orders(sheet, problem, f"{kind} since the previous plan", orders, "`wrm report`")


def _unused(groups: Sequence[Unused], most_lines: int) -> Sequence[Sequence[str]]:
    """A line for each resource, or for each reason when that would be too many."""
    rows = [(name, reason) for reason, names in groups for name in names]
    if len(rows) <= most_lines:
        return rows
    return [
        (f"{'Each of ' if names[1:] else ''}{words.listing(names, 2 * most_lines)}: {reason}",)
        for reason, names in groups
    ]


def _reasons(sheet: Sheet, title: str, rows: Sequence[Sequence[str]]) -> None:
    if not rows:
        return
    sheet.heading(title)
    sheet.columns(rows[:_MOST_REASONS])
    if hidden := len(rows[_MOST_REASONS:]):
        sheet.say(f"and {words.count(hidden, 'more reason')}, in reasons.csv", indent=1)
