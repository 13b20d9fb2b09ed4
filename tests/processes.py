"""Starting, watching and stopping real processes, on either platform."""

import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import psutil

from wrm_cli import system

# On Windows, Ctrl-C goes to a whole console, so the process under test gets one of its own.
OWN_CONSOLE = {"creationflags": subprocess.CREATE_NO_WINDOW} if system.WINDOWS else {}


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


def ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def is_cbc(process):
    """At work on a model. Wine does not give a process's name."""
    words = process.cmdline()
    return "solve" in words and Path(words[0]).stem == "cbc"


def ctrl_c(process):
    system.interrupt([process])


def sigterm(process):
    process.send_signal(signal.SIGTERM)


def kill(process):
    process.kill()


REQUESTS_TO_STOP = [ctrl_c] if system.WINDOWS else [ctrl_c, sigterm]
