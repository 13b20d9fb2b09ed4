"""The tables and columns that only the operational rules fill."""

from typing import TypeVar

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reliefs import handovers_of
from wrm_cli.domain.plans.shifts import hours_left
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.views.wording.projection import assumed_means
from wrm_cli.views.wording.words import Cell, Row, tidy, timestamp

_T = TypeVar("_T")
Rows = list[tuple[Cell, ...]]

RELIEF_COLUMNS = (
    *("period", "time", "resource", "group", "relieved_by", "relief_period", "relief_time"),
    *("then", "next_sortie_period", "next_sortie_time", "projected"),
)
HOURS_COLUMNS = (
    *("resource", "group", "hours_used", "hours_left", "hours_planned"),
    *("day_ends_period", "day_ends_time", "fresh_period", "fresh_time"),
)
_PROJECTED_TOTALS = (
    *("containment_period", "containment_time", "total_cost", "shortfall", "line_built"),
    *("perimeter", "resources_used"),
)
PROJECTED_COLUMNS = tuple(
    f"projected_{name}" for name in (*_PROJECTED_TOTALS, "periods", "growth", "loss")
)


def placed(problem: Problem, fire: _T) -> tuple[_T, ...]:
    """The last cell or column of a table, which only a province has."""
    return (fire,) if problem.province else ()


def projected_row(plan: Plan, totals: Row) -> Row:
    """From a plan, and the row of its projection's totals."""
    # A province's fires are each carried on from the end of their own forecast.
    means = (None, None) if plan.problem.province else map(tidy, assumed_means(plan))
    assumed = plan.whole.problem.horizon, *means
    cells = (*(totals[name] for name in _PROJECTED_TOTALS), *assumed)
    return dict(zip(PROJECTED_COLUMNS, cells, strict=True))


def relief_rows(plan: Plan) -> Rows:
    problem, fires = plan.problem, fires_of(plan.problem)
    return [
        (
            *_moment(problem, period),
            *(resource.name, resource.group, relief.resource if relief else None),
            *_moment(problem, relief.period if relief else None),
            stay.purpose.value,
            *_moment(problem, stay.until),
            period > fires.get(fire, problem).horizon,
            *placed(problem, fire),
        )
        for period, resource, stay, relief, fire, _ in handovers_of(plan)
    ]


def hours_rows(plan: Plan) -> Rows:
    problem = plan.problem
    return [
        (
            *(day.resource.name, day.resource.group),
            *(round(n * problem.period_minutes / 60, 2) for n in (day.used, day.left, day.planned)),
            day.day_ends,
            timestamp(problem.clock(day.day_ends + 1)) if day.day_ends else None,
            *_moment(problem, day.fresh_from),
            *placed(problem, day.resource.state.fire or None),
        )
        for day in hours_left(plan)
    ]


def _moment(problem: Problem, period: int | None) -> tuple[Cell, Cell]:
    return period, timestamp(problem.clock(period)) if period else None
