"""Time `wrm solve` on the paper's case against importing its libraries and nothing more."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.arguments import positive
from benchmarks.measure import WRM, ratio_text, time_rounds
from benchmarks.tables import markdown
from wrm_cli.domain.errors import WrmError

_CASE = Path(__file__).parent.parent / "sample_instances" / "paper_case"
_IMPORTS = "import typer, pulp, numpy, yaml, rich.console"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.startup", description=__doc__)
    parser.add_argument("--rounds", type=positive, default=20, metavar="N", help="how many (20)")
    rounds = parser.parse_args(arguments).rounds
    try:
        with TemporaryDirectory(prefix="wrm-bench-") as out:
            ways: dict[str, Sequence[object]] = {
                "wrm solve": [*WRM, "solve", _CASE, "--out", out],
                _IMPORTS: [sys.executable, "-c", _IMPORTS],
            }
            time_rounds([ways])  # Fills the caches.
            solve, bare = time_rounds([ways] * rounds).values()
    except WrmError as error:
        parser.error(str(error))
    row = (f"{median(solve):.2f} s", f"{median(bare):.2f} s", ratio_text(solve, bare), "1.7 times")
    print(markdown((*ways, "Ratio", "Target"), [row]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
