"""Compare `wrm batch` on one worker, on two, and a shell loop over `wrm solve`.

All three solve the same small generated fires, taking turns in each round.
"""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.arguments import positive
from benchmarks.measure import WRM, ratio_text, time_rounds
from benchmarks.tables import markdown
from wrm_cli.domain.errors import WrmError
from wrm_cli.workflows.generate import STUDY_CASES, series
from wrm_cli.workflows.generate.writing import write_fires

ONE, TWO, LOOP = "wrm batch --jobs 1", "wrm batch --jobs 2", "a shell loop over wrm solve"
_SIZE = STUDY_CASES[0]
_TARGETS = {ONE: 1.7, LOOP: 3}


def commands(fires: Path, out: Path) -> dict[str, Sequence[object]]:
    batch = [*WRM, "batch", fires, "--quiet", "--jobs"]
    solve = f'{shlex.join(WRM)} solve "$fire" --quiet --out "$2/${{fire##*/}}"'
    loop = f'for fire in "$1"/*; do {solve} || exit; done'
    return {
        ONE: [*batch, 1, "--out", out / "one"],
        TWO: [*batch, 2, "--out", out / "two"],
        LOOP: ["sh", "-c", loop, "sh", fires, out / "loop"],
    }


def table(fires: int, seconds: dict[str, list[float]]) -> str:
    header = ("Way", "Seconds", "Fires per second", "Two workers are faster by", "Target")
    rows = [
        (
            way,
            f"{median(taken):.1f}",
            f"{fires / median(taken):.1f}",
            ratio_text(taken, seconds[TWO]) if way in _TARGETS else "",
            f"{_TARGETS[way]:g} times" if way in _TARGETS else "",
        )
        for way, taken in seconds.items()
    ]
    resources = _SIZE.aircraft + _SIZE.engines + _SIZE.brigades
    title = f"### {fires:,} fires of {resources} resources and {_SIZE.periods} periods"
    title += f", median of {len(seconds[TWO])} rounds"
    return f"{title}\n\n{markdown(header, rows)}"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.throughput", description=__doc__)
    parser.add_argument("--fires", type=positive, default=300, metavar="N", help="a round (300)")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N", help="how many (3)")
    given = parser.parse_args(arguments)
    try:
        with TemporaryDirectory(prefix="wrm-bench-") as scratch:
            fires = Path(scratch, "fires")
            write_fires(fires, series(_SIZE, given.fires))
            # Each round has its own results, or a batch would skip the fires as done.
            rounds = [commands(fires, Path(scratch, str(n))) for n in range(given.rounds)]
            print(table(given.fires, time_rounds(rounds)))
    except WrmError as error:
        parser.error(str(error))
    return 0


if __name__ == "__main__":
    sys.exit(main())
