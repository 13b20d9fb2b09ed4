"""The fleet, its state and the forecast."""

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.names import loose
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.errors import refusal
from wrm_cli.language import mark, say
from wrm_cli.web import first_report, labels, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.grid import SheetEditor
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs.editor import editable, edited, show_sheet
from wrm_cli.web.tabs.places import choose_table
from wrm_cli.workflows.editing import Draft, Line, Part, Sheet, put_table
from wrm_cli.workflows.forecast.lone_fleet import at_base

_HOW = mark("Type in a cell, or paste from a spreadsheet. Pasted rows go by name. Ctrl-Z undoes.")


def show_fleet(desk: Desk) -> None:
    if draft := editable(desk):
        text("p", say("A row for each aircraft, engine or brigade.") + f" {say(_HOW)}", "soft")
        show_sheet(desk, draft, Role.RESOURCES, lambda grid: None)


def show_state(desk: Desk) -> None:
    if not (draft := editable(desk)):
        return
    if Role.INITIAL_STATE not in draft.sheets:
        text("p", say("This fire keeps each resource's state in the fleet's table."))
        button(say("Go to the fleet"), lambda: desk.go("fleet"))
        return
    sheet = draft.sheets[Role.INITIAL_STATE]
    if draft.is_province:
        told = say(
            "Where each resource is as period 1 begins. One with no row is at base and rested."
        )
        text("p", f"{told} {say(_HOW)}", "soft")
        show_sheet(desk, draft, Role.INITIAL_STATE, lambda grid: None)
        return

    async def add_missing(grid: SheetEditor) -> None:
        with desk.notices.catching():
            header, *rows = at_base(draft.layout()) or [[]]
            if not (rows := [row for row in rows if sheet.named(row[0]) is None]):
                raise refusal("every_resource_has_row")
            put_table(sheet, Sheet(sheet.role, header, [*map(Line, rows)]))
            await grid.reshaped()

    def more(grid: SheetEditor) -> None:
        button(say("Add the missing, at base and rested"), lambda: add_missing(grid))

    text("p", say("Where each resource stands as period 1 begins.") + f" {say(_HOW)}", "soft")
    show_sheet(desk, draft, Role.INITIAL_STATE, more)


def show_forecast(desk: Desk) -> None:
    if not (draft := editable(desk)):
        return
    part: Part | None = choose_table(desk, draft) if draft.is_province else Role.FIRE
    if part is None:
        return
    sheet, past = draft.sheets[part], desk.standing.past
    advanced = past is not None
    if past and draft.is_province:
        advanced = loose(sheet.fire) in map(loose, past.fires)
    if advanced:
        told = say(
            "This is what is left of the forecast, less the line built. Bring a new one under Move"
            " on, which takes that line off."
        )
        text("p", told, "notice warning")
    elif not draft.is_province:
        rows = sheet.filled().rows
        is_wanted = not rows or (len(rows) == 1 and first_report.take_shape(desk.memory, draft))
        with ui.expansion(say("Make a forecast from a first report"), value=is_wanted):
            first_report.show_form(desk.memory)
            _estimate_button(desk, draft)

    def more(grid: SheetEditor) -> None:
        async def add(title: str | None) -> None:
            if title:
                choice.value = None
                await grid.reshaped(0, sheet.column(title))

        fleet = draft.sheets[Role.RESOURCES]
        groups, names = (fleet.texts(column.name) for column in (c.GROUP, c.NAME))
        titles = [f"{k.name}.{g}" for k in (c.EFFICIENCY, c.MINIMUM, c.MAXIMUM) for g in groups]
        titles += [f"{c.EFFICIENCY.name}.{name}" for name in names]
        options = {title: labels.column_words(title, sheet.heading(title)) for title in titles}
        choice = ui.select(
            options, label=say("Add a column"), on_change=lambda event: add(event.value)
        )
        choice.props("outlined dense")

    if not advanced and sheet.find(c.GROWTH.name) is not None:
        text(
            "p",
            say("Period 1 holds the whole perimeter and loss so far; later ones, what is added."),
            "soft",
        )
    show_sheet(desk, draft, part, more, upload=not advanced)


def _estimate_button(desk: Desk, draft: Draft) -> None:
    async def estimate() -> None:
        with desk.notices.catching():
            warnings = first_report.estimate(desk.memory, draft)
            summary = first_report.report_in(desk.memory).summary()
            desk.notices.say(*summary, *warnings, kind="warning" if warnings else "done")
            await edited(desk)
            desk.redraw()

    first_report.show_settings(desk.memory, draft)
    with parts.bar():
        button(say("Make the forecast"), estimate, main=True)
