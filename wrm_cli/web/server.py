"""Listens on loopback until it is told to end."""

import secrets
import signal
import socket
import sys
import webbrowser
from functools import partial
from pathlib import Path
from threading import Thread

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui
from starlette.formparsers import MultiPartParser
from starlette.responses import Response

from wrm_cli.domain.errors import Finding, WrmError, refusal
from wrm_cli.web import fire, frames, home, jobs, papers
from wrm_cli.web.folder import Folder
from wrm_cli.web.guard import BODY_BYTES, Guard
from wrm_cli.web.languages import Languages, Page

_ADDRESS = "127.0.0.1"
_RECONNECT_SECONDS = 600
"""How long unsaved edits wait for a browser that has gone to sleep."""


def serve(root: Path, port: int, browser: bool, language: str | None = None) -> None:
    """`language` is for every visitor who has not chosen one. By default it is their browser's."""
    if root.exists() and not root.is_dir():
        raise refusal("served_not_folder", root)
    try:
        listener = socket.create_server((_ADDRESS, port))
    except OSError as error:
        raise WrmError(Finding("port_taken", port=port)) from error
    root.mkdir(parents=True, exist_ok=True)
    token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
    link = f"http://{_ADDRESS}:{port}/{token}/"
    guarded = Languages(Guard(_application(Folder(root), token), token, port), language)
    app.on_startup(lambda: print(link, flush=True))
    if browser:
        app.on_startup(Thread(target=partial(webbrowser.open, link), daemon=True).start)
    config = uvicorn.Config(
        guarded, loop="asyncio", log_level="error", proxy_headers=False, timeout_graceful_shutdown=2
    )
    server = uvicorn.Server(config)
    # uvicorn raises its signal again when it is done, and knows nothing of a closed terminal.
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: setattr(server, "should_exit", True))
    sys.setswitchinterval(0.001)  # A search is busy in Python, and the pages must get their turn.
    server.run([listener])


def _application(folder: Folder, token: str) -> FastAPI:
    MultiPartParser.spool_max_size = BODY_BYTES  # So that no upload touches the disk elsewhere.

    @Page("/")
    async def home_page() -> None:
        await home.show(folder)

    @Page("/fire")
    async def fire_page(name: str = "", tab: str = "") -> None:
        await fire.show(folder, name, tab)

    @app.get("/paper")
    def paper(name: str = "", file: str = "") -> Response:
        return papers.respond(folder, name, file)

    app.get("/frame/{client}")(frames.respond)
    app.add_static_files("/static", Path(__file__).with_name("static"))
    app.on_shutdown(jobs.stop_all)
    ui.add_head_html(
        '<link rel="stylesheet" href="static/wrm.css"><script src="static/wrm.js"></script>'
        '<script src="static/actual.js"></script>',
        shared=True,
    )
    outer = FastAPI(openapi_url=None)
    ui.run_with(
        outer,
        title="wrm",
        favicon="🔥",
        language="en-US",
        mount_path=f"/{token}",
        reconnect_timeout=_RECONNECT_SECONDS,
        binding_refresh_interval=None,
        gzip_middleware_factory=None,
        tailwind=False,
        show_welcome_message=False,
    )
    return outer
