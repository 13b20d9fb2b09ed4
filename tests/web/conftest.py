"""One real server on loopback, and a browser whose pages may ask nothing of anyone else."""

import os
import subprocess
from contextlib import contextmanager
from typing import NamedTuple

import pytest
from playwright.sync_api import expect

from tests.browsers import PATIENCE, chromium
from tests.builders import WRM

# With no graphics card, a spinner takes a whole core from the search that it waits for.
STILL = """
const still = new CSSStyleSheet();
still.replaceSync("*, ::before, ::after {animation: none !important; transition: none !important}");
document.adoptedStyleSheets.push(still);
"""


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


def context_in(launched, **options):
    context = launched.new_context(**options)
    context.set_default_timeout(PATIENCE)
    context.add_init_script(STILL)
    return context


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with chromium() as launched:
        yield context_in(launched, permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture
def page(browser, server):
    """Fails on any console message, script error or request beyond the server's link."""
    faults, own = [], (server.link, "data:", "blob:")
    page = browser.new_page()
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []
