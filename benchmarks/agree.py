"""Solve folders of fires with CBC and with HiGHS, and list where their proofs contradict.

Each solver gets one `wrm batch` on all cores. Exits 1 on a contradiction or a failed fire.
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
from benchmarks.measure import WRM
from benchmarks.tables import markdown
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.settings import Settings, Solver
from wrm_cli.workflows.destinations import SUMMARY

Rows = Sequence[Mapping[str, str]]


def solve_with(solver: Solver, folders: Sequence[Path], out: Path, time_limit: float) -> Rows:
    table = out / solver / SUMMARY
    table.unlink(missing_ok=True)
    options = ["--out", table.parent, "--solver", solver, "--time-limit", time_limit]
    command = [str(word) for word in (*WRM, "batch", *folders, *options)]
    code = subprocess.run(command, stdout=subprocess.DEVNULL).returncode
    if code not in (0, 1) or not table.exists():
        raise WrmError(f"the batch with {solver} ended with exit code {code}")
    return read_rows(table)


def report(tables: Mapping[Solver, Rows]) -> int:
    """Print the comparison of two batches' rows, and return the exit code."""
    header = ("Solver", "Fires", "Proved", "Failed", "Median time", "Slowest time")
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
    add("--out", type=Path, metavar="DIR", help="keep DIR/cbc and DIR/highs, and resume from them")
    given = parser.parse_args(arguments)
    try:
        with TemporaryDirectory(prefix="wrm-bench-") as scratch:
            out = given.out or Path(scratch)
            return report({s: solve_with(s, given.folders, out, given.time_limit) for s in Solver})
    except (WrmError, OSError) as error:
        parser.error(str(error))


def _figures(rows: Rows) -> tuple[str, ...]:
    times = {row["fire"]: float(row["seconds"]) for row in rows if row["status"] != "error"}
    proved = sum(row["optimal"] == "true" for row in rows)
    counts = (f"{count:,}" for count in (len(rows), proved, len(rows) - len(times)))
    if not times:
        return (*counts, "", "")
    slowest = max(times, key=times.__getitem__)
    return (*counts, f"{median(times.values()):.2f} s", f"{times[slowest]:.2f} s ({slowest})")


def _claim(solver: Solver, answer: Answer) -> str:
    return f"  {solver}: {answer}, {'proved' if answer.proved else 'not proved'}"


if __name__ == "__main__":
    sys.exit(main())
