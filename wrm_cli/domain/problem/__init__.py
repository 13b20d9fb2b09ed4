"""What there is: a fire, and the fleet that can fight it.

Times are whole periods, numbered from 1. A per-period tuple holds period t at index t - 1.
"""

from wrm_cli.domain.problem.fire import Fire, Phase
from wrm_cli.domain.problem.fleet import Group, Guard, Hours, Resource, State
from wrm_cli.domain.problem.problem import BASE, Containment, Problem, Rules
from wrm_cli.domain.problem.province import Province, Site

__all__ = [
    "BASE",
    "Containment",
    "Fire",
    "Group",
    "Guard",
    "Hours",
    "Phase",
    "Problem",
    "Province",
    "Resource",
    "Rules",
    "Site",
    "State",
]
