import os
import subprocess
import sys

import pytest

from tests.builders import ROOT

SHOW = """
from tests.views.briefings import named
from wrm_cli.views.terminal.console import make_console
from wrm_cli.views.terminal.solve import print_briefing
print_briefing(make_console(), named("Cami\\xf3n"))
"""


def show(stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-c", SHOW]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, cwd=ROOT, env=environment)


@pytest.mark.parametrize("locale", [{}, {"LC_ALL": "C"}, {"LANG": "POSIX"}])
def test_an_ascii_locale_gets_ascii(locale):
    shown = show(**locale).stdout
    assert shown.isascii()
    assert b"Camion        ###|" in shown


def test_a_utf8_pipe_gets_accents_and_no_escape_codes():
    shown = show(LANG="C.UTF-8").stdout.decode()
    assert "Camión        ▆▆▆│" in shown
    assert "\x1b" not in shown


def test_a_reader_that_leaves_early_is_no_failure():
    reader, writer = os.pipe()
    os.close(reader)
    run = show(stdout=writer)
    os.close(writer)
    assert (run.returncode, run.stderr) == (0, b"")
