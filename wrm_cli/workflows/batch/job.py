"""What travels to a worker and back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from wrm_cli.domain.settings import Settings
from wrm_cli.views.wording.words import printable
from wrm_cli.workflows.batch.parcel import Parcel

ERROR = "error"


@dataclass(frozen=True, kw_only=True)
class Options:
    """Everything besides a bundle's files that its results depend on."""

    settings: Settings = field(default_factory=Settings)
    period_minutes: float | None = None
    excel: bool = False

    @property
    def patience(self) -> float:
        """Seconds after which a worker counts as hung. The solve itself keeps the time limit."""
        return 1.2 * self.settings.time_limit + 30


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
        described = (self.version, self.options, digests(self.parcel.files))
        return sha256(ascii(described).encode()).hexdigest()


@dataclass(frozen=True)
class Outcome:
    row: dict[str, Any]
    """The fire's cells in the batch's table."""
    files: Mapping[str, bytes | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def failed(self) -> bool:
        return bool(self.row["status"] == ERROR)


def failure(reason: str, **cells: int) -> Outcome:
    """The reason is kept on one line, and printable whatever a file or a solver put in it."""
    line = printable("; ".join(reason.splitlines()))
    return Outcome({**cells, "status": ERROR, "error": line})


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: sha256(content).hexdigest() for name, content in sorted(files.items())}
