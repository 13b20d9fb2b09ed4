"""A bundle as bytes, so that it can be solved on another machine.

Packing parses nothing: the coordinating process stays quick, and no bundle can bring it down.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from wrm_cli.bundle.layout import candidates_in
from wrm_cli.domain.errors import refusal
from wrm_cli.workflows.history import history_files

_CUT_SHORT = ".wrm-commit"
"""Where a write was cut short this travels too, so that the mix of files is refused."""
_MAX_BYTES = 256 * 2**20


@dataclass(frozen=True)
class Parcel:
    origin: Path
    """Only for messages: it need not exist where the parcel is opened."""
    files: Mapping[str, bytes]
    """By path inside the bundle, which is "." for a bundle that is one file."""

    def unpack(self, folder: Path) -> Path:
        """Write the bundle into a folder, and return its path."""
        bundle = folder / (self.origin.name if "." in self.files else "bundle")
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
            raise refusal("is not a file, or is a link to nothing", "Replace or remove it.", odd)
        if sum(file.stat().st_size for file in files) > _MAX_BYTES:
            message = f"holds more than {_MAX_BYTES >> 20} MB of tables"
            raise refusal(message, "Move what is not part of the bundle elsewhere.", bundle)
        return Parcel(bundle, {f.relative_to(bundle).as_posix(): f.read_bytes() for f in files})
    except OSError as error:
        message = f"cannot be read: {error.strerror}"
        raise refusal(message, "Check its permissions.", error.filename or bundle) from error


def _inputs(bundle: Path) -> list[Path]:
    tables = (file.path for file in candidates_in(bundle.iterdir()))
    pending = (path for path in (bundle / _CUT_SHORT).rglob("*") if path.is_file())
    return [*tables, *history_files(bundle), *pending]
