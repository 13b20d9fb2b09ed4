"""The edits to one bundle that are not saved yet."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from copy import copy, deepcopy
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from wrm_cli.bundle.assembly import assemble, read_rules
from wrm_cli.bundle.contents import Role, read_parts
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import Layout, arrange, candidates_in
from wrm_cli.bundle.parts.regulations import of_r_layout
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables.columns import NOTES
from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.domain.problem import Problem
from wrm_cli.workflows.editing.loading import STATE, sheets_of
from wrm_cli.workflows.editing.merging import carry_over
from wrm_cli.workflows.editing.saving import files_for
from wrm_cli.workflows.editing.sheet import Sheet
from wrm_cli.workflows.store import commit, hold, settle


class ChangedError(WrmError):
    """The files are no longer those that were shown."""

    def __init__(self) -> None:
        super().__init__("The files were changed elsewhere meanwhile, so nothing was written.")


class Mark(NamedTuple):
    """A finding, as near to its cell as can be told. Rows and columns are a sheet's indexes."""

    finding: Finding
    is_error: bool
    role: Role | None = None
    row: int | None = None
    column: int | None = None


class _EveryCell(Findings):
    """A fault that recurs is told at each place, where the commands tell it once."""

    def error(self, place: Place, message: str, remedy: str, kind: str | None = None) -> None:
        self.errors.append(place.finding(message, remedy))

    def warn(self, place: Place, message: str, remedy: str | None, kind: str | None = None) -> None:
        finding = replace(place.finding(message, remedy), tag=kind)
        self._warnings.setdefault((place, message), (finding, []))


class Draft:
    def __init__(self, folder: Path) -> None:
        settle(folder)
        self.folder = folder
        self._files = [_loaded(file) for file in candidates_in(folder.iterdir())]
        self._layout = arrange(folder, self._files, Findings())
        self.sheets = sheets_of(self._layout)
        self._base = deepcopy(self.sheets)

    @property
    def changed(self) -> list[Role]:
        return [r for r, sheet in self.sheets.items() if sheet.filled() != self._base[r].filled()]

    def copy(self) -> "Draft":
        """One that later edits leave alone."""
        twin = copy(self)
        twin.sheets = deepcopy(self.sheets)
        return twin

    def files(self) -> dict[str, bytes | None]:
        """What saving would write, and with None remove."""
        return files_for(self._layout, self.sheets, self.changed)

    def layout(self, findings: Findings | None = None) -> Layout:
        """The bundle as it would be once saved."""
        return self._with(self.files(), findings or Findings())

    def units(self) -> Units:
        layout = self.layout()
        try:
            rules = read_rules(layout, None, Findings())
        except InputError:
            rules = None
        if rules is None and Role.INITIAL_STATE not in self.sheets:
            rules = of_r_layout(None)
        return rules.units if rules else Units(time=None)

    def marks(self) -> list[Mark]:
        """What the reader would say of the saved files, errors first."""
        findings = _EveryCell()
        errors: Iterable[Finding] = ()
        read: dict[Role, Sheet] = {}
        try:
            layout = self.layout(findings)
            read = sheets_of(layout)
            assemble(layout, None, findings)
        except InputError as refused:
            errors = refused.errors
        found = [(e, True) for e in errors] + [(w, False) for w in findings.warnings]
        lines = _lines(self.sheets, read)
        return [self._placed(Mark(*pair), read, lines) for pair in found]

    def take(self, role: Role, file: File) -> tuple[Finding, ...]:
        """Put the table of another file in place of a sheet. Returns the reader's warnings."""
        findings = Findings()
        parts = read_parts(file, findings, role)
        if role not in parts:
            raise file.place.refusal(f"holds no {role} table", "Check that it is the right file.")
        findings.raise_errors()
        taken = sheets_of(Layout(self.folder, {role: parts[role]}, {role: file}))[role]
        for row in taken.rows:
            row.number = None
        old, self.sheets[role] = self.sheets[role].filled(), taken
        # Limits, efficiencies, notes and the user's own columns are easily overlooked.
        extras = (
            t for t in old.titles if not (h := old.heading(t)) or h.target or h.column is NOTES
        )
        if lost := [title for title in extras if old.texts(title) and not taken.texts(title)]:
            message = f"has no {', '.join(lost)}, unlike the table that it replaces"
            findings.warn(file.place, message, "Add what you need, or discard this edit.")
        return findings.warnings

    def take_fleet(self, other: "Draft") -> None:
        """Its resources and regulations, without what belongs to its own fire."""
        for role in (Role.RESOURCES, Role.REGULATIONS, Role.GROUPS):
            self.sheets[role] = deepcopy(other.sheets[role])
        self.sheets[Role.RESOURCES].remove_columns(column.name for column in STATE)
        self.sheets[Role.REGULATIONS].row_for("start").cells[1] = ""
        groups = self.sheets[Role.GROUPS]
        for row in groups.rows:
            row.cells.insert(0, row.cells.pop(groups.label))
        groups.titles.insert(0, groups.titles.pop(groups.label))
        groups.remove_columns([NOTES.name])

    def has_same_files(self, other: "Draft") -> bool:
        return set(self._layout.files.values()) == set(other._layout.files.values())

    def adopt_edits(self, older: "Draft") -> list[str]:
        """Make here the edits of a draft of earlier files. Returns what they override."""
        notes: list[str] = []
        for role in older.changed:
            mine, base = deepcopy(older.sheets[role]), older._base[role]
            if role in self.sheets:
                notes += carry_over(base, mine, self.sheets[role])
            else:
                notes.append(f"There is no {role} table any more, so those edits are left out.")
        return notes

    def save(self) -> None:
        with hold(self.folder):
            if not self.has_same_files(Draft(self.folder)):
                raise ChangedError
            files = self.files()
            if None in files.values():
                self._check_conversion()
            commit(self.folder, files)

    def _check_conversion(self) -> None:
        """A change of form must not change what the files mean."""
        before = self._problem({})
        converted = files_for(self._layout, self._base, self.changed)
        if before is not None and before != self._problem(converted):
            raise WrmError(
                "These tables would mean something else as CSV, so nothing was written."
                " Edit the file itself."
            )

    def _problem(self, changes: Mapping[str, bytes | None]) -> Problem | None:
        findings = Findings()
        try:
            return assemble(self._with(changes, findings), None, findings)[0]
        except InputError:
            return None

    def _with(self, changes: Mapping[str, bytes | None], findings: Findings) -> Layout:
        files = [file for file in self._files if file.path.name not in changes]
        files += [
            File(self.folder / name, content)
            for name, content in changes.items()
            if content is not None and "/" not in name
        ]
        return arrange(self.folder, sorted(files), findings)

    def _placed(self, mark: Mark, read: Mapping[Role, Sheet], lines: Sequence["_Start"]) -> Mark:
        file, line, title = mark.finding.file or "", mark.finding.row or 0, mark.finding.column
        roles = [role for role in self.sheets if role in read and read[role].source == file]
        roles = roles or [
            role for role in self.sheets if f"no {role} table" in mark.finding.message
        ]
        role, row = roles[-1] if roles else None, None
        if (at := bisect_left(lines, (file, line + 1))) and lines[at - 1].file == file:
            role, row = lines[at - 1].role, lines[at - 1].row
        if role is Role.REGULATIONS:
            return mark._replace(role=role, row=row, column=None if row is None else 1)
        column = self.sheets[role].find(title) if role and title else None
        return mark._replace(role=role, row=row, column=column)


class _Start(NamedTuple):
    """Where a sheet's row would begin in its file."""

    file: str
    line: int
    role: Role
    row: int


def _lines(sheets: Mapping[Role, Sheet], read: Mapping[Role, Sheet]) -> list[_Start]:
    """The nth filled row of a sheet is the nth that is read back."""
    starts = []
    for role in sheets.keys() & read.keys():
        own = (i for i, row in enumerate(sheets[role].rows) if sheets[role].is_filled(row))
        saved = zip(own, read[role].filled().rows, strict=False)
        starts += [_Start(read[role].source, row.number or 0, role, i) for i, row in saved]
    return sorted(starts)


def _loaded(file: File) -> File:
    """One that cannot be read is left for the reader to report."""
    try:
        return File(file.path, file.read())
    except InputError:
        return file
