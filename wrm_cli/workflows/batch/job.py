"""What travels to a worker and back: one line of JSON each way.

Plain data means the same to every Python and every system, which a pickled object does not.
"""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, Self

from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import Finding, WrmError
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.settings import Settings
from wrm_cli.views.wording.words import printable
from wrm_cli.workflows.batch.parcel import Parcel
from wrm_cli.workflows.store import digest


@dataclass(frozen=True, kw_only=True)
class Options:
    """Everything besides a bundle's files that its results depend on."""

    settings: Settings = field(default_factory=Settings)
    contain_by: str | None = None
    """A length of time or a clock time, which each bundle turns into its own period."""
    period_minutes: float | None = None
    excel: bool = False
    excel_es: bool = False
    routine: Routine | None = None
    """Replay each fire, in place of one solve."""
    reports: bool = False
    """Of a replay, also write the report."""
    added: Sequence[Sequence[str]] = ()
    """The tables of resources to add, from `packed`. Each bundle reads them in its own units."""

    @property
    def added_files(self) -> list[File]:
        return [File(Path(name), b64decode(content)) for name, content in self.added]

    @property
    def patience(self) -> float:
        """Seconds after which a worker counts as hung. The solve itself keeps the time limit."""
        plans = limits.PERIODS // self.routine.every + 2 if self.routine else 1
        return 1.2 * self.settings.time_limit * plans + 30


def packed(paths: Iterable[Path]) -> tuple[tuple[str, str], ...]:
    return tuple((str(path), b64encode(File(path).read()).decode()) for path in paths)


@cache
def wrm_version() -> str:
    return version("wrm-cli")


@dataclass(frozen=True)
class Job:
    parcel: Parcel
    options: Options
    version: str = field(default_factory=wrm_version)

    @property
    def fingerprint(self) -> str:
        """Equal for two jobs only if one's results can stand for the other's."""
        return digest(ascii((self.version, self.options, digests(self.parcel.files))).encode())

    def message(self) -> bytes:
        parcel = vars(self.parcel) | {"files": _as_text(self.parcel.files)}
        return _line({"parcel": parcel, "options": asdict(self.options), "version": self.version})

    @classmethod
    def read(cls, message: bytes) -> Self:
        job = json.loads(message)
        if job["version"] != wrm_version():
            raise WrmError(Finding("worker_version", worker=wrm_version(), batch=job["version"]))
        parcel, options = job["parcel"], job["options"]
        options["settings"] = Settings(**options["settings"])
        options["added"] = tuple(map(tuple, options["added"]))
        options["routine"] = options["routine"] and Routine(**options["routine"])
        return cls(Parcel(**parcel | {"files": _as_bytes(parcel["files"])}), Options(**options))


@dataclass(frozen=True)
class Outcome:
    row: dict[str, Any]
    """The fire's cells in the batch's table."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def failed(self) -> bool:
        return bool(self.row["status"] == "error")

    def message(self) -> bytes:
        return _line([self.row, _as_text(self.files), self.warnings])

    @classmethod
    def read(cls, message: bytes) -> Self:
        row, files, warnings = json.loads(message)
        return cls(row, _as_bytes(files), tuple(warnings))


def failure(reason: str, **cells: int) -> Outcome:
    """The reason is kept on one line, and printable whatever a file or a solver put in it."""
    line = printable("; ".join(reason.splitlines()))
    return Outcome({**cells, "status": "error", "error": line})


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: digest(content) for name, content in sorted(files.items())}


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def _as_text(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: b64encode(content).decode() for name, content in files.items()}


def _as_bytes(files: Mapping[str, str]) -> dict[str, bytes]:
    return {name: b64decode(text) for name, text in files.items()}
