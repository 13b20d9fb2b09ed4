"""A bundle as bytes, so that it can be solved on another machine.

Packing parses nothing: the coordinating process stays quick, and no bundle can bring it down.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from wrm_cli.bundle.layout import files_in
from wrm_cli.domain.errors import refusal
from wrm_cli.workflows.history import history_files
from wrm_cli.workflows.store import COMMITTED

_MAX_BYTES = 256 * 2**20


@dataclass(frozen=True)
class Parcel:
    origin: str
    """Only for messages: it need not exist where the parcel is opened."""
    name: str
    files: Mapping[str, bytes]
    """By path inside the bundle, which is "." for a bundle that is one file."""

    def unpack(self, folder: Path) -> Path:
        """Write the bundle into a folder, and return its path."""
        bundle = folder / (self.name if "." in self.files else "bundle")
        if "." not in self.files:
            bundle.mkdir()
        for name, content in self.files.items():
            (bundle / name).parent.mkdir(parents=True, exist_ok=True)
            (bundle / name).write_bytes(content)
        return bundle


def pack(bundle: Path) -> Parcel:
    try:
        files = _inputs(bundle) if bundle.is_dir() else [bundle]
        if odd := next((file for file in files if not file.is_file()), None):
            raise refusal("dead_link", odd)
        if sum(file.stat().st_size for file in files) > _MAX_BYTES:
            raise refusal("parcel_too_large", bundle, megabytes=_MAX_BYTES >> 20)
        contents = {file.relative_to(bundle).as_posix(): file.read_bytes() for file in files}
        return Parcel(str(bundle), bundle.name, contents)
    except OSError as error:
        raise refusal(
            "parcel_unreadable", error.filename or bundle, reason=error.strerror
        ) from error


def _inputs(bundle: Path) -> list[Path]:
    tables = (each.path for file in files_in(bundle) for each in file.members())
    # A write that was cut short travels too, so that the mix of files is refused.
    pending = (path for path in (bundle / COMMITTED).rglob("*") if path.is_file())
    return [*tables, *history_files(bundle), *pending]
