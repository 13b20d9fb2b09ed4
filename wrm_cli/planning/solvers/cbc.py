"""The command line, log and solution file of PuLP's bundled CBC."""

import re
import subprocess
import time
from collections.abc import Mapping
from pathlib import Path

from wrm_cli.language import english
from wrm_cli.planning.solvers.children import Children
from wrm_cli.planning.solvers.model import Answer, Limits, SolverError, bundled_cbc

_GREETING = "Welcome to the CBC"
_BOUND = re.compile(r"best possible (-?[\d.]+(?:e[+-]?\d+)?)")


class CannotStart(SolverError):
    """CBC does not run on this machine, whatever the model."""


class Cbc:
    def __init__(self, children: Children) -> None:
        self._children = children

    def run(
        self, model: Path, limits: Limits, priorities: Mapping[str, int], attempt: int
    ) -> Answer:
        solution = model.with_suffix(".solution")
        solution.unlink(missing_ok=True)
        # Preprocessing removes the totals that are there to be branched on. Without it, though,
        # CBC crashes on some models that have no solution, so a second try turns it on.
        words: list[object] = ["preprocess", "on" if attempt else "off"]
        words += ["timeMode", "elapsed", "sec", limits.seconds]
        if attempt or not limits.cuts:
            words += ["cuts", "off"]
        if attempt or not limits.heuristics:
            words += ["heuristics", "off"]
        if not attempt and any(priorities.values()):
            rows = (f"{name},{priority + 1}\n" for name, priority in priorities.items())
            model.with_suffix(".csv").write_text("name,priority\n" + "".join(rows))
            words += ["priorityIn", model.with_suffix(".csv").name]
        words += ["ratioGap", 0, "allowableGap", limits.gap, "increment", 1e-7]
        if limits.cutoff is not None:
            words += ["cutoff", limits.cutoff]
        if limits.nodes is not None:
            words += ["maxNodes", limits.nodes]
        # Relative names, because CBC splits its arguments at spaces.
        began = time.monotonic()
        status, log = self._call(model.name, *map(str, words), "solve", "solution", solution.name)
        if status > 0 and _GREETING not in log and self._call("quit")[0] > 0:
            reason = _complaint(log) or english("status {status}", status=status)
            raise CannotStart(english("CBC cannot start ({reason})", reason=reason))
        if status or not solution.exists():
            said = f" ({_complaint(log)})" if log.strip() else ""
            raise SolverError(
                english(
                    "CBC ended with status {status} and no answer{log}", status=status, log=said
                )
            )
        in_time = time.monotonic() - began < limits.seconds and not self._children.interrupted
        in_time &= "ctrl-c" not in log.lower()
        text = solution.read_text()
        solution.unlink()
        return read_answer(text, log, limits, in_time)

    def _call(self, *words: str) -> tuple[int, str]:
        """Its exit status, and all that it printed."""
        command = [bundled_cbc(), *words]
        try:
            process = self._children.start(command, subprocess.DEVNULL, subprocess.STDOUT)
        except OSError as error:
            reason = f"{command[0]}: {error.strerror}"
            raise CannotStart(english("CBC cannot start ({reason})", reason=reason)) from error
        log, _ = process.communicate()
        return process.returncode, log


def _complaint(log: str) -> str:
    """A loader names the missing library first, and then each symbol that it held."""
    lines = log.strip().splitlines()
    return "".join(lines[-1:] if _GREETING in log else lines[:1]).strip()[:300]


def read_answer(solution: str, log: str, limits: Limits, in_time: bool) -> Answer:
    status, _, table = solution.partition("\n")
    if status.startswith(("Infeasible", "Integer infeasible")):
        # CBC also says this when it is stopped early.
        return Answer(finished=in_time)
    if not status.startswith(("Optimal", "Stopped")):
        raise SolverError(english("CBC answered {status!r}", status=status))
    try:
        rows = [line.split()[-3:] for line in table.splitlines()]
        values = {name: float(value) for name, value, _ in rows}
        objective = float(status.split()[-1])
    except ValueError as error:
        raise SolverError(english("CBC's solution file is damaged")) from error
    if status.startswith("Optimal"):
        if limits.gap and ("gap" in status or "integer gap" in log or not in_time):
            return Answer(finished=False, values=values, bound=objective - limits.gap)
        if in_time:
            return Answer(finished=True, values=values)
    bounds = [float(bound) for bound in _BOUND.findall(log)]
    bound = bounds[-1] if bounds and abs(bounds[-1]) < 1e40 else float("-inf")
    # The log rounds to eight digits.
    bound -= abs(bound) * 1e-7
    found = "no integer solution" not in status
    return Answer(finished=False, values=values if found else None, bound=bound)
