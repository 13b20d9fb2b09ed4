"""Runs of `wrm solve` over a set of fires, one at a time. The ways take turns on each fire."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.answers import Answer, answers_of, compare, read_rows
from benchmarks.measure import WRM, Measurement, in_turn, measure
from wrm_cli.bundle import read_bundle
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.problem import Rules
from wrm_cli.workflows.batch.fires import Fire, find_fires


@dataclass(frozen=True, kw_only=True)
class Method:
    solver: str
    time_limit: float
    baseline: int
    """How many fires of each set also run with the paper's formulation."""
    baseline_cap: float
    rules: str | None = None
    """None leaves it to each bundle."""
    against: Path | None = None
    """Another checkout of wrm, which also solves each fire."""


@dataclass(frozen=True)
class Run:
    measured: Measurement
    summary: dict[str, str]
    """The row of its summary.csv, or nothing if it failed."""
    schedule: bytes = b""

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
    other: Run | None = None
    """By the other checkout."""

    @property
    def best_known(self) -> Answer | None:
        runs = (self.run, self.baseline)
        answers = [run.answer for run in runs if run and run.answer]
        return self.expected or min(answers, key=cmp_to_key(compare), default=None)


def run_set(folder: Path, method: Method) -> list[Trial]:
    fires = find_fires([folder])
    table = folder / "expected.csv"
    # The paper's formulation and the best known results hold only under the paper's rules.
    as_paper = method.rules != Rules.OPERATIONAL
    expected = answers_of(read_rows(table)) if as_paper and table.is_file() else {}
    sample = []
    if as_paper and method.baseline:
        sample = spread(sorted(fires, key=_size), method.baseline)
    ways = ["duty", "other"] if method.against else ["duty"]
    for way in ways if method.against else ():
        _solve(fires[0], way, replace(method, time_limit=1))  # Neither must start with cold caches.
    trials = []
    for turn, fire in enumerate(fires):
        order = in_turn(ways + ["paper"] * (fire in sample), turn)
        runs = {way: _solve(fire, way, method) for way in order}
        best = expected.get(fire.name)
        trials.append(Trial(fire.name, runs["duty"], runs.get("paper"), best, runs.get("other")))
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


def _solve(fire: Fire, way: str, method: Method) -> Run:
    options = ["--quiet", "--solver", method.solver]
    options += ["--rules", method.rules] if method.rules else []
    options += ["--formulation", way] if way == "paper" else []
    options += ["--time-limit", str(method.baseline_cap if way == "paper" else method.time_limit)]
    with TemporaryDirectory(prefix="wrm-bench-") as out:
        # `python -m` takes the package from the folder that it starts in.
        command = [*WRM, "solve", fire.path.absolute(), "--out", out, *options]
        measured = measure(command, cwd=method.against if way == "other" else None)
        run = Run(measured, {})
        if not measured.exit_code:
            [summary] = read_rows(Path(out, "summary.csv"))
            run = Run(measured, summary, Path(out, "schedule.csv").read_bytes())
    verdict = "proved" if run.proved else "not proved" if run.summary else measured.errors
    print(f"{fire.name} ({way}): {measured.seconds:.2f} s, {verdict}", file=sys.stderr)
    return run
