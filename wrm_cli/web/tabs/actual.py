"""The grid of what happened."""

from collections.abc import Callable
from typing import Any

from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.web.desk import Desk
from wrm_cli.web.grid import SheetEditor
from wrm_cli.web.happened import (
    cells_of,
    choice_of,
    choices_in,
    doubt,
    line_closes,
    names_in,
    orders_in,
    paste_rows,
    renamed,
)
from wrm_cli.web.parts import text
from wrm_cli.web.standing import Standing
from wrm_cli.workflows.editing import Line, Mark, Sheet

_MOST_PERIODS = 300
"""Unless the forecast is longer. A fire left for weeks must not freeze the page."""


def show_actual(desk: Desk, corrected: Callable[[], None]) -> None:
    """`corrected` is called after each change."""
    standing, happened = desk.standing, desk.happened
    if not happened.periods or standing.bundle is None:
        text("p", say("Give a later time above, to see the periods that have passed."), "soft")
        return
    problem, orders, names = standing.bundle.problem, orders_in(standing), names_in(standing)
    times = range(1, min(happened.periods, max(problem.horizon, _MOST_PERIODS)) + 1)
    cells = desk.report.cells(happened, standing)
    choices, ordered = choices_in(standing), cells_of(orders)
    rows = [Line([name, *(cells.get((name, t), "") for t in times)]) for name in names]
    sheet = Sheet(None, [say("Resource"), *map(str, times)], rows)

    def describe(title: str) -> dict[str, Any]:
        if not title.isdigit():
            return {"headerName": title, "editable": False, "width": 160}
        heading = say("Period {period}", period=title) + f"\n{words.clock(problem, int(title))}"
        listed = {"values": [*choices], "names": choices}
        editor = {"cellEditor": "agSelectCellEditor", "cellEditorParams": listed}
        width = min(220, max(104, 24 + 8 * max(map(len, choices.values()))))
        return {"headerName": heading, "width": width, ":cellClass": "wrm.activity", **editor}

    def marks() -> list[Mark]:
        return [
            Mark(doubt(name, t, cell, orders, choices), cell not in choices, None, index, t)
            for index, name in enumerate(names)
            for t in times
            if (cell := cells.get((name, t), "")) != ordered.get((name, t), "")
        ]

    async def changed() -> None:
        for name, row in zip(names, sheet.rows, strict=True):
            for t in times:
                if (cell := choice_of(row.cells[t], choices)) != cells.get((name, t), ""):
                    cells[name, t] = happened.corrections[name, t] = cell
        desk.keep_happened()
        grid.mark(marks())
        corrected()

    source = say("the plan") if standing.stored else say("the orders that stood, with no new plan")
    source = source if standing.stored or standing.past else say("blank, as there is no plan")
    text(
        "p",
        say("This is {source}. Correct what went otherwise. A blank is off duty.", source=source),
        "soft",
    )
    for note in _notes(standing, happened.periods):
        text("p", note, "notice")
    grid = SheetEditor(
        sheet, describe, changed, desk.notices, marks(), removable=False, put=paste_rows
    )


def _notes(standing: Standing, periods: int) -> list[str]:
    fleet = standing.bundle.problem.by_name if standing.bundle else {}
    notes = [
        say("{new} is taken to be {old}, renamed.", new=new, old=old)
        for old, new in renamed(standing).items()
    ]
    if gone := [name for name in names_in(standing) if name not in fleet]:
        notes.append(
            say(
                "No longer in the fleet, but counted up to now: {names}.",
                names=words.listing(gone, 8),
            )
        )
    if (closes := line_closes(standing)) and closes < periods:
        notes.append(
            say(
                "As forecast, the line closes in period {closes}. Later work is the margin, and"
                " counts as shown. If all left then, move on only that far.",
                closes=closes,
            )
        )
    return notes
