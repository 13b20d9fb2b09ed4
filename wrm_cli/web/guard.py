"""Lets through only what comes by the printed link, from this server's own pages."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wrm_cli.bundle import limits
from wrm_cli.language import say

BODY_BYTES = 5 * limits.FILE_BYTES + 2**20
"""Enough for a file for each part of a bundle."""
_HEADERS = {
    # Vue compiles its templates, and so needs eval.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:;"
    " frame-ancestors 'self'; form-action 'self'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """The token is the path's first part: a cookie would go to every other port of this host."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token.encode()
        suffixes = [f":{port}"] + [""] * (port == 80)
        self._hosts = {name + suffix for name in ("127.0.0.1", "localhost") for suffix in suffixes}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "lifespan" or (refusal := self._refusal(scope)) is None:
            await self._app(scope, receive, send_guarded)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await refusal(scope, receive, send_guarded)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers = Headers(scope=scope)
        host, token = headers.get("host"), scope["path"].removeprefix("/").partition("/")[0]
        origins = headers.getlist("origin")
        if (
            host not in self._hosts
            or any(origin != f"http://{host}" for origin in origins)
            or not secrets.compare_digest(token.encode(errors="replace"), self._token)
        ):
            return PlainTextResponse(say("Open the link that wrm serve printed."), 403)
        if "transfer-encoding" in headers or int(headers.get("content-length", 0)) > BODY_BYTES:
            return PlainTextResponse(say("That is more than a bundle may hold."), 413)
        return None
