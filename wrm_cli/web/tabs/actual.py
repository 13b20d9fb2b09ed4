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
_REMEDY = "Choose work, travel, rest or wait, or leave it blank."


def show_actual(desk: Desk, periods: int) -> None:
    if not periods or desk.standing.bundle is None:
        return
    problem, orders = desk.standing.bundle.problem, _orders(desk)
    corrections = desk.scratch.setdefault("corrections", {})
    names = sorted(problem.by_name, key=lambda name: name not in orders.timelines)
    times, done = range(1, periods + 1), _done(desk, periods)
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
    text("p", f"This is {source}. Correct what went otherwise. A blank is off duty.", "soft")
    grid = Grid(sheet, describe, changed, desk.notices, marks(), removable=False)


def actual_rows(desk: Desk, periods: int) -> list[tuple[str, int, str]] | None:
    """None if the stored plan says it all."""
    done, orders = _done(desk, periods), _orders(desk)
    if bad := [_finding(*at, cell, orders) for at, cell in done.items() if cell not in _CHOICES]:
        raise InputError(bad)
    corrected = any(t <= periods for _, t in desk.scratch.get("corrections", {}))
    if not periods or (desk.standing.briefing and not corrected):
        return None
    return [(name, t, cell) for (name, t), cell in done.items() if cell]


def _orders(desk: Desk) -> Schedule:
    stored, past = desk.standing.stored, desk.standing.past
    return stored.result.plan.schedule if stored else past.standing if past else Schedule()


def _done(desk: Desk, periods: int) -> dict[tuple[str, int], str]:
    fleet = desk.standing.bundle.problem.by_name if desk.standing.bundle else {}
    cells = {(name, t): activity.value for name, t, activity in _orders(desk)}
    cells |= desk.scratch.get("corrections", {})
    return {at: cell for at, cell in cells.items() if at[0] in fleet and at[1] <= periods}


def _finding(name: str, period: int, cell: str, orders: Schedule) -> Finding:
    if cell in _CHOICES:
        return Finding(f"The order was: {orders.timeline(name).get(period, 'off duty')}")
    return Finding(f'{name}, period {period}: "{cell}" is not an activity', remedy=_REMEDY)
