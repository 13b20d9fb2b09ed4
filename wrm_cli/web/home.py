"""The folder's fires and how each stands, and the ways to start one."""

import asyncio
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from nicegui import ui

from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.province_starter import province_files
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.language import say
from wrm_cli.web import fire_list, parts
from wrm_cli.web.folder import Folder
from wrm_cli.web.languages import switch
from wrm_cli.web.parts import button, text
from wrm_cli.web.uploads import upload_button


async def show(folder: Folder) -> None:
    def listed(names: list[str]) -> None:
        source.set_options(names, value=source.value if source.value in names else None)
        with shelf.clear():
            if away := folder.names_put_away():
                with ui.expansion(say("Put away ({count})", count=len(away))):
                    parts.table(
                        (say("Fire"), ""), [(name, partial(way_back, name)) for name in away]
                    )

    async def move(how: Callable[..., None], told: str, *names: str) -> None:
        with listing, notices.catching():
            await asyncio.to_thread(how, *names)
            notices.say(told)
            await refresh()

    async def rename(name: str) -> None:
        with listing:
            new = await _ask_name(Path(name).name)
        if new and new != Path(name).name:
            await move(folder.rename, say("{name} is now {new}.", name=name, new=new), name, new)

    def actions(name: str) -> None:
        told = say("{name} is put away. Its files are kept, and it can be brought back.", name=name)
        if name != ".":
            with parts.bar():
                button(say("Rename"), partial(rename, name))
                button(say("Put away"), partial(move, folder.put_away, told, name))

    def way_back(name: str) -> None:
        button(
            say("Bring back"),
            partial(move, folder.bring_back, say("{name} is back.", name=name), name),
        )

    with ui.element("main"):
        with parts.bar():
            text("h1", say("Fires"))
            switch()
        text("p", str(folder.root), "soft")
        listing, shelf = ui.element(), ui.element()
        notices = parts.Notices(folder.root)
        text("h2", say("Start a fire"))
        source = _starters(folder, notices)
    with listing:
        refresh = fire_list.show(folder, notices, listed, actions)


async def _ask_name(old: str) -> str | None:
    with ui.dialog() as dialog, ui.card().style("align-items: stretch"):
        box = ui.input(say("New name"), value=old).props("outlined autofocus")
        box.on("keydown.enter", lambda: dialog.submit(box.value))
        with parts.bar():
            button(say("Rename it"), lambda: dialog.submit(box.value), main=True)
            button(say("Cancel"), dialog.close)
    new: str | None = await dialog
    dialog.delete()
    return new and new.strip()


def _starters(folder: Folder, notices: parts.Notices) -> ui.select:
    form = {"name": say("Fire {time:%Y-%m-%d %H%M}", time=datetime.now())}

    async def start(make: Callable[[str], None], tab: str = "") -> None:
        with notices.catching():
            await asyncio.to_thread(make, form["name"])
            ui.navigate.to(parts.fire_link(form["name"], tab))

    async def from_files(files: list[File]) -> None:
        await start(lambda name: folder.start_from(name, files))

    async def from_example() -> None:
        await start(lambda name: folder.start(name, starter_files("csv")), "fleet")

    async def from_province() -> None:
        now = datetime.now().replace(second=0, microsecond=0)
        files = province_files("csv", now.replace(minute=now.minute // 10 * 10))
        await start(lambda name: folder.start(name, files), "bases")

    async def from_fleet() -> None:
        if source.value is None:
            notices.say(say("Choose the fire whose fleet to take."), kind="error")
        else:
            await start(lambda name: folder.start_with_fleet(name, source.value), "forecast")

    parts.field(say("Name"), form, "name").classes("wide")
    with ui.element().classes("cards"):
        with ui.element():
            text("h3", say("From your files"))
            text("p", say("A fleet alone, or all the tables: CSV, Excel or YAML."))
            text("p", say("The forecast may be perimeters in GIS files."))
            upload_button(say("Upload files"), notices, from_files, many=True)
        with ui.element():
            text("h3", say("From another fire"))
            text(
                "p",
                say("Its fleet and regulations, without its time, place or limits by period."),
            )
            source = ui.select([], label=say("Fire")).props("outlined dense")
            button(say("Take its fleet"), from_fleet)
        with ui.element():
            text("h3", say("From the example"))
            text("p", say("A small invented fire, to overwrite with your own."))
            button(say("Use the example"), from_example)
        with ui.element():
            text("h3", say("A province"))
            text("p", say("One fleet for all its fires. Put in your own bases and resources."))
            button(say("Start a province"), from_province)
    return source
