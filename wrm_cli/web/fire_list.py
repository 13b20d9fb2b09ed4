"""The folder's fires and how each stands, kept up to date."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from nicegui import ui

from wrm_cli.domain.errors import WrmError
from wrm_cli.language import say
from wrm_cli.views.wording.words import printable
from wrm_cli.web import parts
from wrm_cli.web.folder import Folder
from wrm_cli.web.jobs import searches_of
from wrm_cli.web.parts import text
from wrm_cli.web.standing import Stamp, stamp_of, standing_of

_POLL_SECONDS = 3


def show(
    folder: Folder,
    notices: parts.Notices,
    listed: Callable[[list[str]], None],
    actions: Callable[[str], object],
) -> Callable[[], Awaitable[None]]:
    """`listed` is told the fires' names, and `actions` draws the buttons of one fire's row.

    The function that is returned brings the list up to date at once.
    """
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
                    _list(folder, fires, actions)
                listed(list(fires))

    listing = ui.element()
    ui.timer(_POLL_SECONDS, refresh)
    return refresh


def _summary(folder: Folder, name: str, known: dict[str, tuple[Stamp, str]]) -> str:
    try:
        path = folder.path(name)
        if name not in known or known[name][0] != stamp_of(path):
            standing = standing_of(path)
            *first, last = standing.summary(), *standing.dangers()
            known[name] = standing.stamp, ". ".join([*(s.removesuffix(".") for s in first), last])
    except (WrmError, OSError) as error:
        return parts.plain(error, folder.root)
    job, summary = searches_of(path).running, known[name][1]
    return (
        say("Search under way: {title}. {summary}", title=say(job.title).lower(), summary=summary)
        if job
        else summary
    )


def _list(folder: Folder, fires: dict[str, str], actions: Callable[[str], object]) -> None:
    def link(name: str) -> None:
        ui.link(printable(folder.root.name if name == "." else name), parts.fire_link(name))

    if fires:
        rows = [(partial(link, name), told, partial(actions, name)) for name, told in fires.items()]
        parts.table((say("Fire"), say("How it stands"), ""), rows)
    else:
        text("p", say("There is no fire here yet."))
