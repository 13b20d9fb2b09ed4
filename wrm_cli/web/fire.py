"""The frame of a fire's page: its tabs and its running search."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.domain.errors import BusyError
from wrm_cli.language import mark, say
from wrm_cli.views.terminal.progress import progress_line
from wrm_cli.views.wording import words
from wrm_cli.web import parts, save_bar
from wrm_cli.web.desk import Desk
from wrm_cli.web.folder import Folder
from wrm_cli.web.grid import is_typing
from wrm_cli.web.languages import switch as language_switch
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs import compare, history, move, new_fire, places, plan, regulations, tables

_TABS: dict[str, tuple[str, Callable[[Desk], None]]] = {
    "plan": (mark("Plan"), plan.show),
    "compare": (mark("What if"), compare.show),
    "move": (mark("Move on"), move.show),
    "add": (mark("Add a fire"), new_fire.show),
    "history": (mark("History"), history.show),
    "fleet": (mark("Fleet"), tables.show_fleet),
    "state": (mark("State"), tables.show_state),
    "forecast": (mark("Forecast"), tables.show_forecast),
    "fires": (mark("Fires"), places.shower(Role.FIRES)),
    "bases": (mark("Bases"), places.shower(Role.BASES)),
    "trips": (mark("Trips"), places.shower(Role.TRAVEL)),
    "regulations": (mark("Regulations"), regulations.show),
}
_EDITORS = ("fleet", "state", "forecast", "fires", "bases", "trips", "regulations")
_OF_A_PROVINCE = ("add", "fires", "bases", "trips")
_POLL_SECONDS = 1
_PROGRESS_SECONDS = 0.25


async def show(folder: Folder, name: str, tab: str) -> None:
    title = words.printable(folder.root.name if name == "." else name)
    ui.page_title(title + " - wrm")
    with ui.element("header"):
        with parts.bar():
            ui.link(say("All fires"), "/")
            text("h1", title)
            language_switch()
        with ui.tabs().set_value(tab if tab in _TABS else "plan") as tabs:
            tabs.props("no-caps dense align=left outside-arrows mobile-arrows")
            buttons = {key: ui.tab(key, say(label)) for key, (label, _) in _TABS.items()}
            for key in _OF_A_PROVINCE:
                buttons[key].set_visibility(False)
        desk = Desk(folder, name, parts.Notices(folder.root / name))
        _search_bar(desk)
    body = ui.element("main")
    footer = ui.element("footer")

    def redraw() -> None:
        for key in _OF_A_PROVINCE:
            buttons[key].set_visibility(desk.is_province)
        if tabs.value in _OF_A_PROVINCE and not desk.is_province:
            tabs.set_value("plan")
            return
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

    async def reload() -> bool:
        """Tells whether the page was drawn anew. A table that has not changed is left alone."""
        corrected = bool(desk.happened.corrections)
        if drawn := await desk.load() or tabs.value not in _EDITORS:
            redraw()
        save_bar.show(desk, footer)
        if corrected and not desk.happened.corrections:
            told = say("The fire was moved on elsewhere, so your corrections are void.")
            desk.notices.say(told, kind="warning")
            return False
        return drawn

    def can_follow() -> bool:
        """News waits for a browser that is away, and for a cell that a redrawing would lose."""
        return tabs.client.has_socket_connection and not is_typing(tabs.client)

    async def follow_files() -> None:
        if can_follow() and desk.is_stale:
            searching = desk.searches.latest is not desk.told
            with desk.notices.catching(), suppress(BusyError):
                if await reload() and not searching:
                    desk.notices.say(
                        say("The files changed, and this page shows them as they are.")
                    )

    async def follow_search() -> None:
        if can_follow() and (job := desk.ended_search()):
            with desk.notices.catching():
                if job.error:
                    raise job.error
                if job.warnings:
                    desk.notices.say(*job.warnings, kind="warning")
                if desk.is_stale or tabs.value == "compare":
                    await reload()

    desk.redraw, desk.go, desk.frozen = redraw, tabs.set_value, frozen
    with desk.notices.catching():
        folder.path(name)
        await tabs.client.connected(timeout=60)
        with suppress(BusyError):
            await desk.load()
        tabs.on_value_change(switch)
        redraw()
        ui.timer(_POLL_SECONDS, follow_files)
        ui.timer(_PROGRESS_SECONDS, follow_search)


def _search_bar(desk: Desk) -> None:
    def update() -> None:
        box.set_visibility((job := desk.searches.running) is not None)
        if job:
            best = progress_line(job.progress) if job.progress else say("looking for a first plan")
            line.set_text(f"{say(job.title)}. " + (say("Stopping") if job.stop.is_set() else best))

    def stop() -> None:
        if job := desk.searches.running:
            job.stop.set()

    with parts.bar().classes("notice search") as box:
        ui.spinner(size="sm")
        line = ui.label().classes("grow").props("role=status")
        button(say("Stop and keep the best"), stop)
    update()
    ui.timer(_PROGRESS_SECONDS, update)
