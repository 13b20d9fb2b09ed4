"""The wall-clock time and the memory of a whole process tree."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from tempfile import TemporaryFile
from threading import Event, Thread

import psutil

WRM = (sys.executable, "-m", "wrm_cli")

_SAMPLE_SECONDS = 0.1
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Measurement:
    exit_code: int
    seconds: float
    peak_bytes: int
    """Resident memory summed over the tree, so shared pages count once for each process."""
    errors: str


def measure(command: Sequence[object], watch_memory: bool = True) -> Measurement:
    """Without `watch_memory`, nothing else runs, and the peak is that of the largest process."""
    samples, ended = [0], Event()
    with TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
        if watch_memory:
            Thread(target=_sample, args=(process.pid, samples, ended), daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        ended.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        text = errors.read().decode(errors="replace").strip()
    peak = max(*samples, usage.ru_maxrss * _MAXRSS_BYTES)
    return Measurement(process.returncode, seconds, peak, text)


def _sample(pid: int, samples: list[int], ended: Event) -> None:
    while not ended.wait(_SAMPLE_SECONDS):
        with suppress(psutil.Error):
            root = psutil.Process(pid)
            samples.append(sum(map(_resident, [root, *root.children(recursive=True)])))


def _resident(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0
