"""What each resource did in the periods that have passed: the orders, until they are corrected."""

from typing import Any

from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.domain.schedule import Activity, Schedule
from wrm_cli.views.wording import words
from wrm_cli.web.desk import Desk
from wrm_cli.web.grid import Grid
from wrm_cli.web.parts import text
from wrm_cli.workflows.editing import Line, Mark, Sheet

_CHOICES = ["", *(activity.value for activity in Activity)]
_MOST_PERIODS = 300
"""Unless the forecast is longer. A fire left for weeks must not freeze the page."""
_REMEDY = "Choose work, travel, rest or wait, or leave it blank."


def show_actual(desk: Desk, periods: int) -> None:
    if not periods or desk.standing.bundle is None:
        return
    problem, orders = desk.standing.bundle.problem, desk.standing.orders
    corrections = desk.corrections
    names = sorted(problem.by_name, key=lambda name: name not in orders.timelines)
    shown = min(periods, max(problem.horizon, _MOST_PERIODS))
    times, done = range(1, shown + 1), _done(desk, shown)
    rows = [Line([name, *(done.get((name, t), "") for t in times)]) for name in names]
    sheet = Sheet(None, ["Resource", *map(str, times)], rows)

    def describe(title: str) -> dict[str, Any]:
        if not title.isdigit():
            return {"headerName": title, "editable": False, "width": 160}
        heading = f"Period {title}\n{words.clock(problem, int(title))}"
        editor = {"cellEditor": "agSelectCellEditor", "cellEditorParams": {"values": _CHOICES}}
        return {"headerName": heading, "width": 104, ":cellClass": "wrm.activity", **editor}

    def marks() -> list[Mark]:
        return [
            Mark(_finding(name, t, cell, orders), cell not in _CHOICES, None, names.index(name), t)
            for (name, t), cell in corrections.items()
        ]

    async def changed() -> None:
        for name, row in zip(names, sheet.rows, strict=False):
            for t in times:
                corrections[name, t] = row.cells[t].lower()
                if corrections[name, t] == orders.timeline(name).get(t, ""):
                    del corrections[name, t]
        grid.mark(marks())

    text("h2", "What happened")
    source = "the plan" if desk.standing.stored else "the orders that stood, with no new plan"
    source = source if desk.standing.stored or desk.standing.past else "blank, as there is no plan"
    text("p", f"This is {source}. Correct what went otherwise. A blank is off duty.", "soft")
    grid = Grid(sheet, describe, changed, desk.notices, marks(), removable=False)


def actual_rows(desk: Desk, periods: int) -> list[tuple[str, int, str]] | None:
    """None if there is nothing to tell beyond the stored plan."""
    done, orders = _done(desk, periods), desk.standing.orders
    if bad := [_finding(*at, cell, orders) for at, cell in done.items() if cell not in _CHOICES]:
        raise InputError(bad)
    corrected = any(t <= periods for _, t in desk.corrections)
    if corrected:
        return [(name, t, cell) for (name, t), cell in done.items() if cell]
    # A plan that no longer matches the tables counts only as a report of what happened.
    return None if desk.standing.briefing or not (periods and orders.assignments) else [*orders]


def _done(desk: Desk, periods: int) -> dict[tuple[str, int], str]:
    fleet = desk.standing.bundle.problem.by_name if desk.standing.bundle else {}
    cells = {(name, t): activity.value for name, t, activity in desk.standing.orders}
    cells |= desk.corrections
    return {at: cell for at, cell in cells.items() if at[0] in fleet and at[1] <= periods}


def _finding(name: str, period: int, cell: str, orders: Schedule) -> Finding:
    if cell in _CHOICES:
        return Finding(f"The order was: {orders.timeline(name).get(period, 'off duty')}")
    return Finding(f'{name}, period {period}: "{cell}" is not an activity', remedy=_REMEDY)
