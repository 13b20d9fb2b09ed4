"""The tables that only a province has: its fires, each one's forecast, its bases and its trips."""

from collections.abc import Callable

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.language import mark, say
from wrm_cli.web import parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs.editor import editable, edited, show_sheet
from wrm_cli.workflows.editing import Draft, TableOf
from wrm_cli.workflows.editing.places import listed_fires

_ABOUT = {
    Role.FIRES: mark(
        "A row for each fire, or for each sector with the fire that it is part of. Its table is"
        " under Forecast, and follows it when it is renamed or removed."
    ),
    Role.BASES: mark("A row for each base. The fleet and the trips follow one that is renamed."),
    Role.TRAVEL: mark(
        "Only trips that should not be worked out from the distance. Each holds either way round,"
        " and a blank group is every group."
    ),
}


def shower(role: Role) -> Callable[[Desk], None]:
    def show(desk: Desk) -> None:
        if (draft := editable(desk)) and role in draft.sheets:
            text("p", say(_ABOUT[role]), "soft")
            show_sheet(desk, draft, role, lambda grid: None)

    return show


def choose_table(desk: Desk, draft: Draft) -> TableOf | None:
    """Draws the choice of a fire, and returns the table of the one that is chosen."""
    if not (tables := draft.fire_tables()):
        text("p", say("The province has no fire yet."))
        button(say("Add a fire"), lambda: desk.go("add"), main=True)
        return None
    names = {part: name for name, part in tables.items()}
    filled = (part for part in names if draft.sheets[part].filled().rows)
    chosen: TableOf = desk.memory.get("table") or TableOf("")
    chosen = chosen if chosen in names else next(filled, next(iter(names)))

    def choose(name: str) -> None:
        desk.memory["table"] = tables[name]
        desk.redraw()

    async def drop() -> None:
        draft.sheets[chosen].fire = ""
        await edited(desk)
        desk.redraw()

    with parts.bar():
        box = ui.select([*tables], label=say("Fire"), value=names[chosen])
        box.props("outlined dense").on_value_change(lambda event: choose(event.value))
        if names[chosen] not in listed_fires(draft.sheets):
            text("span", say("No row under Fires has this name."), "soft")
            button(say("Put this table aside"), drop)
    return chosen
