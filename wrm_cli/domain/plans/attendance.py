"""When a plan leaves nobody at a fire that burns, is not yet reported contained, or is guarded."""

from typing import NamedTuple

from wrm_cli.domain.plans.hold import last_at_fire
from wrm_cli.domain.plans.orders import ends_with_horizon
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.problem.position import AtFire, position_of
from wrm_cli.domain.schedule import Activity


class Attendance(NamedTuple):
    first_wait: range = range(0)
    """The periods before anyone has ever reached the fire."""
    unattended: tuple[int, ...] = ()
    """All other periods with nobody there, through any projection."""
    holds_end: int | None = None
    """If no report comes and no new plan is made, the last period with anyone there."""


def watched_periods(plan: Plan) -> range:
    """Those in which the plan has the fire burning or, after a report, guarded."""
    problem = plan.problem
    if problem.province:
        return max(map(watched_periods, _shares(plan)), key=len, default=problem.periods[:1])
    if problem.fire.phase is Phase.CONTAINED:
        return problem.periods[: max(1, problem.longest_guard)]
    return problem.periods[: plan.totals.containment_period]


@once_per_plan
def attendance(plan: Plan) -> Attendance:
    """In a province, ask it of each fire's share. The whole has only their unattended periods."""
    problem = plan.whole.problem
    if problem.province:
        each = (attendance(share).unattended for share in _shares(plan))
        return Attendance(unattended=tuple(t for periods in each for t in periods))
    present = {t for _, t, does in plan.ordered if does in (Activity.WORK, Activity.WAIT)}
    if problem.fire.phase is Phase.CONTAINED:
        guarded = problem.periods[: problem.longest_guard]
        return Attendance(unattended=tuple(t for t in guarded if t not in present))
    # The paper's rules send everyone home as the forecast ends, which is not an order.
    cut_short = (t for name, t in plan.schedule.timelines.items() if ends_with_horizon(plan, name))
    end = min([watched_periods(plan.whole)[-1], *map(last_at_fire, cut_short)])
    empty = [t for t in range(problem.ignition, end + 1) if t not in present]
    was_reached = problem.line_in_place or any(
        isinstance(position_of(resource), AtFire) for resource in problem.resources
    )
    wait = range(0) if was_reached else range(problem.ignition, min(present, default=0))
    holds_end = max(present, default=None) if plan.holds_after else None
    return Attendance(wait, tuple(t for t in empty if t not in wait), holds_end)


def _shares(plan: Plan) -> list[Plan]:
    from wrm_cli.domain.plans.shares import shares_of

    return list(shares_of(plan).values())
