"""Brings a fire into a province: by a first report, or as a bundle with its history.

It is one step of the province's history, which first moves on in time as an advance does.
"""

from wrm_cli.workflows.add_fire.new_fire import NewFire
from wrm_cli.workflows.add_fire.run import add_fire

__all__ = ["NewFire", "add_fire"]
