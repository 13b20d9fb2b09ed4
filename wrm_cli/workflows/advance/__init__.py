"""Moves a bundle on in time: what was carried out becomes history, and the rest the next bundle."""

from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.run import Advanced, advance

__all__ = ["Advanced", "Request", "advance"]
