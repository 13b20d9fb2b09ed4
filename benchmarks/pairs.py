"""Time whole runs of wrm against the runs that they should be about as quick as, in turn.

The fires of FOLDER are solved under each set of rules. With no folder, they are generated.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from benchmarks.answers import read_rows
from benchmarks.arguments import positive
from benchmarks.measure import WRM, Measurement, measure, ratio_text, time_rounds
from benchmarks.tables import markdown
from wrm_cli.domain.errors import WrmError
from wrm_cli.workflows.batch.fires import find_fires

_SAMPLES = Path(__file__).parent.parent / "sample_instances"
_FIRST_PLAN = """
import sys, threading, wrm_cli.bundle, wrm_cli.domain.settings, pathlib
from wrm_cli.planning.policy.choice import Controls, find_plan
stop, problem = threading.Event(), wrm_cli.bundle.read_bundle(pathlib.Path(sys.argv[1])).problem
controls = Controls(stop=stop, on_progress=lambda _: stop.set())
find_plan(problem, wrm_cli.domain.settings.Settings(time_limit=600), controls)
"""

Row = tuple[str, str]


def fleet(resources: int, periods: int) -> str:
    """As `wrm generate` takes it, with one aircraft in 7 and half the fleet in brigades."""
    aircraft, brigades = resources // 7, resources // 2
    engines = resources - aircraft - brigades
    return f"--aircraft {aircraft} --engines {engines} --brigades {brigades} --periods {periods}"


RULES = {
    "paper": "--rules paper",
    "operational": "--rules operational",
    "slowed": "--rules operational --line-slows-fire",
}
TENFOLD = {
    "140 to 1,400 resources": (fleet(140, 48), fleet(1400, 48)),
    "100 to 1,000 periods": (fleet(140, 100), fleet(140, 1000)),
    "10 to 100 fires": ("--province 10", "--province 100"),
}


def rules(folder: Path, out: Path) -> Iterator[Row]:
    solves = [
        {
            way: [*WRM, "solve", fire.path, "-q", "--out", out / way / str(number), *flags.split()]
            for way, flags in RULES.items()
        }
        for number, fire in enumerate(find_fires([folder]))
    ]
    seconds = time_rounds(solves)
    for other, way in pairwise(RULES):
        mean = geometric_mean(a / b for a, b in zip(seconds[way], seconds[other], strict=True))
        summaries = (read_rows(path)[0] for path in out.glob(f"{way}/*/summary.csv"))
        proved = f"{sum(row['optimal'] == 'true' for row in summaries)} of {len(solves)} proved"
        ratio = ratio_text(seconds[way], seconds[other])
        yield f"Rules: {way} against {other}", f"{ratio}, geometric mean {mean:.2f}; {proved}"


def two_days(out: Path, rounds: int) -> Row:
    names = "two_days", "paper_case"
    ways = {name: [*WRM, "solve", _SAMPLES / name, "-q", "--out", out / name] for name in names}
    ratio = ratio_text(*time_rounds([ways] * rounds).values())
    gap = float(read_rows(out / "two_days" / "summary.csv")[0]["gap"])
    return "two_days, by default, against the paper's case", f"{ratio}; gap {gap:.2%}"


def replan(fire: Path, gap: float) -> tuple[float, float]:
    """The seconds to plan it again after an hour as forecast, and to plan it first."""
    solve = "solve", fire, "-q", "--gap", gap
    first = _run(*WRM, *solve).seconds
    _run(*WRM, "advance", fire, "-q", "--periods", "1h")
    return _run(*WRM, *solve).seconds, first


def tenfold(name: str, small: Path, large: Path) -> Row:
    few, many = (_run(sys.executable, "-c", _FIRST_PLAN, fire) for fire in (small, large))
    return (
        f"To a first plan, {name}",
        f"{many.seconds / few.seconds:.1f} times the time ({many.seconds:.1f} s), "
        f"{many.peak_bytes / few.peak_bytes:.1f} times the memory ({many.peak_bytes / 1e6:.0f} MB)",
    )


def generated(folder: Path, recipe: str, count: int = 1) -> list[Path]:
    _run(
        *WRM, "generate", folder, "-q", "--rules", "operational", "--count", count, *recipe.split()
    )
    return [fire.path for fire in find_fires([folder])]


def _run(*command: object) -> Measurement:
    measured = measure(command)
    if measured.exit_code:
        raise WrmError(f"{command} failed: {measured.errors}")
    return measured


def _rows(folder: Path | None, rounds: int, work: Path) -> Iterator[Row]:
    _run(sys.executable, "-m", "wrm_cli.planning.kernels")
    if folder is None:
        _run(*WRM, "generate", folder := work / "short", "-q", "--aircraft", 10, "--periods", 30)
    yield from rules(folder, work / "rules")
    yield two_days(work, rounds)
    times = [replan(fire, 0.02) for fire in generated(work / "weeks", fleet(140, 1008), 2)]
    again, first = zip(*times, strict=True)
    yield "A week planned again after an hour, both to 2%", ratio_text(again, first)
    for number, (name, recipes) in enumerate(TENFOLD.items()):
        fires = (generated(work / f"{number}-{n}", each)[0] for n, each in enumerate(recipes))
        yield tenfold(name, *fires)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pairs", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N", help="of two_days (3)")
    given = parser.parse_args(arguments)
    try:
        with TemporaryDirectory(prefix="wrm-bench-") as work:
            rows = list(_rows(given.folder, given.rounds, Path(work)))
    except WrmError as error:
        parser.error(str(error))
    print(markdown(("Measure", "Result"), rows))
    return 0


if __name__ == "__main__":
    sys.exit(main())
