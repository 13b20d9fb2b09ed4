"""What `wrm solve` prints."""

import math
from collections.abc import Sequence

from rich.console import Console

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.language import say, say_n
from wrm_cli.views.terminal.gantt import Gantt
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.terminal.shifts import draw_shifts
from wrm_cli.views.wording import words
from wrm_cli.views.wording.dangers import notices
from wrm_cli.views.wording.digest import already_contained, is_quiet
from wrm_cli.views.wording.facts import facts, figures, verdict
from wrm_cli.views.wording.order_list import Call, calls, changed_orders
from wrm_cli.views.wording.reasons import shortfall_reasons, unused_reasons
from wrm_cli.views.wording.shifts import Gloss, glosses

_MOST_REASONS = 12
_MOST_SPARE = 4
_CUTS = (
    (6, 60, 8),
    (6, 60, 2),
    (4, 60, 2),
    (4, 40, 2),
    (4, 24, 2),
    (4, 12, 1),
    (4, 4, 1),
    (3, 1, 1),
)
"""Ever shorter lists of orders: the most calls, names in a call due now, and in a later one."""
_REPORT = "`wrm report`"
_PROVINCE_CUTS = (
    (40, 60, 8),
    (20, 60, 4),
    (12, 60, 2),
    (8, 60, 2),
    *_CUTS[1:],
    (2, 4, 1),
    (1, 4, 1),
)
"""Each fire has calls of its own."""
_ORDER_LINES = 7
_FEW_NOW = 12
_UNCUT_NOW = 3
"""So many of them leave the names due now at their fullest."""
_LINES_AFTER = 5
"""Room for what follows: where the results and the model are, and the prompt."""


def print_briefing(console: Console, briefing: Briefing) -> None:
    """The next orders come last, under the verdict again if the first would scroll away."""
    plan = briefing.result.plan
    sheet = Sheet(console, plan.problem)
    sheet.verdict(verdict(briefing))
    if plan.problem.province:
        _province(sheet, briefing)
    elif not already_contained(briefing):
        sheet.notices(notices(briefing))
        sheet.columns(facts(briefing))
        _details(sheet, briefing)
        again, top = len(sheet.lines), console.height - _LINES_AFTER
        sheet.blank()
        sheet.verdict(verdict(briefing))
        sheet.notices(notices(briefing))
        sheet.say(figures(briefing))
        repeated = len(sheet.lines) - again
        _next_orders(sheet, plan, room=top - repeated + 1)
        if len(sheet.lines) - repeated <= top:
            del sheet.lines[again : again + repeated]
    sheet.print()


def _province(sheet: Sheet, briefing: Briefing) -> None:
    """On the last screen, the dangers, the fires and the orders each have a share."""
    from wrm_cli.views.terminal.province import draw_each_fire, draw_fires, first_dangers

    plan, top = briefing.result.plan, sheet.console.height - _LINES_AFTER
    sheet.notices(notices(briefing))
    draw_fires(sheet, plan)
    if is_quiet(plan):
        sheet.say(figures(briefing))
        return
    sheet.blank()
    sheet.columns(facts(briefing))
    draw_each_fire(sheet, plan)
    _details(sheet, briefing)
    sheet.blank()
    if (again := len(sheet.lines)) + _ORDER_LINES > top:
        sheet.verdict(verdict(briefing))
        first_dangers(sheet, notices(briefing), top // 4)
        sheet.say(figures(briefing))
        draw_fires(sheet, plan, max(4, top - _ORDER_LINES - (len(sheet.lines) - again)))
    else:
        again = 0
        sheet.lines.pop()
    if not _next_orders(sheet, plan, room=top - (len(sheet.lines) - again)) and again:
        last_screen = sheet.lines[again - 1 :]
        del sheet.lines[again - 1 :]
        now = calls(plan.problem, (o for o in orders_of(plan) if o.period == 1), glosses(plan))
        sheet.heading(say("All the orders due now"))
        sheet.columns([call.read_out(", ".join(call.resources)) for call in now])
        sheet.lines += last_screen


def _details(sheet: Sheet, briefing: Briefing) -> None:
    if not sheet.problem.rules.has_days:
        Gantt(sheet, briefing.result.plan).draw()
    else:
        draw_shifts(sheet, briefing.result.plan)
    _reasons(sheet, say("Below minimum"), shortfall_reasons(briefing))
    unusable, spare = (unused_reasons(briefing, usable=usable) for usable in (False, True))
    _reasons(sheet, say("Cannot be used"), _unused(unusable, _MOST_REASONS))
    _reasons(sheet, say("Not chosen"), _unused(spare, _MOST_SPARE))
    if briefing.past:
        if not (changed := changed_orders(briefing.past.changes)):
            sheet.heading(say("No order has changed from the previous plan."))
        said = glosses(briefing.result.plan)
        for title, orders in changed.items():
            _orders(sheet, title, calls(sheet.problem, orders, said), _REPORT)


def _next_orders(sheet: Sheet, plan: Plan, room: int) -> bool:
    """Tells whether it names all that are due now. Remarks on reliefs and rests give way first."""
    orders, full, start = orders_of(plan), glosses(plan), len(sheet.lines)
    bare = {order: Gloss(gloss.command) for order, gloss in full.items()}
    every = _PROVINCE_CUTS if plan.problem.province else _CUTS
    for said, cuts in ((full, every[:_UNCUT_NOW]), (bare, every)):
        del sheet.lines[start:]
        named = _orders(
            sheet, say("Next orders"), calls(plan.problem, orders, said), "orders.csv", room, cuts
        )
        if len(sheet.lines) - start <= room:
            break
    return named >= sum(order.period == 1 for order in orders)


def _orders(
    sheet: Sheet,
    title: str,
    every: Sequence[Call],
    rest: str,
    room: float = math.inf,
    cuts: Sequence[tuple[int, int, int]] = _CUTS,
) -> int:
    """The longest list that fits in `room` lines. Returns how many due now it names."""
    if not every:
        return 0
    orders, start = sum(len(call.resources) for call in every), len(sheet.lines)
    now = [call for call in every if call.period == 1]
    # Over days, the dates and commands of later calls would squeeze a long list that is due now.
    squeezed = sum(len(call.resources) for call in now) > _FEW_NOW
    apart = len(now) if squeezed and sheet.problem.rules.has_days else 0
    for most_calls, most_now, most_later in cuts:
        del sheet.lines[start:]
        sheet.heading(title)
        rows, named, named_now = [], 0, 0
        for call in every[:most_calls] if every[most_calls + 1 :] else every:
            most = most_now if call.period == 1 else most_later
            named += len(call.resources) if len(call.resources) <= most + 1 else most
            named_now = named if call.period == 1 else named_now
            names = words.listing(call.resources, most)
            period = () if call.route else (say("period {period}", period=call.period),)
            rows.append((*period, call.when, *call.read_out(names)))
        sheet.columns(rows[:apart])
        sheet.columns(rows[apart:])
        if named < orders:
            sheet.say(say("All {orders:,} are in {rest}.", orders=orders, rest=rest), indent=1)
        if len(sheet.lines) - start <= room:
            break
    return named_now


def _unused(groups: Sequence[tuple[str, list[str]]], most_lines: int) -> Sequence[Sequence[str]]:
    """A line for each resource, or for each reason when that would be too many."""
    rows = [(name, reason) for reason, names in groups for name in names]
    if len(rows) <= most_lines:
        return rows
    return [
        (
            say(
                "Each of {names}: {reason}",
                names=words.listing(names, 2 * most_lines),
                reason=reason,
            )
            if names[1:]
            else f"{names[0]}: {reason}",
        )
        for reason, names in groups
    ]


def _reasons(sheet: Sheet, title: str, rows: Sequence[Sequence[str]]) -> None:
    if not rows:
        return
    sheet.heading(title)
    sheet.columns(rows[:_MOST_REASONS])
    if hidden := len(rows[_MOST_REASONS:]):
        sheet.say(
            say_n(
                "and {count:,} more reason, in reasons.csv",
                "and {count:,} more reasons, in reasons.csv",
                hidden,
            ),
            indent=1,
        )
