"""Shows a page of the report's kind inside a tab, charts and all."""

import secrets
from collections.abc import Callable
from weakref import WeakKeyDictionary

from nicegui import Client, ui
from starlette.responses import HTMLResponse

from wrm_cli.language import say

_pages: WeakKeyDictionary[Client, Callable[[], str]] = WeakKeyDictionary()
_INSET = (
    "<style>html { overflow: hidden } main { max-width: none; padding: 0 0 1rem }"
    " h1, main > .verdict, main > .fires { display: none }</style></head>"
)


def frame(title: str, html: Callable[[], str]) -> None:
    """One to a tab. It is rendered only when the browser asks, and off the event loop."""
    element = ui.element("iframe").classes("frame")
    _pages[element.client] = html
    element.props.update(title=title, src=f"frame/{element.client.id}?{secrets.token_hex(4)}")
    element.on("load", js_handler="(event) => wrm.fit(event.target)")


def respond(client: str) -> HTMLResponse:
    owner = Client.instances.get(client)
    if owner is None or owner not in _pages:
        return HTMLResponse(say("Reload the page."), 404)
    return HTMLResponse(_pages[owner]().replace("</head>", _INSET, 1))
