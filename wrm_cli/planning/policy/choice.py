"""The one way from a problem to the plan that is shown."""

from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.policy.lookahead import contain_or_look_ahead
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.planning.runs import Controls, Task


def find_plan(
    problem: Problem,
    settings: Settings,
    controls: Controls | None = None,
    standing: Schedule | None = None,
    known: Schedule | None = None,
    news: bool = True,
) -> Result:
    """The best plan, given the orders that are `standing`. It is no worse than a `known` one."""
    task = Task(
        problem=apply_what_ifs(problem, settings),
        settings=settings,
        controls=(controls or Controls()).counting(),
        standing=standing,
        known=() if known is None else (known,),
    )
    if task.problem.safety_margin:
        from wrm_cli.planning.policy.margin import plan_with_margin

        return plan_with_margin(task)
    return contain_or_look_ahead(task)
