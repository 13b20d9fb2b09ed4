"""HiGHS, kept in a child process because it cannot be stopped from inside this one."""

import json
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from queue import Empty, SimpleQueue

from wrm_cli.language import english
from wrm_cli.planning.solvers.children import Children
from wrm_cli.planning.solvers.model import Answer, Limits, SolverError

_WORKER = Path(__file__).with_name("highs_worker.py")


class Highs:
    """Reuses its workers, since importing HiGHS takes longer than most solves."""

    def __init__(self, children: Children) -> None:
        self._children = children
        self._idle: SimpleQueue[subprocess.Popen[str]] = SimpleQueue()

    def run(
        self, model: Path, limits: Limits, priorities: Mapping[str, int], attempt: int
    ) -> Answer:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            command = [sys.executable, "-P", str(_WORKER)]
            worker = self._children.start(command, stdin=subprocess.PIPE)
        assert worker.stdin and worker.stdout
        # Presolving removes the totals that are there to be branched on.
        presolve = limits.cuts != bool(attempt)
        request = {"model": model.name, "presolve": presolve, **asdict(limits)}
        try:
            print(json.dumps(request), file=worker.stdin, flush=True)
            reply = json.loads(worker.stdout.readline())
        except (OSError, ValueError) as error:
            raise SolverError(english("HiGHS ended without an answer")) from error
        self._idle.put(worker)
        if "error" in reply:
            raise SolverError(english("HiGHS answered {status}", status=reply["error"]))
        return Answer(**reply)
