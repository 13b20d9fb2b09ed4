"""Which solvers can be used. Light enough to import before any work starts."""

import platform
from importlib.util import find_spec

from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Solver

_WITHOUT_CBC = {("Darwin", "arm64"): "Apple silicon", ("Windows", "ARM64"): "Windows on ARM"}


def has_highs() -> bool:
    return find_spec("highspy") is not None


def machine_without_cbc() -> str | None:
    """The name of this kind of computer, if PuLP has no CBC for it."""
    return _WITHOUT_CBC.get((platform.system(), platform.machine()))


def check_installed(solver: Solver) -> None:
    if solver is Solver.HIGHS and not has_highs():
        raise refusal("highs_missing")
