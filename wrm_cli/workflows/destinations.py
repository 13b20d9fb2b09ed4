"""Where output may go, and which files there are wrm's to replace.

A file is wrm's if it opens as wrm writes it and, in a folder of results, if the folder's record
vouches for it. One that was edited since is kept under another name, so that an edit is not lost
and does not hold up a run from cron either. Any other file is the user's, and is refused.
"""

import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from itertools import count
from pathlib import Path

from wrm_cli.bundle.contents import Role, role_named
from wrm_cli.bundle.formats.files import SUFFIXES
from wrm_cli.bundle.layout import candidates_in, examine, has_bundle_name
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.workflows.history import HISTORY
from wrm_cli.workflows.store import check_changeable, commit, digest

Files = Mapping[str, bytes | None]

RESULT = "result.json"
REPORT = "report.html"
SUMMARY = "summary.csv"

# How every released version opens each file. Keep an old pattern when a file's opening changes.
A_REPORT = rb"(?s)<!DOCTYPE html>.*content=\"default-src 'none'; script-src 'unsafe-inline'; style"
A_MODEL = rb"\\\* wrm \*\\|\*SENSE:\w+\s+NAME +wrm\s"
_A_RECORD = rb'\{\s*"format": \d+,\s*"(files|settings)"'
_DIGESTS = rb'"files": (\{[^}]*\})'


def _header(columns: str) -> bytes:
    """Also as a spreadsheet saves it again."""
    return rb'(\xef\xbb\xbf)?"?' + columns.replace(",", '"?[,;\t]"?').encode()


class _Whose(Enum):
    WRM = auto()
    EDITED = auto()
    USER = auto()


@dataclass(frozen=True)
class Output:
    """The files that one command keeps in a folder."""

    record: str
    """The JSON file that lists the digests of the tables."""
    openings: Mapping[str, bytes]

    def check(self, folder: Path) -> None:
        """Fail before the work is done if its files could not be written afterwards."""
        check_changeable(folder, self._refuse_users(folder, ()))

    def replace(self, folder: Path, files: Files) -> list[Finding]:
        """Write these files in place of the earlier ones, and warn of the edits that were kept."""
        changes, warnings = self.changes(folder, files)
        commit(folder, changes)
        return warnings

    def changes(self, folder: Path, files: Files) -> tuple[dict[str, bytes | None], list[Finding]]:
        """What `replace` commits, and its warnings."""
        changes, warnings = _cleared(folder, self._refuse_users(folder, files))
        changes |= files
        if record := files.get(self.record):
            tables = {n: digest(c) for n, c in files.items() if c and n.endswith(".csv")}
            line = f',\n"files": {json.dumps(tables)}'.encode()
            # Near the top, so that a large record need not be parsed to read them.
            changes[self.record] = re.sub(rb"\d+", lambda top: top[0] + line, record, count=1)
        return changes, warnings

    def removal(self, folder: Path) -> dict[str, bytes | None]:
        """For `store.commit`: take wrm's files away, and leave the user's."""
        return _cleared(folder, self._survey(folder, ()))[0]

    def present(self, folder: Path) -> list[str]:
        """The names of wrm's files in a folder, edited or not."""
        found = self._survey(folder, ()).items()
        return [n for n, whose in found if whose is not _Whose.USER and (folder / n).is_file()]

    def _refuse_users(self, folder: Path, names: Iterable[str]) -> dict[str, _Whose]:
        found = self._survey(folder, names)
        if users := [folder / name for name, whose in found.items() if whose is _Whose.USER]:
            raise InputError(map(_not_ours, users))
        return found

    def _survey(self, folder: Path, names: Iterable[str]) -> dict[str, _Whose]:
        """Of every name that this output uses. One that is free counts as wrm's."""
        digests = self._digests(folder)
        marked = digests is not None or _opens(folder / SUMMARY, self.openings[SUMMARY])

        def whose(name: str) -> _Whose:
            path = folder / name
            if not _head(path):
                return _Whose.WRM
            if name == self.record and digests is None:
                return _Whose.EDITED if marked else _Whose.USER
            if name in self.openings and not _opens(path, self.openings[name]):
                return _Whose.USER
            if digests and name in digests:
                return _Whose.WRM if digests[name] == digest(path.read_bytes()) else _Whose.EDITED
            if name in (self.record, REPORT, SUMMARY) or (digests == {} and name in self.openings):
                return _Whose.WRM
            return _Whose.EDITED if marked else _Whose.USER

        every = (self.record, *self.openings, *(digests or ()), *names)
        return {name: whose(name) for name in dict.fromkeys(every)}

    def _digests(self, folder: Path) -> dict[str, str] | None:
        """None if there is no record, and empty for a record that lists none."""
        head = _head(folder / self.record)
        if not re.match(_A_RECORD, head):
            return None
        with suppress(ValueError):
            if listed := re.search(_DIGESTS, head):
                return {n: d for n, d in json.loads(listed[1]).items() if Path(n).name == n}
        return {}


RESULTS = Output(
    RESULT,
    {
        REPORT: A_REPORT,
        SUMMARY: _header("status,optimal,containment_period,.*,seconds,containment,"),
        "schedule.csv": _header("resource,group,period,activity"),
        "periods.csv": _header("period,(start,end,)?perimeter,"),
        "orders.csv": _header("period,(time,)?resource,group,order"),
        "reasons.csv": _header("kind,resource,group,"),
    },
)
BATCH_TABLE = Output(
    ".wrm-summary.json", {REPORT: A_REPORT, SUMMARY: _header("fire,case,resources,periods,status,")}
)


def check_folder(folder: Path, bundle: Path | None = None) -> None:
    """Refuse a folder for results that is a bundle, a history, or another bundle's results."""
    real, own = folder.resolve(), bundle.resolve() if bundle else None
    if real == own:
        raise refusal("out_is_bundle", folder)
    if _is_bundle(real):
        raise refusal("out_holds_bundle", folder)
    for part in (real, *real.parents):
        solves_a_step = own is not None and own.is_relative_to(part)
        if part.name == HISTORY and not solves_a_step and _is_bundle(part.parent):
            raise refusal("out_in_history", folder, bundle=part.parent)
    home = own.parent if own and own.is_file() else own
    if real.name == "results" and real.parent != home and _is_bundle(real.parent):
        raise refusal("out_of_other_bundle", folder, bundle=real.parent)


def check_file(path: Path, opening: bytes) -> None:
    """Refuse a name for a report or a model, unless it is free or holds an earlier one."""
    if path.is_dir():
        raise refusal("file_is_folder", path)
    if path.suffix.lower() in SUFFIXES and _is_bundle(path.parent):
        raise refusal("name_of_a_table", path)
    if _head(path) and not _opens(path, opening):
        raise InputError([_not_ours(path)])


def _not_ours(path: Path) -> Finding:
    return Finding("not_ours", path)


def _cleared(
    folder: Path, found: Mapping[str, _Whose]
) -> tuple[dict[str, bytes | None], list[Finding]]:
    changes: dict[str, bytes | None] = {}
    warnings = []
    for name, whose in found.items():
        path = folder / name
        if whose is _Whose.EDITED:
            spares = (path.with_stem(f"{path.stem}.edited{n}") for n in count(1))
            spare = next(spare for spare in spares if not spare.exists())
            changes[spare.name] = path.read_bytes()
            warnings.append(Finding("edited_file_kept", path, name=spare.name))
        if whose is not _Whose.USER:
            changes[name] = None
    return changes, warnings


def _is_bundle(folder: Path) -> bool:
    """A folder that holds only bundles of one file each is not one."""
    try:
        files = [f for f in candidates_in(folder.iterdir()) if f.path.name not in RESULTS.openings]
    except OSError:
        return False
    core = {Role.RESOURCES, Role.FIRE}
    roles = {role_named(file.path.name) for file in files}
    if roles >= core or any(map(has_bundle_name, files)):
        return True
    tables = [file for file in files if not (file.is_yaml or file.is_workbook)]
    return len(files) > 1 and roles.union(*(examine(file).parts for file in tables)) >= core


def _opens(path: Path, opening: bytes) -> bool:
    return re.match(opening, _head(path)) is not None


def _head(path: Path) -> bytes:
    """Empty where there is no file to lose."""
    if not path.is_file():
        return b""
    try:
        with path.open("rb") as file:
            return file.read(4096)
    except OSError as error:
        check_changeable(path.parent, [path.name])
        raise refusal("destination_unreadable", path, reason=error.strerror) from error
