"""The report on one plan."""

import os
from functools import partial
from pathlib import Path

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Phase
from wrm_cli.language import digits, say
from wrm_cli.views.html.report import inputs, period_charts, plan_grids, shift_grids
from wrm_cli.views.html.report.page import render
from wrm_cli.views.html.report.province import outcome_tile, province_parts
from wrm_cli.views.html.report.province_map import outline_svg
from wrm_cli.views.html.report.schedule_chart import schedule_charts
from wrm_cli.views.html.report.time_axis import drawn_periods
from wrm_cli.views.wording import days, facts, words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.dangers import dangers, notices
from wrm_cli.views.wording.digest import already_contained, is_quiet, missing_line, warnings_of
from wrm_cli.views.wording.facts import Fact
from wrm_cli.views.wording.order_list import changed_orders
from wrm_cli.views.wording.reasons import horizon_note, shortfall_reasons, unused_reasons
from wrm_cli.views.wording.replay import replay_facts
from wrm_cli.views.wording.shifts import glosses


def report_html(briefing: Briefing, wording: Wording = COMMAND) -> str:
    result = briefing.result
    problem, idle = result.plan.problem, already_contained(briefing) or is_quiet(result.plan)
    return render(
        "report.html",
        title=say("Replay of {name}", name=briefing.name)
        if briefing.replay
        else say("Plan for {name}", name=briefing.name),
        verdict=facts.verdict(briefing),
        notices=notices(briefing),
        wording=wording,
        facts=replay_facts(briefing.replay) if briefing.replay else facts.facts(briefing, wording),
        warnings=_warnings(briefing, wording),
        plan=None if idle else _plan(briefing, wording),
        province=province_parts(result.plan, wording) if problem.province else None,
        outline=None if problem.province else outline_svg(problem.fire, briefing.name),
        recap=facts.figures(briefing, wording) if is_quiet(result.plan) else "",
        problem=problem,
        settings=inputs.settings_facts(problem, result.settings),
        inputs=inputs.input_grids(problem),
    )


def _warnings(briefing: Briefing, wording: Wording) -> list[str]:
    """A report is passed on, so it names files without the folders that they are in."""
    folders = {str(Path(w.file).parent) for w in briefing.warnings if w.file} - {"."}
    beside_verdict = set(map(wording.whole, dangers(briefing)))
    warnings = [
        warning for warning in warnings_of(briefing, wording) if warning not in beside_verdict
    ]
    for folder in sorted(folders, key=len, reverse=True):
        warnings = [warning.replace(folder + os.sep, "") for warning in warnings]
    return warnings


def _plan(briefing: Briefing, wording: Wording) -> dict[str, object]:
    plan, past = briefing.result.plan, briefing.past
    orders_grid = partial(plan_grids.orders_grid, plan.problem, glosses=glosses(plan))
    return {
        "tiles": _tiles(briefing),
        "orders": orders_grid(orders_of(plan)),
        "shifts": _shifts(plan) if plan.problem.rules.has_days else None,
        "projected": plan.projection is not None,
        "builds": plan.problem.fire.phase is Phase.BURNING and not plan.problem.province,
        "replayed": briefing.replay is not None,
        "changes": past and {k: orders_grid(v) for k, v in changed_orders(past.changes).items()},
        "horizon_note": horizon_note(plan),
        "schedule": (schedule_charts(plan), plan_grids.schedule_grid(plan)),
        **({} if plan.problem.province else _period_parts(plan)),
        "shortfalls": shortfall_reasons(briefing),
        "unusable": unused_reasons(briefing, wording, usable=False),
        "spare": unused_reasons(briefing, wording, usable=True),
    }


def _period_parts(plan: Plan) -> dict[str, object]:
    return {
        "line": (period_charts.line_chart(plan), plan_grids.line_grid(plan)),
        "staffing": {
            g.name: (period_charts.staffing_chart(plan, g), plan_grids.staffing_grid(plan, g))
            for g in plan.problem.groups
        },
        "building": (period_charts.building_chart(plan), plan_grids.building_grid(plan)),
    }


def _shifts(plan: Plan) -> dict[str, object]:
    last = days.periods_in(plan.problem, days.NEXT_HOURS)
    is_long = len(drawn_periods(plan)) > 2 * last
    return {
        "next_hours": schedule_charts(plan, last) if is_long else {},
        "length": days.length_of(plan.problem, last),
        "reliefs": shift_grids.reliefs_grid(plan),
        "hours": shift_grids.hours_grid(plan),
    }


def _tiles(briefing: Briefing) -> list[Fact]:
    result = briefing.result
    problem, totals = result.plan.problem, result.plan.totals
    if problem.province:
        outcome = outcome_tile(result.plan)
    elif (phase := problem.fire.phase) is not Phase.BURNING:
        since = say("Overdue for at least") if phase is Phase.OVERDUE else say("Contained for")
        outcome = Fact(since, words.duration(problem.fire.phase_minutes))
    elif totals.contained and (closes := result.plan.holds_after):
        outcome = Fact(say("Line expected to close in"), days.length_of(problem, closes))
    elif period := totals.containment_period:
        outcome = Fact(say("Time to contain"), words.duration(period * problem.period_minutes))
    else:
        outcome = Fact(say("Line missing"), words.length(problem, missing_line(totals)))
    cost = say("Cost to come") if briefing.past else say("Cost")
    if result.plan.projection:
        cost = say("Cost to come in the forecast") if briefing.past else say("Cost in the forecast")
    return [
        Fact(cost, words.money(problem, totals.total_cost)),
        outcome,
        Fact(
            say("Resources"),
            say(
                "{resources_used:,} of {count:,}",
                resources_used=totals.resources_used,
                count=len(problem.resources),
            ),
        ),
        Fact(say("Orders changed"), digits(briefing.replay.orders_changed, ","))
        if briefing.replay
        else Fact(say("Proved best"), say("yes") if result.optimal else say("no")),
    ]
