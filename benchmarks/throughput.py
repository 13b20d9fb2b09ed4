"""Compare `wrm batch` on one worker, on two, and a shell loop over `wrm solve`.

All three solve the same small generated fires, in one run.
"""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.arguments import count
from benchmarks.measure import WRM, measure
from benchmarks.tables import markdown
from wrm_cli.domain.errors import WrmError
from wrm_cli.workflows.generate import STUDY_CASES, series
from wrm_cli.workflows.generate.writing import write_fires

ONE, TWO, LOOP = "wrm batch --jobs 1", "wrm batch --jobs 2", "a shell loop over wrm solve"
_SIZE = STUDY_CASES[0]
_TARGETS = {ONE: 1.7, LOOP: 3}


def commands(fires: Path, out: Path) -> dict[str, list[object]]:
    batch = [*WRM, "batch", fires, "--quiet", "--jobs"]
    solve = f'{shlex.join(WRM)} solve "$fire" --quiet --out "$2/${{fire##*/}}"'
    loop = f'for fire in "$1"/*; do {solve} || exit; done'
    return {
        ONE: [*batch, 1, "--out", out / "one"],
        TWO: [*batch, 2, "--out", out / "two"],
        LOOP: ["sh", "-c", loop, "sh", fires, out / "loop"],
    }


def table(fires: int, seconds: dict[str, float]) -> str:
    header = ("Way", "Seconds", "Fires per second", "Two workers are faster by", "Target")
    rows = [
        (
            way,
            f"{taken:.1f}",
            f"{fires / taken:.1f}",
            f"{taken / seconds[TWO]:.2f} times" if way in _TARGETS else "",
            f"{_TARGETS[way]:g} times" if way in _TARGETS else "",
        )
        for way, taken in seconds.items()
    ]
    resources = _SIZE.aircraft + _SIZE.engines + _SIZE.brigades
    title = f"### {fires:,} fires of {resources} resources and {_SIZE.periods} periods"
    return f"{title}\n\n{markdown(header, rows)}"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.throughput", description=__doc__)
    parser.add_argument("--fires", type=count, default=1000, metavar="N", help="how many (1000)")
    fires = parser.parse_args(arguments).fires
    if not fires:
        parser.error("give at least one fire")
    try:
        with TemporaryDirectory(prefix="wrm-bench-") as scratch:
            write_fires(Path(scratch, "fires"), series(_SIZE, fires))
            ways = commands(Path(scratch, "fires"), Path(scratch))
            print(table(fires, {way: _time(way, command) for way, command in ways.items()}))
    except WrmError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


def _time(way: str, command: list[object]) -> float:
    measured = measure(command, watch_memory=False)
    if measured.exit_code:
        raise WrmError(f"{way} failed: {measured.errors}")
    print(f"{way}: {measured.seconds:.1f} s", file=sys.stderr)
    return measured.seconds


if __name__ == "__main__":
    sys.exit(main())
