"""What there is: a fire, and the fleet that can fight it.

Times are whole periods, numbered from 1. A per-period tuple holds period t at index t - 1.
"""

from wrm_cli.domain.problem.fire import Fire
from wrm_cli.domain.problem.fleet import Group, Hours, Resource, State
from wrm_cli.domain.problem.problem import BASE, Problem, Rules

__all__ = ["BASE", "Fire", "Group", "Hours", "Problem", "Resource", "Rules", "State"]
