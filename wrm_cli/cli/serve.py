"""wrm serve"""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import tongue
from wrm_cli.domain.errors import refusal

Folder = Annotated[
    Path, typer.Argument(metavar="FOLDER", help="Holds the fires. It is made if it is missing.")
]
Port = Annotated[
    int, typer.Option(metavar="P", min=0, max=65535, help="The port.", show_default="a free one")
]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the link.")]


def command(folder: Folder = Path(), port: Port = 0, no_browser: NoBrowser = False) -> None:
    """Edit, plan and follow the fires of a folder in a browser, on this computer only.

    Ctrl-C ends it.
    """
    if find_spec("nicegui") is None:
        raise refusal("web_extra_missing")
    from wrm_cli.web.server import serve

    serve(folder, port, browser=not no_browser, language=tongue.asked)
