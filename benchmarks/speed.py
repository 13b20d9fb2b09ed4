"""Time whole runs of `wrm solve`, one at a time, and print a Markdown table per folder.

A folder's expected.csv, if it has one, gives the best known results. With no folder, the fires
are generated from a fixed seed.
"""

import argparse
import csv
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.arguments import checkout, count, seconds
from benchmarks.tables import COLUMNS, fire_row, set_table
from benchmarks.trials import Method, run_set
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.settings import Settings, Solver
from wrm_cli.workflows.generate import Recipe, Size, series, study
from wrm_cli.workflows.generate.writing import write_fires

_BEYOND_THE_STUDY = (Size(20, 20, 20, 30), Size(20, 20, 20, 60))


def default_set() -> Iterator[Recipe]:
    """The first two fires of each case of the study, and six larger ones."""
    yield from study(count=2)
    for size in _BEYOND_THE_STUDY:
        yield from series(size, 3, prefix=f"{size.label}/")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    given = parser.parse_args(arguments)
    method = Method(
        solver=given.solver,
        time_limit=given.time_limit,
        baseline=given.baseline,
        baseline_cap=given.baseline_cap,
        rules=given.rules,
        against=given.against,
    )
    try:
        with ExitStack() as stack:
            sets = {str(folder): folder for folder in given.folders}
            if not sets:
                sets["generated"] = Path(stack.enter_context(TemporaryDirectory()))
                write_fires(sets["generated"], default_set())
            if given.csv:
                given.csv.touch()  # A bad path should fail before the measurements, not after.
            rows = [row for name, folder in sets.items() for row in _report(name, folder, method)]
        if given.csv:
            _write_rows(given.csv, rows)
    except (WrmError, OSError, ValueError, KeyError) as error:
        parser.error(str(error))
    return 1 if any(row["status"] == "error" for row in rows) else 0


def _report(name: str, folder: Path, method: Method) -> list[dict[str, object]]:
    trials = run_set(folder, method)
    print(set_table(name, trials, method), flush=True)
    return [fire_row(name, trial) for trial in trials]


def _write_rows(path: Path, rows: list[dict[str, object]]) -> None:
    """Names are those that `wrm batch` gives, unless two sets share one."""
    if len({row["fire"] for row in rows}) < len(rows):
        rows = [row | {"fire": f"{row['set']}/{row['fire']}"} for row in rows]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER")
    add("--solver", choices=[solver.value for solver in Solver], default=Solver.CBC.value)
    add("--time-limit", type=seconds, default=Settings().time_limit, metavar="S")
    add(
        "--baseline",
        type=count,
        default=5,
        metavar="N",
        help="fires per set, spread across sizes, to run with --formulation paper too (5)",
    )
    add("--baseline-cap", type=seconds, default=30, metavar="S", help="their time limit (30)")
    add("--rules", choices=[*map(str, Rules)], help="operational has no baseline or expected.csv")
    add("--against", type=checkout, metavar="CHECKOUT", help="compare with another version of wrm")
    add("--csv", type=Path, metavar="FILE", help="also write a row per fire")
    return parser


if __name__ == "__main__":
    sys.exit(main())
