"""What `--json` prints: one strict JSON object, in ASCII."""

import json

from wrm_cli.domain.plans.briefing import Briefing, ShortfallReason
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Option, Options
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.check import Check
from wrm_cli.language import ENGLISH, speaking
from wrm_cli.views.files import tables
from wrm_cli.views.wording.advance import Advance, pace_of
from wrm_cli.views.wording.digest import best_option, fleet_of, warnings_of
from wrm_cli.views.wording.phases import phase_word
from wrm_cli.views.wording.words import Row, tidy, timestamp


@speaking(ENGLISH)
def solve_json(briefing: Briefing) -> str:
    plan = briefing.result.plan
    return _dump(
        **tables.summary_row(briefing),
        schedule=tables.schedule_table(plan).records(),
        orders=tables.orders_table(plan.problem, orders_of(plan)).records(),
        reasons={
            "shortfall": [_shortfall(reason) for reason in briefing.shortfalls],
            "unused": [vars(reason) for reason in briefing.unused],
        },
        warnings=warnings_of(briefing),
        changes=_changes(briefing),
        reliefs=tables.reliefs_table(plan).records(),
        hours_left=tables.hours_table(plan).records(),
        projected_schedule=tables.projected_schedule_table(plan).records(),
        **by_fire(plan),
        reinforcements=_reinforcements(plan),
    )


def _reinforcements(plan: Plan) -> list[dict[str, object]]:
    if plan.totals.contained:
        return []
    from wrm_cli.domain.plans.reinforcements import reinforcements

    return [
        {key: value for key, value in vars(one).items() if key != "plan"}
        | {"arrive_time": timestamp(plan.problem.clock(one.arrive_by))}
        for one in reinforcements(plan)
    ]


def by_fire(plan: Plan) -> dict[str, list[Row]]:
    """The key that only a province has."""
    if not plan.problem.province:
        return {}
    from wrm_cli.views.files.fire_tables import by_fire_table

    return {"by_fire": by_fire_table(plan).records()}


def options_json(options: Options) -> str:
    best = best_option(options)
    return _dump(
        options=[_option(option, best) for option in options.options],
        best_period=options.best_period,
        best_proved=options.best_proved,
        undecided=options.undecided,
        margin_achieved=options.safety_margin,
        seconds=round(options.seconds, 3),
        warnings=options.notes,
    )


def check_json(problem: Problem, check: Check) -> str:
    from wrm_cli.views.files.fire_tables import totals_by_fire

    return _dump(
        passed=check.passed,
        violations=[vars(violation) for violation in check.violations],
        **tables.totals_row(problem, check.totals),
        line_closes=check.totals.line_closes,
        **({"by_fire": totals_by_fire(problem, check.totals)} if problem.province else {}),
    )


def advance_json(advance: Advance) -> str:
    problem = advance.problem
    return _dump(
        bundle=str(advance.bundle),
        changed=advance.periods is not None,
        periods=advance.periods or 0,
        contained=advance.contained,
        start=timestamp(problem.start),
        periods_left=0 if advance.contained else problem.horizon,
        open_perimeter=tidy(problem.perimeter[0]),
        step_cost=tidy(advance.step_cost),
        cost_so_far=tidy(advance.cost_so_far),
        line_so_far=tidy(advance.line_so_far),
        violations=[vars(violation) for violation in advance.violations],
        warnings=advance.warnings,
        phase="contained" if advance.contained else problem.fire.phase,
        over=advance.over,
        pace=advance.pace,
        reports=[
            {
                key: value
                for key, value in told._asdict().items()
                if key != "fire" or problem.province
            }
            for told in advance.reports
        ],
        **{"by_fire": _fires_after(advance)} if problem.province else {},
    )


def _fires_after(advance: Advance) -> list[dict[str, object]]:
    return [
        {
            "fire": name,
            "phase": one.fire.phase,
            "periods_left": 0 if one.fire.phase is Phase.CONTAINED else one.horizon,
            "open_perimeter": tidy(one.perimeter[0]),
            "pace": pace_of(one),
            "cost_so_far": tidy(advance.fires.get(name, (0, 0))[0]),
            "line_so_far": tidy(advance.fires.get(name, (0, 0))[1]),
        }
        for name, one in fires_of(advance.problem).items()
    ]


def _option(option: Option, best: Option | None) -> dict[str, object]:
    plan = option.plan
    extra = plan.totals.total_cost - best.plan.totals.total_cost if best else None
    return {
        **tables.totals_row(plan.problem, plan.totals),
        **tables.margin_row(plan),
        "containment_period": option.period,
        "containment_time": timestamp(plan.problem.clock(option.period + 1)),
        "line_closes": plan.totals.line_closes,
        "phase": phase_word(plan.problem),
        "extra_cost": None if extra is None else tidy(extra),
        "fleet": fleet_of(plan),
        "resources": list(plan.schedule.timelines),
        "optimal": option.optimal,
        "gap": tables.tidy_gap(option.gap),
        "best": option is best,
    }


def _shortfall(reason: ShortfallReason) -> dict[str, object]:
    return {key: value for key, value in vars(reason).items() if key != "fire" or value}


def _changes(briefing: Briefing) -> dict[str, object] | None:
    if (past := briefing.past) is None:
        return None
    problem = briefing.result.plan.problem
    return {
        "added": tables.orders_table(problem, past.changes.added).records(),
        "cancelled": tables.orders_table(problem, past.changes.cancelled).records(),
        "expected_cost": None if past.expected_cost is None else tidy(past.expected_cost),
    }


def _dump(**content: object) -> str:
    return json.dumps(content, allow_nan=False)
