"""What a plan was made from: its settings, and its problem as the planner saw it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.domain.problem import Group, Problem, Resource, State
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.settings import Settings
from wrm_cli.views.html.report.page import TextTable
from wrm_cli.views.html.report.plan_grids import limit_text, period_cells
from wrm_cli.views.wording import words
from wrm_cli.views.wording.days import hours_text
from wrm_cli.views.wording.facts import RULES, Fact


def settings_facts(problem: Problem, settings: Settings) -> list[Fact]:
    penalty, daily_rest = problem.shortfall_penalty, problem.daily_rest_minutes
    periods = words.count(problem.horizon, "period")
    ranking = "least shortfall first, then least cost"
    if penalty is not None:
        ranking = f"cost, plus {words.money(problem, penalty)} per missing resource and period"
    restart = "never restarts"
    if daily_rest is not None:
        restart = f"restarts after {words.duration(daily_rest)} off duty"
    own_rests = any(group.daily_rest_minutes is not None for group in problem.groups)
    if own_rests and problem.rules.has_days:
        restart += ", except where a group has its own daily rest"
    return [
        Fact("Forecast", f"{periods} of {words.duration(problem.period_minutes)}"),
        Fact("Start", words.timestamp(problem.start) or "not given"),
        Fact("Rules", RULES[problem.rules]),
        Fact("Ranking", ranking),
        Fact("Daily limit", restart),
        *_operational_facts(problem),
        Fact("Solver", f"{settings.solver}, with the {settings.formulation} formulation"),
        Fact("Time limit", f"{settings.time_limit:g} s"),
        Fact("Gap allowed", words.gap_percent(settings.gap)),
    ]


def _operational_facts(problem: Problem) -> Iterator[Fact]:
    if not problem.rules.has_days:
        return
    ahead = words.duration(problem.lookahead_hours * 60)
    yield Fact("Look ahead", f"{ahead} from the start, if the forecast does not see containment")
    if problem.latitude is not None and problem.longitude is not None:
        yield Fact("Place", f"latitude {problem.latitude:g}, longitude {problem.longitude:g}")


def input_grids(problem: Problem) -> dict[str, TextTable]:
    """By title."""
    timed = problem.groups if problem.rules.has_days else ()
    minimums = {group.name: minimum_of(problem, group) for group in problem.groups}
    grids = {
        "Hours, daily rests and spans": TextTable.of([_day(problem, g) for g in timed], words=4),
        "Resources": TextTable.of([_resource(resource) for resource in problem.resources], words=2),
        "Initial state": TextTable.of(
            [_state(resource) for resource in problem.resources], words=2
        ),
        "Forecast and limits": TextTable.of(
            [_forecast(problem, t, minimums) for t in problem.periods]
        ),
        "Efficiency, where it is not 1": _efficiency(problem),
    }
    return {title: grid for title, grid in grids.items() if grid.rows}


def _day(problem: Problem, group: Group) -> dict[str, str]:
    own, span = group.daily_rest_minutes, group.max_span_minutes
    rest = problem.daily_rest_minutes if own is None else own
    return {
        "Group": group.name,
        "Hours": "any" if group.hours is None else hours_text(group.hours),
        "Daily rest": "none restarts the daily limit" if rest is None else words.duration(rest),
        "Longest span of a day": "no limit" if span is None else words.duration(span),
    }


def _resource(resource: Resource) -> dict[str, str]:
    return {
        "Resource": resource.name,
        "Group": resource.group,
        "Line per period (BPR)": _exact(resource.line_rate),
        "Fixed cost (P)": _exact(resource.fixed_cost),
        "Cost per period (C)": _exact(resource.period_cost),
        "Travel to rest (TRP)": str(resource.travel_periods),
        "Work limit (WP)": str(resource.max_work_periods),
        "Rest (RP)": str(resource.rest_periods),
        "Daily limit (UP)": str(resource.max_daily_periods),
    }


def _state(resource: Resource) -> dict[str, str]:
    state = resource.state
    return {
        "Resource": resource.name,
        "Status": "; ".join(_status(state)) or "free",
        "Arrival (A)": str(state.arrival_periods),
        "Since its last rest (CWP)": str(state.periods_since_rest),
        "Rest taken (CRP)": str(state.rest_taken),
        "Used today (CUP)": str(state.used_today),
    }


def _status(state: State) -> Iterator[str]:
    phrases = (
        (state.on_this_fire, "on this fire"),
        (state.on_other_fire, "on another fire"),
        (state.withdrawn, "withdrawn"),
        (state.fixed_cost_paid, "fixed cost paid"),
        (state.periods_to_base, f"{words.count(state.periods_to_base or 0, 'period')} from base"),
        (state.rest_due, f"must rest through period {state.rest_due}"),
        (state.off_duty_periods, f"off duty for {words.count(state.off_duty_periods, 'period')}"),
        (state.day_span, f"its day began {words.count(state.day_span or 0, 'period')} ago"),
        (state.available_from > 1, f"available from period {state.available_from}"),
        (state.available_until is not None, f"available up to period {state.available_until}"),
    )
    return (phrase for applies, phrase in phrases if applies)


def _forecast(
    problem: Problem, period: int, minimums: Mapping[str, Sequence[int]]
) -> dict[str, str]:
    index = period - 1
    return (
        period_cells(problem, period)
        | {"Growth (PER)": _exact(problem.perimeter_growth[index])}
        | {"Loss (NVC)": _exact(problem.loss[index])}
        | {
            f"Limits of {g.name}": f"{minimums[g.name][index]} to {limit_text(g.maximum[index])}"
            for g in problem.groups
        }
    )


def _efficiency(problem: Problem) -> TextTable:
    alike: dict[tuple[float, ...], list[str]] = defaultdict(list)
    for resource in problem.resources:
        if any(value != 1 for value in resource.efficiency):
            alike[resource.efficiency].append(resource.name)
    rows = [(", ".join(names), "; ".join(_levels(values))) for values, names in alike.items()]
    return TextTable(("Resources", "Efficiency (EF)"), rows, words=2)


def _levels(values: tuple[float, ...]) -> Iterator[str]:
    for value, run in groupby(enumerate(values, 1), lambda pair: pair[1]):
        if value != 1:
            yield f"{_exact(value)} in {words.periods(period for period, _ in run)}"


def _exact(value: float) -> str:
    """Enough digits to check against the bundle, even after a conversion from hours."""
    return number_text(round(words.tidy(value), 6))
