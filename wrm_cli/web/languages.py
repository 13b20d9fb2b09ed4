"""Each visitor's language: the one that they chose, or the server was given, or they prefer."""

import json
from typing import Any, get_args

from nicegui import ui
from nicegui.language import Language
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Receive, Scope, Send

from wrm_cli.language import say_as, speaking, spoken
from wrm_cli.language.choice import codes, first_known


class Languages:
    """A page's events, timers and threads all descend from its request or from its socket."""

    def __init__(self, app: ASGIApp, asked: str | None) -> None:
        self._app, self._asked, self._usual = app, asked, asked or spoken()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with speaking(self._usual if scope["type"] == "lifespan" else self._language(scope)):
            await self._app(scope, receive, send)

    def _language(self, scope: Scope) -> str:
        request = HTTPConnection(scope)
        chosen = first_known([request.cookies.get("wrm_lang", "")])
        preferred = first_known(request.headers.get("accept-language", "").split(","))
        return chosen or self._asked or preferred or self._usual


class Page(ui.page):
    """Has NiceGUI's and Quasar's own words in the visitor's language, if they have it."""

    def resolve_language(self) -> Any:
        return spoken() if spoken() in get_args(Language) else "en-US"


def switch() -> None:
    """A button for each other language. The browser asks before it drops unsaved edits."""
    ui.space()
    for code in (code for code in codes() if code != spoken()):
        with speaking(code):
            name = say_as("the name of this language", "English")
        button = ui.button(name).props(f"flat dense no-caps icon=language lang={code}")
        button.on("click", js_handler=f"() => wrm.speak({json.dumps(code)})")
