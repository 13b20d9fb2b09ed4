"""Seeded synthetic fires, and the paper's simulation study."""

from wrm_cli.workflows.generate.fire import generate_fire
from wrm_cli.workflows.generate.sets import STUDY_CASES, Recipe, Size, series, study

__all__ = ["STUDY_CASES", "Recipe", "Size", "generate_fire", "series", "study"]
