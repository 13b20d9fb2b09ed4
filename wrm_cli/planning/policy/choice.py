"""The one way from a problem to the plan that is shown."""

from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Phase, Problem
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
    """The plan to give, starting from a `known` one.

    `news` is whether anything has been reported that the `standing` orders did not reckon with.
    """
    task = Task(
        problem=apply_what_ifs(problem, settings),
        settings=settings,
        controls=(controls or Controls()).counting(),
        standing=standing,
        known=() if known is None else (known,),
    )
    if task.problem.province:
        from wrm_cli.planning.policy.province import plan_province

        return plan_province(task, news)
    if not (standing and standing.assignments and task.problem.rules.has_days):
        return _best(task)
    from wrm_cli.planning.policy.steady import steadied

    return steadied(task, standing, news or settings.has_what_ifs, _best)


def _best(task: Task) -> Result:
    """Each policy is loaded only when it is needed, so that a plain solve starts sooner."""
    problem = task.problem
    if problem.fire.phase is not Phase.BURNING:
        from wrm_cli.planning.policy.watch import keep_watch

        return keep_watch(task)
    if not problem.safety_margin:
        return contain_or_look_ahead(task)
    if problem.rules.has_days:
        from wrm_cli.planning.policy.guarantee import guaranteed

        return guaranteed(task)
    from wrm_cli.planning.policy.margin import plan_with_margin

    return plan_with_margin(task)
