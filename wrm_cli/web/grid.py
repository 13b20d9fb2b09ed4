"""A sheet as a grid to type and paste into, with the reader's findings at their cells."""

import json
from collections.abc import Awaitable, Callable, Iterable
from typing import Any

from nicegui import events, ui

from wrm_cli.bundle.names import tidy
from wrm_cli.web.parts import Notices
from wrm_cli.workflows.editing import Mark, Sheet

_ROW_PIXELS = 34


class Grid:
    """`describe` gives a column's definition for AG Grid. `changed` is awaited after each edit."""

    def __init__(
        self,
        sheet: Sheet,
        describe: Callable[[str], dict[str, Any]],
        changed: Callable[[], Awaitable[None]],
        notices: Notices,
        marks: Iterable[Mark] = (),
        removable: bool = True,
    ) -> None:
        self._sheet, self._describe, self._changed = sheet, describe, changed
        self._notices = notices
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
            "overlayNoRowsTemplate": "Add a row, then type or paste.",
            ":defaultColDef": "wrm.column",
            ":singleClickEdit": "wrm.touch",
            ":tabToNextCell": "wrm.tab",
            ":tabToNextHeader": "wrm.tab",
        }
        if removable:
            options["rowSelection"] = {"mode": "multiRow"}
            options["selectionColumnDef"] = {"pinned": "left", "width": 44}
        with ui.element().classes("sheet").on("pasted", self._paste, ["detail"]) as self._box:
            self._grid = ui.aggrid(options, auto_size_columns=False)
        self._grid.on("cellValueChanged", self._edit, ["rowIndex", "colId", "newValue"])
        self._fit()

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
            self._notices.say("Tick the rows to remove.", kind="warning")

    async def reshaped(self, *focus: int) -> None:
        """Show the sheet after its rows or columns have changed."""
        self._call("fill", self._columns(), self._rows())
        self._fit()
        if focus:
            self.focus(*focus)
        await self._changed()

    async def _edit(self, event: events.GenericEventArguments) -> None:
        row, column = event.args["rowIndex"], int(event.args["colId"][1:])
        self._sheet.rows[row].cells[column] = tidy(str(event.args.get("newValue") or ""))
        await self._changed()

    async def _paste(self, event: events.GenericEventArguments) -> None:
        pasted = event.args["detail"]
        with self._notices.catching():
            self._sheet.paste(pasted["text"], pasted["row"], pasted["column"])
            await self.reshaped(pasted["row"], pasted["column"])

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
        told = f"{mark.finding.message}. {mark.finding.remedy or ''}"
        if mark.row is not None:
            kind = "error" if mark.is_error else "warning"
            cells.setdefault(f"{mark.row} c{mark.column or 0}", (kind, told))
    return cells
