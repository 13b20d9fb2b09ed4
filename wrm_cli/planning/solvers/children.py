"""The solver processes of one search."""

import subprocess
import threading
from contextlib import suppress
from pathlib import Path

from wrm_cli import system


class Halt(Exception):
    """The search must end: its time is up, or it was interrupted."""


class Children:
    def __init__(self, folder: Path, stop: threading.Event) -> None:
        self._interrupted = False
        self._stop = stop
        self._folder = folder
        self._lock = threading.Lock()
        self._processes: list[subprocess.Popen[str]] = []

    @property
    def interrupted(self) -> bool:
        """Ctrl-C may reach the children directly, before `interrupt` is called."""
        return self._interrupted or self._stop.is_set()

    def start(
        self, command: list[str], stdin: int, stderr: int = subprocess.DEVNULL
    ) -> "subprocess.Popen[str]":
        with self._lock:
            if self.interrupted:
                raise Halt
            process = system.start_solver(
                command,
                cwd=self._folder,
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=stderr,
                text=True,
                errors="replace",
            )
            self._processes = [*(p for p in self._processes if p.returncode is None), process]
            return process

    def interrupt(self) -> None:
        """Start no more, and ask those running to hand over their best solution."""
        with self._lock:
            self._interrupted = True
            system.interrupt(self._processes)

    def kill(self) -> None:
        with self._lock:
            self._interrupted = True
            for process in self._processes:
                process.kill()
                process.wait()

    def close_pipes(self) -> None:
        """Only once no thread reads them any more."""
        for process in self._processes:
            for pipe in filter(None, (process.stdin, process.stdout)):
                with suppress(OSError):
                    pipe.close()
