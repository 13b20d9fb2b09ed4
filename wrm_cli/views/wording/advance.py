"""What `wrm advance` did."""

from pathlib import Path
from typing import NamedTuple

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.rules.check import Violation


class Advance(NamedTuple):
    bundle: Path
    problem: Problem
    """The next one."""
    contained: bool
    cost_so_far: float
    line_so_far: float
    line_taken_off: float
    loss_taken_off: float
    warnings: list[str]
    periods: int | None
    """None if nothing changed."""
    step_cost: float
    step_line: float
    violations: tuple[Violation, ...]
