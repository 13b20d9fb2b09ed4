"""Solve folders of fires with CBC and with HiGHS, and list where their proofs contradict.

The solvers take turns on small batches, on all cores. Exits 1 on a contradiction or a failed fire.
"""

import argparse
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.answers import Answer, answers_of, disagree, read_rows
from benchmarks.arguments import seconds
from benchmarks.measure import WRM, in_turn
from benchmarks.tables import largest_gap, markdown
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.settings import Settings, Solver
from wrm_cli.workflows.batch.fires import Fire, find_fires
from wrm_cli.workflows.batch.season import SUMMARY

Rows = Sequence[Mapping[str, str]]
_ROUND = 20


def solve_all(fires: Sequence[Fire], out: Path, options: Sequence[object]) -> Mapping[Solver, Rows]:
    tables: dict[Solver, list[Mapping[str, str]]] = {solver: [] for solver in Solver}
    for turn, start in enumerate(range(0, len(fires), _ROUND)):
        for solver in in_turn(Solver, turn):
            folder = out / solver / f"round{turn + 1}"
            tables[solver] += _batch(fires[start : start + _ROUND], solver, folder, options)
    return tables


def _batch(fires: Sequence[Fire], solver: Solver, out: Path, options: Sequence[object]) -> Rows:
    table, names = out / SUMMARY, {fire.path: fire.name for fire in fires}
    table.unlink(missing_ok=True)
    command = (*WRM, "batch", *names, "--out", out, "--solver", solver, *options)
    code = subprocess.run([*map(str, command)], stdout=subprocess.DEVNULL).returncode
    if code not in (0, 1) or not table.exists():
        raise WrmError(f"the batch with {solver} ended with exit code {code}")
    # A batch names its fires apart only from one another, not from those of other rounds.
    listed = zip(read_rows(table), find_fires([*names]), strict=True)
    return [row | {"fire": names[fire.path]} for row, fire in listed]


def report(tables: Mapping[Solver, Rows]) -> int:
    """Print the comparison of two batches' rows, and return the exit code."""
    header = ("Solver", "Fires", "Proved", "Failed", "Largest gap", "Median time", "Slowest time")
    print(markdown(header, [(solver, *_figures(rows)) for solver, rows in tables.items()]))
    first, second = map(answers_of, tables.values())
    pairs = {fire: (first[fire], second[fire]) for fire in first if fire in second}
    disputed = {fire: pair for fire, pair in pairs.items() if disagree(*pair)}
    proved = sum(one.proved and other.proved for one, other in pairs.values())
    print(f"\nProved by both: {proved:,}. Disagreements: {len(disputed):,}.")
    for fire, pair in disputed.items():
        print(f"\n{fire}", *map(_claim, tables, pair), sep="\n")
    failed = any(len(rows) > len(pairs) for rows in tables.values())
    return 1 if disputed or failed else 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.agree", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="FOLDER")
    add("--time-limit", type=seconds, default=Settings.time_limit, metavar="S", help="per fire")
    add("--rules", choices=[*map(str, Rules)])
    add("--out", type=Path, metavar="DIR", help="keep DIR/cbc and DIR/highs, and resume from them")
    given = parser.parse_args(arguments)
    options = ["--time-limit", given.time_limit, *(["--rules", given.rules] if given.rules else [])]
    try:
        with TemporaryDirectory(prefix="wrm-bench-") as scratch:
            return report(solve_all(find_fires(given.folders), given.out or Path(scratch), options))
    except (WrmError, OSError) as error:
        parser.error(str(error))


def _figures(rows: Rows) -> tuple[str, ...]:
    times = {row["fire"]: float(row["seconds"]) for row in rows if row["status"] != "error"}
    proved = sum(row["optimal"] == "true" for row in rows)
    counts = (f"{count:,}" for count in (len(rows), proved, len(rows) - len(times)))
    if not times:
        return (*counts, "", "", "")
    slowest = max(times, key=times.__getitem__)
    gap = largest_gap({row["fire"]: row for row in rows if row["fire"] in times})
    return (*counts, gap, f"{median(times.values()):.2f} s", f"{times[slowest]:.2f} s ({slowest})")


def _claim(solver: Solver, answer: Answer) -> str:
    return f"  {solver}: {answer}, {'proved' if answer.proved else 'not proved'}"


if __name__ == "__main__":
    sys.exit(main())
