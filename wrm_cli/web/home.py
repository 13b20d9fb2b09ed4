"""The folder's fires and how each stands, and the ways to start one."""

import asyncio
from collections.abc import Callable
from datetime import datetime

from nicegui import ui

from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.web import fire_list, parts
from wrm_cli.web.folder import Folder, bundle_of
from wrm_cli.web.parts import button, text


async def show(folder: Folder) -> None:
    def offer_fleets(names: list[str]) -> None:
        source.set_options([name for name in names if (folder.root / name).is_dir()])

    with ui.element("main"):
        text("h1", "Fires")
        text("p", str(folder.root), "soft")
        listing = ui.element()
        text("h2", "Start a fire")
        notices = parts.Notices(folder.root)
        source = _starters(folder, notices)
    with listing:
        fire_list.show(folder, notices, offer_fleets, actions=lambda name: None)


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
