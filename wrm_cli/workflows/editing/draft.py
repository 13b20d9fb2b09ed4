"""The edits to one bundle that are not saved yet."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from itertools import count
from pathlib import Path

from wrm_cli.bundle.assembly import read_rules
from wrm_cli.bundle.contents import Role, read_parts
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import FireFile, Layout, arrange, files_in, locate
from wrm_cli.bundle.parts.regulations import Regulations, of_r_layout
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables.columns import FIRE, MAXIMUM, MINIMUM, NOTES
from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.language import say
from wrm_cli.workflows.editing.following import follow_fleet, note_names
from wrm_cli.workflows.editing.loading import STATE, offer, sheets_of
from wrm_cli.workflows.editing.marking import Mark, marks_of
from wrm_cli.workflows.editing.merging import Clash, merge, moved_on
from wrm_cli.workflows.editing.places import follow_places, listed_fires, table_of
from wrm_cli.workflows.editing.saving import check_same_meaning, files_for
from wrm_cli.workflows.editing.sheet import Part, Sheet, TableOf
from wrm_cli.workflows.editing.undoing import Steps
from wrm_cli.workflows.history import HISTORY, read_past
from wrm_cli.workflows.store import commit, hold, settle

_OF_ONE_FIRE = ("start", "latitude", "longitude")


class ChangedError(WrmError):
    """The files are no longer those that were shown."""

    def __init__(self) -> None:
        super().__init__(Finding("changed_elsewhere"))


class Draft:
    def __init__(self, folder: Path) -> None:
        settle(folder)
        self.folder = folder
        self._files = [_loaded(file) for file in files_in(folder)]
        self._layout = arrange(folder, self._files, Findings())
        self.sheets = sheets_of(self._layout)
        _note_names(self.sheets)
        self._base = _copies(self.sheets)
        self.steps = Steps(self.sheets)
        self._minutes_passed, self._past_fires = 0.0, list[str]()
        with suppress(InputError):
            if past := read_past(folder):
                self._minutes_passed, self._past_fires = past.so_far.minutes, [*past.fires]

    @property
    def changed(self) -> list[Part]:
        return [r for r, sheet in self.sheets.items() if sheet.filled() != self._base[r].filled()]

    @property
    def is_province(self) -> bool:
        return Role.FIRES in self.sheets

    def fire_tables(self) -> dict[str, TableOf]:
        """By name, for each fire that is listed or has one. One that has none gets a blank."""
        tables = {
            name: table_of(self.sheets, name) or self._add_table(name)
            for name in listed_fires(self.sheets)
        }
        for part, sheet in self.sheets.items():
            is_kept = sheet.fire and sheet.filled().rows
            if isinstance(part, TableOf) and is_kept and part not in tables.values():
                tables[sheet.fire] = part
        return tables

    def _add_table(self, name: str) -> TableOf:
        # No file has a name that ends in a space, so this takes no other table's part.
        part = next(p for n in count() if (p := TableOf(name + " " * n)) not in self.sheets)
        self._add(part, Sheet(Role.FIRE, [], in_province=True, fire=name))
        return part

    def _add(self, part: Part, blank: Sheet) -> None:
        offer(blank, self._layout)
        self.sheets[part], self.steps.last[part] = blank, blank.copy()
        self._base = {**self._base, part: blank.copy()}

    def copy(self) -> "Draft":
        """One that later edits leave alone."""
        twin = copy(self)
        twin.sheets = _copies(self.sheets)
        twin.steps = Steps(twin.sheets)
        return twin

    def record(self) -> list[str]:
        """End an edit: the other tables follow the fleet, and `steps` can undo it all as one.

        Returns what had to be assumed.
        """
        notes, changed = [], self.steps.changed()
        if Role.RESOURCES in changed:
            notes = follow_fleet(self.sheets, self.steps.last, self._base)
        for role in (role for role in (Role.BASES, Role.FIRES) if role in changed):
            notes += follow_places(self.sheets, self.steps.last, role, self._past_fires)
        self.steps.record()
        return notes

    def files(self) -> dict[str, bytes | None]:
        """What saving would write, and with None remove."""
        return files_for(self._layout, self.sheets, self.changed)

    def layout(self, findings: Findings | None = None) -> Layout:
        """The bundle as it would be once saved."""
        return self._with(self.files(), findings or Findings())

    def _regulations(self) -> Regulations | None:
        with suppress(InputError):
            return read_rules(self.layout(), None, Findings())
        return None

    def confirm_containment(self) -> bool:
        """For a new fire, unless its regulations choose or cannot have it. Tells whether it did."""
        rules, row = self._regulations(), self.sheets[Role.REGULATIONS].row_for("containment")
        if row.cells[1] or not (rules and rules.options.get("rules") == Rules.OPERATIONAL):
            return False
        row.cells[1] = Containment.CONFIRMED.value
        return True

    def units(self) -> Units:
        rules = self._regulations()
        if rules is None and Role.INITIAL_STATE not in self.sheets:
            rules = of_r_layout(None)
        return rules.units if rules else Units(time=None)

    def marks(self) -> list[Mark]:
        """What the reader would say of the saved files, errors first."""
        return marks_of(self.sheets, self.layout)

    def take(self, part: Part, file: File) -> tuple[Finding, ...]:
        """Put the table of another file in place of a sheet. Returns the reader's warnings."""
        findings, role = Findings(), Role.FIRE if isinstance(part, TableOf) else part
        parts = read_parts(file, findings, role)
        if role not in parts:
            raise file.place.refusal("file_lacks_table", role=role)
        findings.raise_errors()
        fires: dict[str, FireFile] | None = {} if self.is_province and part is role else None
        taken = sheets_of(Layout(self.folder, {role: parts[role]}, {role: file}, fires))[role]
        for row in taken.rows:
            row.number = None
        old = self.sheets[part].filled()
        self.sheets[part].become(taken)
        if others := [other for other in parts if other is not role]:
            findings.warn(file.place, "only_one_table_taken", others=list(others), role=role)
        if lost := old.extras_not_in(taken):
            findings.warn(file.place, "replacement_lacks", lost=list(lost))
        return findings.warnings

    def take_fleet(self, bundle: Path) -> None:
        """Another fire's resources and regulations, without its time, place and periods.

        A province gives its bases too, and keeps its time and place.
        """
        settle(bundle)
        other = sheets_of(locate(bundle, Findings()))
        for role in (Role.RESOURCES, Role.REGULATIONS, Role.GROUPS, Role.BASES):
            if role in other:
                self._base.setdefault(role, other[role].like([]))
                self.sheets[role] = other[role]
        self.sheets[Role.RESOURCES].remove_columns(column.name for column in (*STATE, FIRE))
        for name in () if Role.BASES in other else _OF_ONE_FIRE:
            self.sheets[Role.REGULATIONS].row_for(name).cells[1] = ""
        groups = self.sheets[Role.GROUPS]
        label = groups.label
        limits = [groups.find(column.name) for column in (MINIMUM, MAXIMUM)]
        for row in groups.rows:
            for at in limits:
                if at is not None and row.cells[at].startswith("["):
                    row.cells[at] = ""
            row.cells.insert(0, row.cells.pop(label))
        groups.titles.insert(0, groups.titles.pop(label))
        groups.remove_columns([NOTES.name])
        self.confirm_containment()

    def has_same_files(self, other: "Draft") -> bool:
        return self._sources() == other._sources()

    def _sources(self) -> set[File]:
        fires = (self._layout.fires or {}).values()
        return {*self._layout.files.values(), *(fire.file for fire in fires)}

    def with_edits_of(self, older: "Draft") -> tuple["Draft", list[Clash]]:
        """A copy with the edits made to earlier files, and every change that this loses."""
        merged, clashes = self.copy(), []
        passed = round((self._minutes_passed - older._minutes_passed) / self.units().period_minutes)
        for role in older.changed:
            base, mine, found = older._base[role], older.sheets[role], list[Clash]()
            own: Part | None = role if role in self.sheets else None
            is_new = not base.filled().titles
            if isinstance(role, TableOf) and self.is_province:
                # It may have changed its form, or be new on both sides.
                own = table_of(self._base, base.fire) or (
                    merged._add_table(base.fire) if is_new else None
                )
            if own is None:
                clashes.append(Clash(role, "", "", say("it is gone, so your edits are left out")))
                continue
            edited = not is_new and replace(base, fire=mine.fire).filled() != mine.filled()
            if mine.role is Role.FIRE and passed and edited:
                base, mine, found = moved_on(base, mine, passed)
            theirs = merged.sheets[own]
            name = theirs.fire if base.fire == older.sheets[role].fire else older.sheets[role].fire
            sheet, lost = merge(*(replace(s, fire=name) for s in (base, mine, theirs)))
            offer(sheet, self._layout)
            theirs.become(sheet)
            theirs.fire = name
            clashes += [clash._replace(role=role) for clash in (*found, *lost)]
        _note_names(merged.sheets)
        merged.steps.record()
        return merged, clashes

    def save(self) -> None:
        with hold(self.folder):
            if not self.has_same_files(Draft(self.folder)):
                raise ChangedError
            files = self.files()
            if None in (converted := files_for(self._layout, self._base, self.changed)).values():
                check_same_meaning(self._layout, self._with(converted, Findings()))
            commit(self.folder, files)

    def _with(self, changes: Mapping[str, bytes | None], findings: Findings) -> Layout:
        names = {self.folder / name for name in changes}
        files = [file for file in self._files if file.path not in names]
        files += [
            File(self.folder / name, content)
            for name, content in changes.items()
            if content is not None and not name.startswith(f"{HISTORY}/")
        ]
        return arrange(self.folder, sorted(files), findings)


def _note_names(sheets: Mapping[Part, Sheet]) -> None:
    for role in sheets.keys() & {Role.RESOURCES, Role.BASES, Role.FIRES}:
        note_names(sheets[role])


def _copies(sheets: Mapping[Part, Sheet]) -> dict[Part, Sheet]:
    return {role: sheet.copy() for role, sheet in sheets.items()}


def _loaded(file: File) -> File:
    """One that cannot be read is left for the reader to report."""
    try:
        return File(file.path, file.read())
    except InputError:
        return file
