"""Plan which aircraft, engines and brigades to send to a wildfire. See docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wrm_cli.api import (
        add_fire,
        advance,
        check,
        final_report,
        handover,
        options,
        read_bundle,
        read_perimeters,
        reinforcements,
        replay,
        solve,
        undo,
        write_results,
    )
    from wrm_cli.domain.errors import BusyError, InputError, NoPlanError, WrmError
    from wrm_cli.language import speaking
    from wrm_cli.views.files.frames import frames
    from wrm_cli.workflows.history import read_history

__all__ = [
    "BusyError",
    "InputError",
    "NoPlanError",
    "WrmError",
    "add_fire",
    "advance",
    "check",
    "final_report",
    "frames",
    "handover",
    "options",
    "read_bundle",
    "read_history",
    "read_perimeters",
    "reinforcements",
    "replay",
    "solve",
    "speaking",
    "undo",
    "write_results",
]

_HOMES = {
    "speaking": "language",
    "frames": "views.files.frames",
    "read_history": "workflows.history",
}


def __getattr__(name: str) -> object:
    """Import on first use, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "domain.errors" if name.endswith("Error") else _HOMES.get(name, "api")
    return getattr(import_module(f"{__name__}.{home}"), name)
