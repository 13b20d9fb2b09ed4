"""Keeps the state and the forecast in step when a resource is added, removed or renamed."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.names import loose
from wrm_cli.bundle.province.fire_list import fire_name
from wrm_cli.bundle.tables import columns as c
from wrm_cli.language import say
from wrm_cli.quantities import BadValueError
from wrm_cli.views.wording.words import listing
from wrm_cli.workflows.editing.pasting import put_table
from wrm_cli.workflows.editing.sheet import Line, Part, Sheet, title_of, with_unit

Sheets = Mapping[Part, Sheet]


def note_names(fleet: Sheet) -> None:
    """A row with a blank, repeated or unusable name is being edited, and keeps the one it had."""
    label = fleet.label
    uses = Counter(loose(row.cells[label]) for row in fleet.rows)
    for row in fleet.rows:
        usable = fleet.role is not Role.FIRES or can_name_a_file(row.cells[label])
        if usable and (name := row.cells[label]) and (uses[loose(name)] == 1):
            row.known_as = name
    unclaimed = set(uses) - {loose(row.known_as) for row in fleet.rows}
    for row in fleet.rows:
        if not row.known_as and (name := loose(row.cells[label])) in unclaimed:
            row.known_as = row.cells[label]
            unclaimed.remove(name)


def can_name_a_file(name: str) -> bool:
    with suppress(BadValueError):
        return bool(fire_name(name))
    return False


def follow_fleet(sheets: Sheets, before: Sheets, saved: Sheets) -> list[str]:
    """Follow the last edit, which led from `before`. Returns what had to be assumed."""
    fleet = sheets[Role.RESOURCES]
    if not fleet.key_columns():
        return []
    fates, new = fates_of(fleet, before[Role.RESOURCES]), _by_name(fleet)
    for sheet in (sheet for sheet in sheets.values() if sheet.role in (Role.FIRE, Role.FIRES)):
        _follow_efficiencies(sheet, fates, {*map(loose, fleet.texts(c.GROUP.name))})
    state = sheets.get(Role.INITIAL_STATE)
    if state is None or not state.key_columns():
        return []
    if not state.filled().rows and not saved[Role.INITIAL_STATE].filled().rows:
        return []
    _follow_names(state, fates)
    _follow_groups(state, fleet, new)
    # In a province, one with no row is at its base and rested.
    return [] if fleet.in_province else _add_states(sheets, before, saved)


def fates_of(sheet: Sheet, before: Sheet) -> dict[str, str]:
    """The new name of each that the last edit renamed, or a blank for one that is gone."""
    if not sheet.key_columns():
        return {}
    had = [row.known_as for row in sheet.rows]
    note_names(sheet)
    old, new = _by_name(before), _by_name(sheet)
    renamed = {
        loose(was): row.known_as
        for was, row in zip(had, sheet.rows, strict=True)
        if was and loose(was) not in new and loose(row.known_as) not in old
    }
    return {name: renamed.get(name, "") for name in old if name not in new}


def _by_name(fleet: Sheet) -> dict[str, Line]:
    return {loose(row.known_as): row for row in fleet.rows if row.known_as}


def _follow_efficiencies(forecast: Sheet, fates: Mapping[str, str], groups: set[str]) -> None:
    for title in list(forecast.titles):
        heading = forecast.heading(title)
        target = loose(heading.target) if heading and heading.column is c.EFFICIENCY else ""
        if heading and target in fates and target not in groups:
            new = fates[target] and title_of(heading._replace(target=fates[target]))
            forecast.rename(forecast.titles.index(title), new)


def _follow_names(state: Sheet, fates: Mapping[str, str]) -> None:
    rows, label = state.by_key(), state.label
    gone = []
    for index, ((name, _), row) in enumerate(rows.items()):
        if fates.get(name) == "":
            gone.append(index)
        elif name in fates and (loose(fates[name]), 0) not in rows:
            row.cells[label] = fates[name]
    state.remove_rows(gone)


def _follow_groups(state: Sheet, fleet: Sheet, resources: Mapping[str, Line]) -> None:
    own, given = state.find(c.GROUP.name), fleet.find(c.GROUP.name)
    if own is not None and given is not None:
        for (name, _), row in state.by_key().items():
            if row.cells[own] and name in resources:
                row.cells[own] = resources[name].cells[given]


def _add_states(sheets: Sheets, before: Sheets, saved: Sheets) -> list[str]:
    """One that comes back has the state that was saved. A new one is at base and rested."""
    state, stored = sheets[Role.INITIAL_STATE], saved[Role.INITIAL_STATE]
    rows, stored_rows = state.by_key(), stored.by_key()
    trips, earlier = _trips(sheets[Role.RESOURCES]), _trips(before[Role.RESOURCES])
    arrival, added = state.column(c.ARRIVAL.name), []
    for name, (spelled, trip) in trips.items():
        row, old_trip = rows.get((name, 0)), earlier.get(name, ("", None))[1]
        if row is None and old_trip is None and (kept := stored_rows.get((name, 0))):
            put_table(state, Sheet(state.role, stored.titles, [kept]))
        elif row is None and old_trip is None:
            titles = [column.name for column in (c.NAME, *c.PAPER_STATE)]
            put_table(state, Sheet(state.role, titles, [Line([spelled, *"00", trip, *"000"])]))
            added.append(spelled)
        elif row and row.number is None and row.cells[arrival] == old_trip != trip:
            titles = [c.NAME.name, c.ARRIVAL.name]
            put_table(state, Sheet(state.role, titles, [Line([spelled, trip])]))
    told = say(
        "Taken to be at base and rested: {names}. If not, correct that under State.",
        names=listing(added, 5),
    )
    return [told] if added else []


def _trips(fleet: Sheet) -> dict[str, tuple[str, str]]:
    """Each resource's name as spelled, and its trip from base."""
    at = fleet.find(c.TRAVEL.name)
    return {
        name: (
            row.known_as,
            "" if at is None else with_unit(row.cells[at], fleet.unit(fleet.titles[at])),
        )
        for name, row in _by_name(fleet).items()
    }
