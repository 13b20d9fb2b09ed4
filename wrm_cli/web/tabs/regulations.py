"""The settings, and the limits of each group. Both are whatever the reader knows."""

from collections.abc import Awaitable
from functools import partial

from nicegui import events, ui

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.tables import columns as c
from wrm_cli.language import say, translated
from wrm_cli.views.wording.words import term
from wrm_cli.web import labels
from wrm_cli.web.desk import Desk
from wrm_cli.web.grid import SheetEditor
from wrm_cli.web.parts import at_cell, button, text
from wrm_cli.web.tabs.editor import editable, edited, list_marks, show_sheet
from wrm_cli.workflows.editing import Line, Mark, setting_name


def show(desk: Desk) -> None:
    if not (draft := editable(desk)):
        return
    rows = draft.sheets[Role.REGULATIONS].rows
    order = {name: place for place, name in enumerate(labels.SETTINGS)}
    with ui.element().classes("form"):
        indexes = sorted(
            range(len(rows)), key=lambda i: order.get(setting_name(rows[i].cells[0]), 99)
        )
        boxes = {index: _box(desk, rows[index]) for index in indexes}
    findings = ui.element()

    def update() -> None:
        own = [mark for mark in desk.edits.marks if mark.role is Role.REGULATIONS]
        for index, box in boxes.items():
            mark = next((mark for mark in own if mark.row == index), None)
            box.props["error"] = mark is not None
            box.props["error-message"] = mark and (at_cell(mark.finding))
            box.classes(**{"add" if mark and not mark.is_error else "remove": "doubted"})
        with findings.clear():
            list_marks(desk, [mark for mark in own if mark.row is None])

    def point(mark: Mark) -> None:
        if mark.row in boxes:
            boxes[mark.row].run_method("focus")

    async def add_missing(grid: SheetEditor) -> None:
        groups = draft.sheets[Role.GROUPS]
        groups.rows = [row for row in groups.rows if groups.is_filled(row)]
        for name in draft.sheets[Role.RESOURCES].texts(c.GROUP.name):
            groups.row_for(name)
        await grid.reshaped()

    def more(grid: SheetEditor) -> None:
        button(say("Add the fleet's groups"), partial(add_missing, grid))

    desk.edits.on_marks.append(update)
    desk.edits.pointers[Role.REGULATIONS] = point
    update()
    text("h2", say("Groups"))
    told = say(
        "A limit is one number, or a list with one for each period, such as [2, 2, 3]. Duty, rest"
        " and day fill the cells that the fleet leaves blank. A guard stays to mop up once"
        " containment is reported."
    )
    text("p", told, "soft")
    show_sheet(desk, draft, Role.GROUPS, more, upload=False)


def _box(desk: Desk, row: Line) -> ui.input | ui.select:
    name, value = setting_name(row.cells[0]), row.cells[1]

    def change(event: events.ValueChangeEventArguments[str]) -> Awaitable[None]:
        row.cells[1] = (event.value or "").strip()
        return edited(desk)

    label, hint = map(translated, labels.SETTINGS.get(name, (labels.spelled_out(name), "")))
    box: ui.input | ui.select
    if choices := labels.CHOICES.get(name):
        named = {choice: term(choice) for choice in choices} | (
            {value: term(value)} if value else {}
        )
        box = ui.select(named, value=value or None)
    else:
        box = ui.input(value=value)
    box.props("outlined dense stack-label").props.update(label=label, hint=hint)
    box.on_value_change(change)
    return box
