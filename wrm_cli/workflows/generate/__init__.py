"""Seeded synthetic fires, and the paper's simulation study."""

from wrm_cli.workflows.generate.fire import generate_fire
from wrm_cli.workflows.generate.province import generate_province, usual_fleet
from wrm_cli.workflows.generate.sets import STUDY_CASES, Recipe, Size, days, series, study

__all__ = [
    "STUDY_CASES",
    "Recipe",
    "Size",
    "days",
    "generate_fire",
    "generate_province",
    "series",
    "study",
    "usual_fleet",
]
