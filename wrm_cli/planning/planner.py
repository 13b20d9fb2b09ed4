"""From a problem and the settings to the best plan."""

from wrm_cli.domain.problem import Problem
from wrm_cli.domain.result import Result
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.margin import plan_with_margin
from wrm_cli.planning.run import Controls, Run
from wrm_cli.planning.what_if import apply_what_ifs

__all__ = ["Controls", "find_plan"]


def find_plan(
    problem: Problem,
    settings: Settings,
    controls: Controls | None = None,
    standing: Schedule | None = None,
) -> Result:
    """The best plan. Among equals, the one that changes the fewest of the `standing` orders."""
    controls = (controls or Controls()).counting()
    problem = apply_what_ifs(problem, settings)
    if problem.safety_margin:
        return plan_with_margin(problem, settings, controls, standing)
    return Run(problem, settings, controls).best_plan(standing)
