"""Keeps a province's tables in step when a fire or a base is removed or renamed."""

from collections.abc import Iterable, Mapping

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.names import loose
from wrm_cli.bundle.province.layout import names_on_sheet
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.language import say
from wrm_cli.views.wording.words import listing
from wrm_cli.workflows.editing.following import Sheets, can_name_a_file, fates_of
from wrm_cli.workflows.editing.sheet import Sheet, TableOf

_NAMED_IN: dict[Role, tuple[tuple[Role, Column], ...]] = {
    Role.BASES: ((Role.RESOURCES, c.BASE), (Role.GROUPS, c.BASE)),
    Role.FIRES: ((Role.INITIAL_STATE, c.FIRE), (Role.RESOURCES, c.FIRE), (Role.FIRES, c.PART_OF)),
}


def listed_fires(sheets: Sheets) -> list[str]:
    """Those that may have a table: each row of the fires table, and each fire with sectors."""
    fires = sheets[Role.FIRES]
    names = dict.fromkeys([*fires.texts(c.PLACE.name), *fires.texts(c.PART_OF.name)])
    return [name for name in names if can_name_a_file(name)]


def table_of(sheets: Sheets, name: str) -> TableOf | None:
    """The part that holds this fire's table."""
    tables = (part for part in sheets if isinstance(part, TableOf))
    return next((part for part in tables if _is_called(sheets[part].fire, name)), None)


def follow_places(sheets: Sheets, before: Sheets, role: Role, past: Iterable[str]) -> list[str]:
    """Follow an edit of the bases or the fires. `past` has the fires that the history knows."""
    fates = fates_of(sheets[role], before[role])
    for other, column in _NAMED_IN[role]:
        if other in sheets:
            _rename_cells(sheets[other], column, fates)
    _follow_trips(sheets[Role.TRAVEL], fates)
    if role is Role.BASES:
        return []
    notes = _follow_tables(sheets, before, fates)
    if known := [name for name in past if loose(name) in fates]:
        told = say(
            "The history knows {names} by that name. Its phase, line and cost so far do not follow"
            " a new one.",
            names=listing(known, 5),
        )
        notes.append(told)
    return notes


def _is_called(title: str, name: str) -> bool:
    return bool(title) and loose(name) in map(loose, names_on_sheet(title))


def _rename_cells(sheet: Sheet, column: Column, fates: Mapping[str, str]) -> None:
    """One that names a removed place stays, for the reader to point at."""
    if (at := sheet.find(column.name)) is not None:
        for row in sheet.rows:
            row.cells[at] = fates.get(loose(row.cells[at])) or row.cells[at]


def _follow_trips(trips: Sheet, fates: Mapping[str, str]) -> None:
    for column in (c.ORIGIN, c.DESTINATION):
        if (at := trips.find(column.name)) is not None:
            rows = enumerate(trips.rows)
            trips.remove_rows([i for i, row in rows if fates.get(loose(row.cells[at])) == ""])
            _rename_cells(trips, column, fates)


def _follow_tables(sheets: Sheets, before: Sheets, fates: Mapping[str, str]) -> list[str]:
    listed, dropped = listed_fires(sheets), []
    wholes = before[Role.FIRES].texts(c.PART_OF.name) if "" in fates.values() else []
    for old, new in {**dict.fromkeys(map(loose, wholes), ""), **fates}.items():
        part = table_of(sheets, old)
        if part and old not in map(loose, listed) and not (new and table_of(sheets, new)):
            dropped += [sheets[part].fire] * (not new and bool(sheets[part].filled().rows))
            sheets[part].fire = new
    for was, sheet in sheets.items():  # One that comes back has its table again.
        if isinstance(was, TableOf) and not sheet.fire:
            back = [n for n in listed if _is_called(was.name, n) and not table_of(sheets, n)]
            sheet.fire = was.name.strip() if back else ""
    told = say(
        "The table of {names} goes too. Saving keeps its file in history/originals.",
        names=listing(dropped, 5),
    )
    return [told] if dropped else []
