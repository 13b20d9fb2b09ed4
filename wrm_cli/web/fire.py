"""The frame of a fire's page: its tabs, the running search, and the unsaved edits."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from nicegui import ui

from wrm_cli.domain.errors import BusyError
from wrm_cli.views.terminal.progress import progress_line
from wrm_cli.views.wording import words
from wrm_cli.web import grid, parts, save_bar
from wrm_cli.web.desk import Desk
from wrm_cli.web.folder import Folder
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs import compare, history, move, plan, regulations, tables

_TABS: dict[str, tuple[str, Callable[[Desk], None]]] = {
    "plan": ("Plan", plan.show),
    "compare": ("What if", compare.show),
    "move": ("Move on", move.show),
    "history": ("History", history.show),
    "fleet": ("Fleet", tables.show_fleet),
    "state": ("State", tables.show_state),
    "forecast": ("Forecast", tables.show_forecast),
    "regulations": ("Regulations", regulations.show),
}
_EDITORS = ("fleet", "state", "forecast", "regulations")
_POLL_SECONDS = 1
_PROGRESS_SECONDS = 0.25


async def show(folder: Folder, name: str, tab: str) -> None:
    title = words.printable(folder.root.name if name == "." else name)
    ui.page_title(f"{title} - wrm")
    with ui.element("header"):
        with parts.bar():
            ui.link("All fires", "/")
            text("h1", title)
        with ui.tabs().set_value(tab if tab in _TABS else "plan") as tabs:
            tabs.props("no-caps dense align=left outside-arrows mobile-arrows")
            for key, (label, _) in _TABS.items():
                ui.tab(key, label)
        desk = Desk(folder, name, parts.Notices(folder.root / name))
        _search_bar(desk)
    body = ui.element("main")
    footer = ui.element("footer")

    def redraw() -> None:
        desk.edits.on_marks = [lambda: save_bar.show(desk, footer)]
        with body.clear():
            _TABS[str(tabs.value)][1](desk)
        save_bar.show(desk, footer)

    def switch() -> None:
        address = parts.fire_link(name, str(tabs.value)).removeprefix("/")
        tabs.client.run_javascript(f"wrm.turn({json.dumps(address)})")
        desk.notices.drop_if_done()
        redraw()

    @contextmanager
    def frozen() -> Iterator[None]:
        body.props("inert")
        try:
            yield
        finally:
            body.props(remove="inert")

    async def follow() -> None:
        if not desk.job and desk.is_stale and not grid.is_typing(tabs.client):
            with desk.notices.catching(), suppress(BusyError):
                corrected = bool(desk.corrections)
                if await desk.load() or tabs.value not in _EDITORS:
                    desk.notices.say("The files changed, and this page shows them as they are.")
                    redraw()
                if corrected and not desk.corrections:
                    told = (
                        "The fire was planned or moved on elsewhere, so your corrections are void."
                    )
                    desk.notices.say(told, kind="warning")
                save_bar.show(desk, footer)

    desk.redraw, desk.go, desk.frozen = redraw, tabs.set_value, frozen
    tabs.client.on_connect(lambda: desk.watch(True))
    tabs.client.on_disconnect(lambda: desk.watch(tabs.client.has_socket_connection))
    with desk.notices.catching():
        folder.path(name)
        await tabs.client.connected(timeout=60)
        with suppress(BusyError):
            await desk.load()
        tabs.on_value_change(switch)
        redraw()
        ui.timer(_POLL_SECONDS, follow)


def _search_bar(desk: Desk) -> None:
    def update() -> None:
        box.set_visibility(desk.job is not None)
        if job := desk.job:
            best = progress_line(job.progress) if job.progress else "looking for a first plan"
            line.set_text(f"{job.title}. {'Stopping' if job.stop.is_set() else best}")

    with parts.bar().classes("notice search") as box:
        ui.spinner(size="sm")
        line = ui.label().classes("grow").props("role=status")
        button("Stop and keep the best", lambda: desk.job.stop.set() if desk.job else None)
    update()
    ui.timer(_PROGRESS_SECONDS, update)
