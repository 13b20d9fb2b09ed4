"""The table behind each chart, and the orders."""

from collections.abc import Iterable
from itertools import starmap

from wrm_cli.domain.orders import Order, ends_with_horizon
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Group, Problem
from wrm_cli.domain.schedule import Activity
from wrm_cli.views.html.report.page import Grid
from wrm_cli.views.html.report.time_axis import drawn_periods
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import burning_periods, line_by_group, on_duty, stretches
from wrm_cli.views.wording.order_list import calls


def orders_grid(problem: Problem, orders: Iterable[Order]) -> Grid:
    rows = [
        (str(call.period), call.when, call.command, ", ".join(call.resources))
        for call in calls(problem, orders)
    ]
    return Grid(("Period", "When", "Order", "Resources"), rows, words=4)


def schedule_grid(plan: Plan) -> Grid:
    """The periods that each resource spends on each activity."""
    columns = ("Resource", "Group", *(activity.capitalize() for activity in Activity))
    rows, activities = [], list(Activity)
    for group in plan.problem.groups:
        for resource in on_duty(plan, group.name):
            found = stretches(plan.schedule.timeline(resource.name))
            spans = (", ".join(starmap(words.span, found[a])) for a in activities)
            mark = " *" if ends_with_horizon(plan, resource.name) else ""
            rows.append((resource.name + mark, group.name, *spans))
    return Grid(columns, rows, words=len(columns))


def line_grid(plan: Plan) -> Grid:
    problem = plan.problem
    return Grid.of(
        [
            period_cells(problem, totals.period)
            | {
                "Perimeter": words.number(totals.perimeter),
                "Line built": words.number(totals.line_built),
                "Still open": words.number(max(0, round(totals.perimeter - totals.line_built, 9))),
                words.with_unit("Cost so far", problem.currency): f"{totals.cost:,.2f}",
            }
            for totals in plan.totals.periods[: len(drawn_periods(plan))]
        ]
    )


def staffing_grid(plan: Plan, group: Group) -> Grid:
    return Grid.of(
        [
            period_cells(plan.problem, totals.period)
            | {
                "Working": str(totals.working[group.name]),
                "Minimum": str(group.minimum[totals.period - 1]),
                "Maximum": limit_text(group.maximum[totals.period - 1]),
                "Missing": str(totals.missing[group.name]),
            }
            for totals in plan.totals.periods[: len(burning_periods(plan))]
        ]
    )


def building_grid(plan: Plan) -> Grid:
    problem, built = plan.problem, line_by_group(plan)
    return Grid.of(
        [
            period_cells(problem, t)
            | {f"By {group}": words.number(line[t - 1]) for group, line in built.items()}
            | {
                "In all": words.number(sum(line[t - 1] for line in built.values())),
                "Perimeter's growth": words.number(problem.perimeter_growth[t - 1]) * (t > 1),
            }
            for t in burning_periods(plan)
        ]
    )


def period_cells(problem: Problem, period: int) -> dict[str, str]:
    clock = words.clock(problem, period)
    return {"Period": str(period)} | ({"Begins": clock} if clock else {})


def limit_text(limit: int | None) -> str:
    return "none" if limit is None else str(limit)
