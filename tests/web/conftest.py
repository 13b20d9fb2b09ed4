"""One real server on loopback, and a browser whose pages may ask nothing of anyone else."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from typing import NamedTuple

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.builders import WRM

PATIENCE = 60_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]


class Server(NamedTuple):
    process: subprocess.Popen
    link: str
    folder: os.PathLike


@pytest.fixture(scope="session")
def serving():
    @contextmanager
    def serve(folder):
        command = [*WRM, "serve", str(folder), "--no-browser"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, cwd=folder.parent, **pipes) as process:
            try:
                yield Server(process, process.stdout.readline().strip(), folder)
            finally:
                process.terminate()
                assert process.communicate(timeout=60) == ("", "")
        assert [path.name for path in folder.parent.iterdir()] == [folder.name]

    return serve


@pytest.fixture(scope="module")
def server(serving, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served") / "fires") as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield launched.new_context(permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture
def page(browser, server):
    """Fails on any console message, script error or request beyond the server's link."""
    faults, own = [], (server.link, "data:", "blob:")
    page = browser.new_page()
    page.set_default_timeout(PATIENCE)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []
