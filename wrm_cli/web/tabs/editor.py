"""What the tabs that edit a table share: its grid, its buttons and its list of findings."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.formats.files import File
from wrm_cli.language import say
from wrm_cli.web import labels, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.grid import SheetEditor
from wrm_cli.web.parts import at_cell, button, text
from wrm_cli.web.uploads import upload_button
from wrm_cli.workflows.editing import Draft, Mark, Part, Sheet, TableOf
from wrm_cli.workflows.editing.uploads import checked

_MOST_LISTED = 20
_TABS = {
    Role.RESOURCES: "fleet",
    Role.INITIAL_STATE: "state",
    Role.FIRE: "forecast",
    Role.REGULATIONS: "regulations",
    Role.GROUPS: "regulations",
    Role.FIRES: "fires",
    Role.BASES: "bases",
    Role.TRAVEL: "trips",
}


def go_to(desk: Desk, part: Part) -> None:
    """Open the tab of a table."""
    if isinstance(part, TableOf):
        other, desk.memory["table"] = desk.memory.get("table") != part, part
        desk.go("forecast")
        if other:
            desk.redraw()
    else:
        desk.go(_TABS[part])


def editable(desk: Desk) -> Draft | None:
    """The draft, or else an account of why there is none."""
    if desk.edits.draft is None:
        if desk.path.is_file():
            offer_folder(desk)
        for error in desk.standing.fault.errors if desk.standing.fault else ():
            text("p", desk.plain(error), "finding error")
    return desk.edits.draft


def offer_folder(desk: Desk) -> None:
    async def copy() -> None:
        with desk.notices.catching():
            path = desk.path
            await asyncio.to_thread(desk.folder.start_from, path.stem, [File(path)])
            ui.navigate.to(parts.fire_link(path.stem))

    text("p", say("This fire is one file. To be edited or moved on, it needs a folder of its own."))
    button(say("Copy it into a folder"), copy, main=True)


def show_sheet(
    desk: Desk, draft: Draft, role: Part, more: Callable[[SheetEditor], None], upload: bool = True
) -> None:
    """`more` adds the tab's own buttons."""
    sheet, units = draft.sheets[role], draft.units()
    if not sheet.rows:
        sheet.add_row()

    def describe(title: str) -> dict[str, Any]:
        heading = sheet.heading(title)
        lines = labels.column_words(title, heading), labels.column_unit(title, heading, units)
        width = 24 + max(7 * len(lines[0]), 6 * len(lines[1]), 64)
        longest = max(map(len, sheet.texts(title)), default=0)
        width = min(240, max(width, 24 + 8 * longest))
        size = {"width": max(width, 140)} if title == sheet.titles[0] else {"flex": 1}
        return {"headerName": "\n".join(lines), "minWidth": width, **size}

    def own() -> list[Mark]:
        return [mark for mark in desk.edits.marks if mark.role == role]

    async def take(files: list[File]) -> None:
        warnings = await asyncio.to_thread(draft.take, role, checked(files[0]))
        desk.notices.say(*warnings, *draft.record(), kind="warning")
        await desk.edits.check()
        desk.redraw()

    def update() -> None:
        grid.mark(own())
        with findings.clear():
            list_marks(desk, own())

    tools = parts.bar()
    grid = SheetEditor(
        sheet, describe, partial(edited, desk), desk.notices, own(), undo=partial(undo, desk)
    )
    desk.edits.grid = grid
    desk.edits.pointers[role] = lambda mark: grid.focus(mark.row or 0, mark.column or 0)
    findings = ui.element().props("aria-live=polite")
    with tools:
        button(say("Add a row"), grid.add_row).classes("repeats")
        button(say("Remove ticked rows"), grid.remove_ticked)
        if role is not Role.GROUPS:
            button(say("Change a heading"), partial(_change_heading, sheet, grid))
        if upload:
            upload_button(
                say("Replace from a file"), desk.notices, take, shapes=sheet.role is Role.FIRE
            )
        more(grid)
    desk.edits.on_marks.append(update)
    update()


def edited(desk: Desk) -> Awaitable[None]:
    """End an edit at once. What is returned has the reader judge it."""
    if desk.edits.draft and (notes := desk.edits.draft.record()):
        desk.notices.say(*notes, kind="warning")
    return desk.edits.check()


async def undo(desk: Desk) -> None:
    """Take back the last edit, and show the table that it was made in."""
    draft, grid = desk.edits.draft, desk.edits.grid
    if not (draft and (roles := draft.steps.undo())):
        desk.notices.say(say("There is no edit to undo."))
        return
    desk.notices.say()
    shown = grid and grid.is_shown and any(draft.sheets[role] is grid.sheet for role in roles)
    if grid and shown and Role.REGULATIONS not in roles:
        await grid.reshaped()
    else:
        go_to(desk, roles[0])
        desk.redraw()
        await desk.edits.check()


async def _change_heading(sheet: Sheet, grid: SheetEditor) -> None:
    columns = {index: title or say("No heading") for index, title in enumerate(sheet.titles)}
    unknown = (index for index, title in enumerate(sheet.titles) if not sheet.heading(title))
    with ui.dialog() as dialog, ui.card().style("align-items: stretch"):
        column = ui.select(columns, label=say("Column"), value=next(unknown, 0)).props("outlined")
        title = ui.input(say("New heading")).props("outlined autofocus")
        title.props["hint"] = say("Such as TRP (min)")
        with parts.bar():
            button(say("Rename"), lambda: dialog.submit(title.value or None), main=True)
            button(say("Remove the column"), lambda: dialog.submit(""))
            button(say("Cancel"), dialog.close)
    if (new := await dialog) is not None and (new or sheet.titles[1:]):
        sheet.rename(column.value, new.strip())
        await grid.reshaped()
    dialog.delete()


def list_errors(desk: Desk, most: int = _MOST_LISTED) -> None:
    """The errors of the tables as they are now edited, each a link to its cell."""
    list_marks(desk, [mark for mark in desk.edits.marks if mark.is_error], most)


def list_marks(desk: Desk, marks: list[Mark], most: int = _MOST_LISTED) -> None:
    def go(mark: Mark) -> None:
        go_to(desk, mark.role or Role.RESOURCES)
        if mark.role in desk.edits.pointers:
            desk.edits.pointers[mark.role](mark)

    for mark in marks[:most]:
        kind = "error" if mark.is_error else "warning"
        told = desk.plain(mark.finding)
        if desk.edits.draft and mark.role and mark.role in desk.edits.draft.sheets:
            place = _place(sheet := desk.edits.draft.sheets[mark.role], mark)
            what = desk.plain(at_cell(mark.finding))
            told = f"{', '.join(filter(None, (labels.table_words(sheet), place)))}: {what}"
        told = (
            say("Error. {told}", told=told) if mark.is_error else say("Warning. {told}", told=told)
        )
        text("button", told, f"finding {kind}").on("click", partial(go, mark))
    if marks[most:]:
        text("p", say("And {count:,} more.", count=len(marks) - most), "soft")


def _place(sheet: Sheet, mark: Mark) -> str:
    if (mark.row or 0) >= max(1, len(sheet.rows)) or (mark.column or 0) >= len(sheet.titles):
        return say("Being checked")
    name = "" if mark.row is None or not sheet.rows else sheet.rows[mark.row].cells[sheet.label]
    if mark.row is not None:
        name = labels.row_words(sheet, name) if name else say("row {row}", row=mark.row + 1)
    if sheet.role is Role.REGULATIONS:
        return name
    title = "" if mark.column is None else sheet.titles[mark.column]
    return ", ".join(
        filter(None, (name, title and labels.column_words(title, sheet.heading(title))))
    )
