"""The folder's fires and how each stands, and the ways to start one."""

import asyncio
from collections.abc import Callable
from datetime import datetime
from functools import partial

from nicegui import ui

from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.errors import WrmError
from wrm_cli.views.wording.words import printable
from wrm_cli.web import parts
from wrm_cli.web.folder import Folder, bundle_of
from wrm_cli.web.parts import button, text
from wrm_cli.web.standing import Stamp, stamp_of, standing_of

_POLL_SECONDS = 3


async def show(folder: Folder) -> None:
    known: dict[str, tuple[Stamp, str]] = {}
    shown: dict[str, str] | None = None

    def look() -> dict[str, str]:
        return {name: _summary(folder, name, known) for name in folder.names()}

    async def refresh() -> None:
        nonlocal shown
        with notices.catching():
            fires = await asyncio.to_thread(look)
            if fires != shown:
                shown = fires
                with listing.clear():
                    _list(folder, fires)
                source.set_options([name for name in fires if (folder.root / name).is_dir()])

    with ui.element("main"):
        text("h1", "Fires")
        text("p", str(folder.root), "soft")
        listing = ui.element()
        text("h2", "Start a fire")
        notices = parts.Notices(folder.root)
        source = _starters(folder, notices)
    ui.timer(_POLL_SECONDS, refresh)


def _summary(folder: Folder, name: str, known: dict[str, tuple[Stamp, str]]) -> str:
    try:
        path = folder.path(name)
        if name not in known or known[name][0] != stamp_of(path):
            standing = standing_of(path)
            known[name] = standing.stamp, standing.summary()
    except (WrmError, OSError) as error:
        return parts.plain(error, folder.root)
    return known[name][1]


def _list(folder: Folder, fires: dict[str, str]) -> None:
    def link(name: str) -> None:
        ui.link(printable(folder.root.name if name == "." else name), parts.fire_link(name))

    if fires:
        parts.table(("Fire", "How it stands"), [(partial(link, n), s) for n, s in fires.items()])
    else:
        text("p", "There is no fire here yet.")


def _starters(folder: Folder, notices: parts.Notices) -> ui.select:
    form = {"name": f"Fire {datetime.now():%Y-%m-%d %H%M}"}

    async def start(make: Callable[[str], None], tab: str = "") -> None:
        with notices.catching():
            await asyncio.to_thread(make, form["name"])
            ui.navigate.to(parts.fire_link(form["name"], tab))

    async def from_files(files: list[File]) -> None:
        await start(lambda name: folder.start(name, bundle_of(files)))

    async def from_example() -> None:
        await start(lambda name: folder.start(name, starter_files("csv")), "fleet")

    async def from_fleet() -> None:
        if source.value is None:
            notices.say("Choose the fire whose fleet to take.", kind="error")
        else:
            await start(lambda name: folder.start_with_fleet(name, source.value), "state")

    parts.field("Name", form, "name").classes("wide")
    with ui.element().classes("cards"):
        with ui.element():
            text("h3", "From your files")
            text("p", "A fleet alone, or all the tables: CSV, Excel or YAML.")
            parts.upload_button("Upload files", notices, from_files, many=True)
        with ui.element():
            text("h3", "From another fire")
            text("p", "Its fleet and regulations, without its state and forecast.")
            source = ui.select([], label="Fire").props("outlined dense")
            button("Take its fleet", from_fleet)
        with ui.element():
            text("h3", "From the example")
            text("p", "A small invented fire, to overwrite with your own.")
            button("Use the example", from_example)
    return source
