"""A sheet as a grid to type and paste into, with the reader's findings at their cells."""

import json
from collections.abc import Awaitable, Callable, Iterable
from typing import Any
from weakref import WeakSet

from nicegui import Client, events, ui

from wrm_cli.bundle.names import tidy
from wrm_cli.domain.errors import refusal
from wrm_cli.language import say
from wrm_cli.web.parts import Notices, at_cell
from wrm_cli.workflows.editing import Mark, Sheet, Steps, paste

_ROW_PIXELS = 34
_typed_in: WeakSet[ui.element] = WeakSet()


def is_typing(client: Client) -> bool:
    """Whether a cell is open on this page. A redrawing would lose what is typed in it."""
    return any(box.client is client for box in _typed_in if not box.is_deleted)


class SheetEditor:
    """A sheet shown as an editable table.

    `describe` gives a column's definition for AG Grid. `changed` is awaited after each edit.
    `undo` is for a sheet whose edits are undone together with those of others. `put` takes a paste.
    """

    def __init__(
        self,
        sheet: Sheet,
        describe: Callable[[str], dict[str, Any]],
        changed: Callable[[], Awaitable[None]],
        notices: Notices,
        marks: Iterable[Mark] = (),
        removable: bool = True,
        undo: Callable[[], Awaitable[None]] | None = None,
        put: Callable[[Sheet, str, int, int], list[str]] = paste,
    ) -> None:
        self._put = put
        self._sheet, self._describe, self._tell = sheet, describe, changed
        self.sheet = sheet
        self._notices = notices
        self._steps = None if undo else Steps({sheet.role: sheet})
        self.on_typing: Callable[[], None] = lambda: None
        """Called when a cell is opened or closed."""
        options = {
            "columnDefs": self._columns(),
            "rowData": self._rows(),
            "context": {"marks": _by_cell(marks)},
            "rowHeight": _ROW_PIXELS,
            "stopEditingWhenCellsLoseFocus": True,
            "enterNavigatesVerticallyAfterEdit": True,
            "suppressMovableColumns": True,
            "suppressScrollOnNewData": True,
            "animateRows": False,
            "tooltipShowDelay": 200,
            "overlayNoRowsTemplate": say("Add a row, then type or paste."),
            "localeText": {
                "ariaRowSelectAll": say("Press Space to tick or untick every row"),
                "ariaRowToggleSelection": say("Press Space to tick or untick this row"),
                "ariaChecked": say("ticked"),
                "ariaUnchecked": say("not ticked"),
                "ariaIndeterminate": say("partly ticked"),
                "ariaInputEditor": say("Cell being edited"),
            },
            ":defaultColDef": "wrm.column",
            ":singleClickEdit": "wrm.touch",
            ":onCellEditingStarted": "wrm.typing",
            ":onCellEditingStopped": "wrm.typing",
            ":tabToNextCell": "wrm.tab",
            ":tabToNextHeader": "wrm.tab",
        }
        if removable:
            options["rowSelection"] = {"mode": "multiRow"}
            options["selectionColumnDef"] = {"pinned": "left", "width": 44}
        with ui.element().classes("sheet") as self._box:
            self._grid = ui.aggrid(options, auto_size_columns=False)
        self._box.on("edited", self._edit, ["detail"]).on("pasted", self._paste, ["detail"])
        self._box.on("typing", self._type, ["detail"]).on("undone", undo or self._undo, [])
        self._fit()

    @property
    def is_shown(self) -> bool:
        return not self._box.is_deleted

    @property
    def is_typed_in(self) -> bool:
        return self.is_shown and self._box in _typed_in

    def mark(self, marks: Iterable[Mark]) -> None:
        self._call("mark", _by_cell(marks))

    def focus(self, row: int, column: int) -> None:
        self._call("focus", row, f"c{column}")

    async def add_row(self) -> None:
        self._sheet.add_row()
        await self.reshaped(len(self._sheet.rows) - 1, 0)

    async def remove_ticked(self) -> None:
        if ticked := await self._grid.get_selected_rows():
            self._sheet.remove_rows(row["index"] for row in ticked)
            await self.reshaped()
        else:
            self._notices.say(say("Tick the rows to remove."), kind="warning")

    def reshaped(self, *focus: int) -> Awaitable[None]:
        """Show the sheet after its rows or columns have changed."""
        self._call("fill", self._columns(), self._rows())
        self._fit()
        if focus:
            self.focus(*focus)
        return self._changed()

    def _changed(self) -> Awaitable[None]:
        if self._steps:
            self._steps.record()
        return self._tell()

    # These change the sheet before they return, so that the click that follows finds it changed.
    def _edit(self, event: events.GenericEventArguments) -> Awaitable[None]:
        cell = event.args["detail"]
        self._sheet.rows[cell["row"]].cells[cell["column"]] = tidy(cell["text"])
        return self._changed()

    def _paste(self, event: events.GenericEventArguments) -> Awaitable[None] | None:
        pasted = event.args["detail"]
        with self._notices.catching():
            if pasted["text"] is None:
                raise refusal("paste_too_large")
            notes = self._put(self._sheet, pasted["text"], pasted["row"], pasted["column"])
            self._notices.say(*notes, kind="warning")
            return self.reshaped(pasted["row"], pasted["column"])
        return None

    def _undo(self) -> Awaitable[None] | None:
        return self.reshaped() if self._steps and self._steps.undo() else None

    def _type(self, event: events.GenericEventArguments) -> None:
        (_typed_in.add if event.args["detail"] else _typed_in.discard)(self._box)
        self.on_typing()

    def _columns(self) -> list[dict[str, Any]]:
        return [
            {"field": f"c{index}", "pinned": "left" if index == 0 else None} | self._describe(title)
            for index, title in enumerate(self._sheet.titles)
        ]

    def _rows(self) -> list[dict[str, Any]]:
        return [
            {"index": index} | {f"c{column}": cell for column, cell in enumerate(row.cells)}
            for index, row in enumerate(self._sheet.rows)
        ]

    def _fit(self) -> None:
        self._box.style(f"height: min(56vh, {110 + _ROW_PIXELS * max(2, len(self._sheet.rows))}px)")

    def _call(self, function: str, *arguments: object) -> None:
        call = f"wrm.{function}({self._grid.id}, ...{json.dumps(arguments)})"
        self._grid.client.run_javascript(call)


def _by_cell(marks: Iterable[Mark]) -> dict[str, tuple[str, str]]:
    """Where a cell has several, the first counts. One about a whole row goes to its first cell."""
    cells: dict[str, tuple[str, str]] = {}
    for mark in marks:
        told = at_cell(mark.finding)
        if mark.row is not None:
            kind = "error" if mark.is_error else "warning"
            cells.setdefault(f"{mark.row} c{mark.column or 0}", (kind, told))
    return cells
