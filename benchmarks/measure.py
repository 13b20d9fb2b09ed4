"""The wall-clock time and the memory of a whole process tree, and the order of runs."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryFile
from threading import Event, Thread
from typing import TypeVar

import psutil

from wrm_cli.domain.errors import WrmError

WRM = (sys.executable, "-m", "wrm_cli")
T = TypeVar("T")

_SAMPLE_SECONDS = 0.1
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Measurement:
    exit_code: int
    seconds: float
    peak_bytes: int
    """Resident memory summed over the tree, so shared pages count once for each process."""
    errors: str


def in_turn(ways: Iterable[T], turn: int) -> list[T]:
    """Each goes first in turn, so that a drift in the machine's speed favours none."""
    order = list(ways)
    return order[turn % len(order) :] + order[: turn % len(order)]


def time_rounds(commands: Sequence[Mapping[str, Sequence[object]]]) -> dict[str, list[float]]:
    """The seconds that each way takes in each round."""
    seconds: dict[str, list[float]] = {way: [] for way in commands[0]}
    for turn, ways in enumerate(commands):
        for way in in_turn(ways, turn):
            measured = measure(ways[way], watch_memory=False)
            if measured.exit_code:
                raise WrmError(f"{way} failed: {measured.errors}")
            print(f"{way}: {measured.seconds:.2f} s", file=sys.stderr)
            seconds[way].append(measured.seconds)
    return seconds


def ratio_text(seconds: Sequence[float], other: Sequence[float]) -> str:
    """The median of the ratios within each round, and their range."""
    ratios = [mine / theirs for mine, theirs in zip(seconds, other, strict=True)]
    return f"{median(ratios):.2f} times ({min(ratios):.2f} to {max(ratios):.2f})"


def measure(
    command: Sequence[object], watch_memory: bool = True, cwd: Path | None = None
) -> Measurement:
    """Without `watch_memory`, nothing else runs, and the peak is that of the largest process."""
    samples, ended = [0], Event()
    with TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            cwd=cwd,
            # An installed wrm has its bytecode, like the libraries that it is compared with.
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""},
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
