"""Files to Problem and back. Bad input is refused here, with its file, row and column.

Start at `reader.read_bundle`. Reading goes through `layout` (which file is which), `formats` (bytes
to cells), `tables` (cells to columns), `parts` (what they mean) and `assembly`; `findings` gathers
the errors and warnings of all of them. `writing` goes the other way.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from wrm_cli.bundle.discovery import find_bundles
from wrm_cli.bundle.forecast import Forecast, read_forecast
from wrm_cli.bundle.reader import Bundle, read_bundle
from wrm_cli.bundle.schedule import read_schedule

if TYPE_CHECKING:
    from wrm_cli.bundle.writing.files import bundle_files
    from wrm_cli.bundle.writing.update import updated_files

__all__ = [
    "Bundle",
    "Forecast",
    "bundle_files",
    "find_bundles",
    "read_bundle",
    "read_forecast",
    "read_schedule",
    "updated_files",
]

_WRITERS = {"bundle_files": "files", "updated_files": "update"}


def __getattr__(name: str) -> object:
    """Import the writers on first use: a solve needs none."""
    if name not in _WRITERS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.writing.{_WRITERS[name]}"), name)
