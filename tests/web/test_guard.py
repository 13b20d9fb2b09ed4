"""The server answers only to its own link, on loopback, and only to its own pages."""

import socket
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest

from tests.builders import wrm
from wrm_cli.web.guard import BODY_BYTES

SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def ask(server, path="", headers=(), method="GET"):
    """`path` follows the link, unless it begins with a slash."""
    link = urlsplit(server.link)
    connection = HTTPConnection(link.hostname, link.port, timeout=60)
    try:
        connection.request(
            method, path if path[:1] == "/" else link.path + path, None, dict(headers)
        )
        return connection.getresponse()
    finally:
        connection.close()


def test_it_listens_on_loopback_alone(server):
    processes = [psutil.Process(server.process.pid)]
    sockets = [s for p in processes + processes[0].children(True) for s in p.net_connections()]
    listening = [s.laddr for s in sockets if s.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", urlsplit(server.link).port)]


def test_the_link_opens_a_page_that_may_load_nothing_from_elsewhere(server):
    answer = ask(server)
    assert answer.status == 200
    assert "default-src 'self'" in answer.headers["Content-Security-Policy"]
    assert answer.headers["Referrer-Policy"] == "same-origin"


@pytest.mark.parametrize("rest", ["", "fire?name=.", "static/wrm.js", "frame/x", SOCKET])
def test_nothing_answers_without_the_token(server, rest):
    token = urlsplit(server.link).path.strip("/")
    assert len(token) >= 32
    for start in ("/", f"/{token[:-1]}/", f"/{token}x/", "/%C3%B1/"):
        assert ask(server, start + rest, UPGRADE if rest == SOCKET else {}).status == 403


@pytest.mark.parametrize(("path", "headers", "fine"), [("", {}, 200), (SOCKET, UPGRADE, 101)])
def test_another_host_or_origin_is_refused(server, path, headers, fine):
    link = urlsplit(server.link)
    assert ask(server, path, headers | {"Origin": f"http://{link.netloc}"}).status == fine
    for wrong in (
        {"Host": f"fires.example:{link.port}"},
        {"Host": f"fires.example:{link.port}", "Origin": f"http://fires.example:{link.port}"},
        {"Origin": "http://fires.example"},
        {"Origin": f"http://127.0.0.1:{link.port + 1}"},
        {"Origin": "null"},
    ):
        assert ask(server, path, headers | wrong).status == 403


@pytest.mark.parametrize(
    "headers", [{"Content-Length": str(BODY_BYTES + 1)}, {"Transfer-Encoding": "chunked"}]
)
def test_a_body_that_could_be_too_large_is_refused_unread(server, headers):
    assert ask(server, "_nicegui/client/x/upload/1", headers, "POST").status == 413


def test_only_the_pages_own_files_are_served(server):
    assert ask(server, "static/wrm.js").status == 200
    assert ask(server, "static/..%2Fguard.py").status == 404


def test_a_port_that_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = wrm("serve", tmp_path, "--no-browser", "--port", taken.getsockname()[1])
    assert run.returncode == 1 and "is taken" in run.stderr


def test_without_the_extra_the_command_says_how_to_get_it():
    code = "import sys; sys.modules['nicegui'] = None; from wrm_cli.cli.app import run; run()"
    run = subprocess.run([sys.executable, "-c", code, "serve"], capture_output=True, text=True)
    assert run.returncode == 2 and "pip install" in run.stderr and "[web]" in run.stderr
