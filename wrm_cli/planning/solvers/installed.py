"""Which solvers can be used. Light enough to import before any work starts."""

from importlib.util import find_spec

from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Solver

INSTALL_HIGHS = "Install it with: pip install highspy"


def has_highs() -> bool:
    return find_spec("highspy") is not None


def check_installed(solver: Solver) -> None:
    if solver is Solver.HIGHS and not has_highs():
        raise refusal("--solver highs needs HiGHS", INSTALL_HIGHS)
