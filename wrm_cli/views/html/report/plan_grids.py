"""The table behind each chart, and the orders."""

from collections.abc import Iterable, Mapping
from itertools import starmap

from wrm_cli.domain.orders import Order
from wrm_cli.domain.plans.attendance import watched_periods
from wrm_cli.domain.plans.orders import ends_with_horizon
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Group, Problem
from wrm_cli.language import digits, say, say_as
from wrm_cli.views.html.report.page import TextTable
from wrm_cli.views.html.report.time_axis import drawn_totals
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import (
    limits_of,
    line_by_group,
    on_duty,
    stretches,
)
from wrm_cli.views.wording.order_list import calls, order_titles
from wrm_cli.views.wording.places import WorkAt
from wrm_cli.views.wording.shifts import Gloss, drawn_doings, drawn_timelines


def orders_grid(
    problem: Problem, orders: Iterable[Order], glosses: Mapping[Order, Gloss] | None = None
) -> TextTable:
    rows = [
        (str(call.period), call.when, *call.read_out(", ".join(call.resources)))
        for call in calls(problem, orders, glosses)
    ]
    columns = say("Period"), say("When"), *order_titles(problem, say("Resources"))
    return TextTable(columns, rows, words=len(columns))


def schedule_grid(plan: Plan) -> TextTable:
    """The periods that each resource spends on each activity, through any projection."""
    activities, timelines, rows = drawn_doings(plan.problem), drawn_timelines(plan), []
    columns = (say("Resource"), say("Group"), *(words.term(a).capitalize() for a in activities))
    for group in plan.problem.groups:
        for resource in on_duty(plan.whole, group.name):
            found = stretches(timelines[resource.name])
            spans = [", ".join(starmap(words.span, found[a])) for a in activities]
            fires = [doing for doing in found if isinstance(doing, WorkAt)]
            if placed := sorted((a, b, at.fire) for at in fires for a, b in found[at]):
                spans[0] = ", ".join(f"{words.span(a, b)} {fire}" for a, b, fire in placed)
            mark = " *" if ends_with_horizon(plan, resource.name) else ""
            rows.append((resource.name + mark, group.name, *spans))
    return TextTable(columns, rows, words=len(columns))


def line_grid(plan: Plan) -> TextTable:
    problem = plan.problem
    return TextTable.of(
        [
            period_cells(problem, totals.period)
            | {
                say("Perimeter"): words.number(totals.perimeter),
                say("Line built"): words.number(totals.line_built),
                say("Still open"): words.number(
                    max(0, round(totals.perimeter - totals.line_built, 9))
                ),
                words.with_unit(say("Cost so far"), problem.currency): digits(totals.cost, ",.2f"),
            }
            for totals in drawn_totals(plan)
        ]
    )


def staffing_grid(plan: Plan, group: Group) -> TextTable:
    whole = plan.whole
    minimum, maximum = limits_of(whole, group.name)
    return TextTable.of(
        [
            period_cells(plan.problem, totals.period)
            | {
                say("Working"): str(totals.working[group.name]),
                say("Minimum"): str(minimum[totals.period - 1]),
                say("Maximum"): limit_text(maximum[totals.period - 1]),
                say("Missing"): str(totals.missing[group.name]),
            }
            for totals in whole.totals.periods[: len(minimum)]
        ]
    )


def building_grid(plan: Plan) -> TextTable:
    problem, whole = plan.problem, plan.whole
    built, growth = line_by_group(whole), whole.problem.perimeter_growth
    return TextTable.of(
        [
            period_cells(problem, t)
            | {
                say("By {group}", group=group): words.number(line[t - 1])
                for group, line in built.items()
            }
            | {
                say("In all"): words.number(sum(line[t - 1] for line in built.values())),
                say("Perimeter's growth"): words.number(growth[t - 1]) * (t > 1),
            }
            for t in watched_periods(whole)
        ]
    )


def period_cells(problem: Problem, period: int) -> dict[str, str]:
    clock = words.clock(problem, period)
    number = say("{time}, projected", time=period) if period > problem.horizon else str(period)
    return {say("Period"): number} | ({say("Begins"): clock} if clock else {})


def limit_text(limit: int | None) -> str:
    return say_as("limit", "none") if limit is None else str(limit)
