"""Runs of `wrm solve` over a set of fires, one at a time."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.answers import Answer, answers_of, compare, read_rows
from benchmarks.measure import WRM, Measurement, measure
from wrm_cli.bundle import read_bundle
from wrm_cli.domain.errors import WrmError
from wrm_cli.workflows.batch.fires import Fire, find_fires


@dataclass(frozen=True, kw_only=True)
class Method:
    solver: str
    time_limit: float
    baseline: int
    """How many fires of each set also run with the paper's formulation."""
    baseline_cap: float


@dataclass(frozen=True)
class Run:
    measured: Measurement
    summary: dict[str, str]
    """The row of its summary.csv, or nothing if it failed."""

    @property
    def answer(self) -> Answer | None:
        return Answer.of(self.summary) if self.summary else None

    @property
    def proved(self) -> bool:
        return self.answer is not None and self.answer.proved


@dataclass(frozen=True)
class Trial:
    fire: str
    run: Run
    baseline: Run | None = None
    expected: Answer | None = None

    @property
    def best_known(self) -> Answer | None:
        runs = (self.run, self.baseline)
        answers = [run.answer for run in runs if run and run.answer]
        return self.expected or min(answers, key=cmp_to_key(compare), default=None)


def run_set(folder: Path, method: Method) -> list[Trial]:
    fires = find_fires([folder])
    table = folder / "expected.csv"
    expected = answers_of(read_rows(table)) if table.is_file() else {}
    sample = spread(sorted(fires, key=_size), method.baseline) if method.baseline else []
    trials = []
    for fire in fires:
        run = _solve(fire, method.solver, "duty", method.time_limit)
        paper = None
        if fire in sample:
            paper = _solve(fire, method.solver, "paper", method.baseline_cap)
        trials.append(Trial(fire.name, run, paper, expected.get(fire.name)))
    return trials


def spread(fires: Sequence[Fire], count: int) -> list[Fire]:
    """The middle fire of each of `count` equal stretches."""
    count = min(count, len(fires))
    return [fires[(2 * index + 1) * len(fires) // (2 * count)] for index in range(count)]


def _size(fire: Fire) -> int:
    try:
        problem = read_bundle(fire.path).problem
    except WrmError:
        return 0
    return len(problem.resources) * problem.horizon


def _solve(fire: Fire, solver: str, formulation: str, time_limit: float) -> Run:
    options = ["--solver", solver, "--formulation", formulation, "--time-limit", time_limit]
    with TemporaryDirectory(prefix="wrm-bench-") as out:
        measured = measure([*WRM, "solve", fire.path.absolute(), "--out", out, "--quiet", *options])
        run = Run(measured, {} if measured.exit_code else read_rows(Path(out, "summary.csv"))[0])
    verdict = "proved" if run.proved else "not proved" if run.summary else measured.errors
    print(f"{fire.name} ({formulation}): {measured.seconds:.2f} s, {verdict}", file=sys.stderr)
    return run
