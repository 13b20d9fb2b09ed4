"""Moves a bundle on in time: what was carried out becomes history, and the rest the next bundle.

`step.take_step` is the step itself, in memory. `run.advance` adds the locks, reading and writing.
"""

from wrm_cli.workflows.advance.outcome import Source
from wrm_cli.workflows.advance.report import NewForecast, Report
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.run import Advanced, advance
from wrm_cli.workflows.advance.step import Stepped, take_step

__all__ = [
    "Advanced",
    "NewForecast",
    "Report",
    "Request",
    "Source",
    "Stepped",
    "advance",
    "take_step",
]
