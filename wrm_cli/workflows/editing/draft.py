"""The edits to one bundle that are not saved yet."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from pathlib import Path

from wrm_cli.bundle.assembly import read_rules
from wrm_cli.bundle.contents import Role, read_parts
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import Layout, arrange, candidates_in, locate
from wrm_cli.bundle.parts.regulations import Regulations, of_r_layout
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables.columns import MAXIMUM, MINIMUM, NOTES
from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.language import say
from wrm_cli.workflows.editing.following import follow_fleet, note_names
from wrm_cli.workflows.editing.loading import STATE, offer, sheets_of
from wrm_cli.workflows.editing.marking import Mark, marks_of
from wrm_cli.workflows.editing.merging import Clash, merge, moved_on
from wrm_cli.workflows.editing.saving import check_same_meaning, files_for
from wrm_cli.workflows.editing.sheet import Sheet
from wrm_cli.workflows.editing.undoing import Steps
from wrm_cli.workflows.history import read_past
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
        self._files = [_loaded(file) for file in candidates_in(folder.iterdir())]
        self._layout = arrange(folder, self._files, Findings())
        self.sheets = sheets_of(self._layout)
        note_names(self.sheets[Role.RESOURCES])
        self._base = _copies(self.sheets)
        self.steps = Steps(self.sheets)
        self._minutes_passed = 0.0
        with suppress(InputError):
            self._minutes_passed = past.so_far.minutes if (past := read_past(folder)) else 0

    @property
    def changed(self) -> list[Role]:
        return [r for r, sheet in self.sheets.items() if sheet.filled() != self._base[r].filled()]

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
        notes = []
        if Role.RESOURCES in self.steps.changed():
            notes = follow_fleet(self.sheets, self.steps.last, self._base)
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

    def take(self, role: Role, file: File) -> tuple[Finding, ...]:
        """Put the table of another file in place of a sheet. Returns the reader's warnings."""
        findings = Findings()
        parts = read_parts(file, findings, role)
        if role not in parts:
            raise file.place.refusal("file_lacks_table", role=role)
        findings.raise_errors()
        taken = sheets_of(Layout(self.folder, {role: parts[role]}, {role: file}))[role]
        for row in taken.rows:
            row.number = None
        old = self.sheets[role].filled()
        self.sheets[role].become(taken)
        if others := [other for other in parts if other is not role]:
            findings.warn(file.place, "only_one_table_taken", others=list(others), role=role)
        if lost := old.extras_not_in(taken):
            findings.warn(file.place, "replacement_lacks", lost=list(lost))
        return findings.warnings

    def take_fleet(self, bundle: Path) -> None:
        """Another fire's resources and regulations, without its time, place and periods."""
        settle(bundle)
        other = sheets_of(locate(bundle, Findings()))
        for role in (Role.RESOURCES, Role.REGULATIONS, Role.GROUPS):
            self.sheets[role].become(other[role])
        self.sheets[Role.RESOURCES].remove_columns(column.name for column in STATE)
        for name in _OF_ONE_FIRE:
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
        return set(self._layout.files.values()) == set(other._layout.files.values())

    def with_edits_of(self, older: "Draft") -> tuple["Draft", list[Clash]]:
        """A copy with the edits made to earlier files, and every change that this loses."""
        merged, clashes = self.copy(), []
        passed = round((self._minutes_passed - older._minutes_passed) / self.units().period_minutes)
        for role in older.changed:
            if role not in self.sheets:
                clashes.append(Clash(role, "", "", say("it is gone, so your edits are left out")))
                continue
            base, mine = older._base[role], older.sheets[role]
            if role is Role.FIRE and passed:
                base, mine, left_out = moved_on(base, mine, passed)
                clashes += left_out
            sheet, found = merge(base, mine, self.sheets[role])
            offer(sheet, self._layout)
            merged.sheets[role].become(sheet)
            clashes += found
        note_names(merged.sheets[Role.RESOURCES])
        merged.steps.record()
        return merged, clashes

    def save(self) -> None:
        with hold(self.folder):
            if not self.has_same_files(Draft(self.folder)):
                raise ChangedError
            files = self.files()
            if None in files.values():
                converted = files_for(self._layout, self._base, self.changed)
                check_same_meaning(self._layout, self._with(converted, Findings()))
            commit(self.folder, files)

    def _with(self, changes: Mapping[str, bytes | None], findings: Findings) -> Layout:
        files = [file for file in self._files if file.path.name not in changes]
        files += [
            File(self.folder / name, content)
            for name, content in changes.items()
            if content is not None and "/" not in name
        ]
        return arrange(self.folder, sorted(files), findings)


def _copies(sheets: Mapping[Role, Sheet]) -> dict[Role, Sheet]:
    return {role: sheet.copy() for role, sheet in sheets.items()}


def _loaded(file: File) -> File:
    """One that cannot be read is left for the reader to report."""
    try:
        return File(file.path, file.read())
    except InputError:
        return file
