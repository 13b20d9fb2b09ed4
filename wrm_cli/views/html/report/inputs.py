"""What a plan was made from: its settings, and its problem as the planner saw it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.domain.problem import Group, Problem, Province, Resource, State
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.settings import Settings
from wrm_cli.language import digits, say, say_as, say_n
from wrm_cli.views.html.report.page import TextTable
from wrm_cli.views.html.report.plan_grids import limit_text, period_cells
from wrm_cli.views.wording import words
from wrm_cli.views.wording.days import hours_text
from wrm_cli.views.wording.facts import RULES, Fact


def settings_facts(problem: Problem, settings: Settings) -> list[Fact]:
    penalty, daily_rest = problem.shortfall_penalty, problem.daily_rest_minutes
    periods = words.count(problem.horizon, "period")
    ranking = say("least shortfall first, then least cost")
    if penalty is not None:
        ranking = say(
            "cost, plus {cost} per missing resource and period", cost=words.money(problem, penalty)
        )
    if problem.province:
        rest = say("least shortfall; then least cost") if penalty is None else ranking
        ranking = say("fewest fires not contained, by priority; then {ranking}", ranking=rest)
    restart = say("never restarts")
    if daily_rest is not None:
        restart = say("restarts after {duration} off duty", duration=words.duration(daily_rest))
    own_rests = any(group.daily_rest_minutes is not None for group in problem.groups)
    if own_rests and problem.rules.has_days:
        restart = say("{restart}, except where a group has its own daily rest", restart=restart)
    return [
        Fact(
            say("Forecast"),
            say(
                "{periods} of {duration}",
                periods=periods,
                duration=words.duration(problem.period_minutes),
            ),
        ),
        Fact(
            say("Start"), words.date_and_time(problem.start) if problem.start else say("not given")
        ),
        Fact(say("Rules"), say(RULES[problem.rules])),
        Fact(say("Ranking"), ranking),
        Fact(say("Daily limit"), restart),
        *_operational_facts(problem),
        Fact(
            say("Solver"),
            say(
                "{solver}, with the {formulation} formulation",
                solver=settings.solver,
                formulation=settings.formulation,
            ),
        ),
        Fact(say("Time limit"), say("{time_limit:g} s", time_limit=settings.time_limit)),
        Fact(say("Gap allowed"), words.gap_percent(settings.gap)),
    ]


def _operational_facts(problem: Problem) -> Iterator[Fact]:
    if not problem.rules.has_days:
        return
    ahead = words.duration(problem.lookahead_hours * 60)
    yield Fact(
        say("Look ahead"),
        say("{ahead} from the start, if the forecast does not see containment", ahead=ahead),
    )
    if problem.latitude is not None and problem.longitude is not None:
        yield Fact(
            say("Place"),
            say(
                "latitude {latitude:g}, longitude {longitude:g}",
                latitude=problem.latitude,
                longitude=problem.longitude,
            ),
        )


def input_grids(problem: Problem) -> dict[str, TextTable]:
    """By title."""
    timed = problem.groups if problem.rules.has_days else ()
    grids = {
        say("Hours, daily rests and spans"): TextTable.of(
            [_day(problem, g) for g in timed], words=4
        ),
        say("Resources"): TextTable.of(
            [_resource(resource) for resource in problem.resources], words=2
        ),
        say("Initial state"): TextTable.of(
            [_state(resource) for resource in problem.resources], words=2
        ),
    }
    grids |= _place_grids(problem.province) if problem.province else forecast_grids(problem)
    return {title: grid for title, grid in grids.items() if grid.rows}


def _place_grids(province: Province) -> dict[str, TextTable]:
    """Each fire's forecast is in its own part of the report."""

    def placed(name: str) -> dict[str, str]:
        latitude, longitude = map(_exact, at) if (at := province.point(name)) else ("", "")
        return {say("Latitude"): latitude, say("Longitude"): longitude}

    fires = [
        {say("Fire"): s.name, say("Part of"): s.part_of, say("Priority"): str(s.priority)}
        | placed(s.name)
        for s in province.sites
    ]
    trips = [(*ends, str(periods)) for ends, periods in province.trips.items()]
    columns = say_as("a place", "From"), say_as("a place", "To"), say("Group"), say("Periods")
    return {
        say("Fires"): TextTable.of(fires, words=2),
        say("Bases"): TextTable.of([{say("Base"): name} | placed(name) for name in province.bases]),
        say("Trips that are given"): TextTable(columns, trips, words=3),
    }


def forecast_grids(problem: Problem) -> dict[str, TextTable]:
    minimums = {group.name: minimum_of(problem, group) for group in problem.groups}
    grids = {
        say("Forecast and limits"): TextTable.of(
            [_forecast(problem, t, minimums) for t in problem.periods]
        ),
        say("Efficiency, where it is not 1"): _efficiency(problem),
    }
    return {title: grid for title, grid in grids.items() if grid.rows}


def _day(problem: Problem, group: Group) -> dict[str, str]:
    own, span = group.daily_rest_minutes, group.max_span_minutes
    rest = problem.daily_rest_minutes if own is None else own
    return {
        say("Group"): group.name,
        say("Hours"): say("any") if group.hours is None else hours_text(group.hours),
        say("Daily rest"): say("none restarts the daily limit")
        if rest is None
        else words.duration(rest),
        say("Longest span of a day"): say("no limit") if span is None else words.duration(span),
        say("Most sorties a day"): str(group.max_sorties or say("no limit")),
    }


def _resource(resource: Resource) -> dict[str, str]:
    return {
        say("Resource"): resource.name,
        say("Group"): resource.group,
        say("Line per period (BPR)"): _exact(resource.line_rate),
        say("Fixed cost (P)"): _exact(resource.fixed_cost),
        say("Cost per period (C)"): _exact(resource.period_cost),
        **_way(resource),
        say("Work limit (WP)"): str(resource.max_work_periods),
        say("Rest (RP)"): str(resource.rest_periods),
        say("Daily limit (UP)"): str(resource.max_daily_periods),
    }


def _way(resource: Resource) -> dict[str, str]:
    if not resource.base:
        return {say("Travel to rest (TRP)"): str(resource.travel_periods)}
    return {
        say("Base"): resource.base,
        say("Speed (km/h)"): _exact(resource.speed) if resource.speed else "",
        say("Turnout (min)"): _exact(resource.turnout_minutes),
    }


def _state(resource: Resource) -> dict[str, str]:
    state = resource.state
    return {
        say("Resource"): resource.name,
        say("Status"): "; ".join(_status(state)) or say("free"),
        say("Arrival (A)"): str(state.arrival_periods),
        say("Since its last rest (CWP)"): str(state.periods_since_rest),
        say("Rest taken (CRP)"): str(state.rest_taken),
        say("Used today (CUP)"): str(state.used_today),
    }


def _status(state: State) -> Iterator[str]:
    phrases = (
        (state.on_this_fire, say("on this fire")),
        (state.fire, say("at or bound for {fire}", fire=state.fire)),
        (state.on_other_fire, say("on another fire")),
        (state.withdrawn, say("withdrawn")),
        (state.fixed_cost_paid, say("fixed cost paid")),
        (
            state.periods_to_base,
            say("{periods} from base", periods=words.count(state.periods_to_base or 0, "period")),
        ),
        (state.rest_due, say("must rest through period {rest_due}", rest_due=state.rest_due)),
        (
            state.off_duty_periods,
            say("off duty for {periods}", periods=words.count(state.off_duty_periods, "period")),
        ),
        (
            state.day_span,
            say("its day began {periods} ago", periods=words.count(state.day_span or 0, "period")),
        ),
        (
            state.sorties_today,
            say_n("{count} sortie today", "{count} sorties today", state.sorties_today),
        ),
        (
            state.available_from > 1,
            say("available from period {available_from}", available_from=state.available_from),
        ),
        (
            state.available_until is not None,
            say("available up to period {available_until}", available_until=state.available_until),
        ),
    )
    return (phrase for applies, phrase in phrases if applies)


def _forecast(
    problem: Problem, period: int, minimums: Mapping[str, Sequence[int]]
) -> dict[str, str]:
    index = period - 1
    return (
        period_cells(problem, period)
        | {say("Growth (PER)"): _exact(problem.perimeter_growth[index])}
        | {say("Loss (NVC)"): _exact(problem.loss[index])}
        | {
            say("Limits of {name}", name=g.name): say(
                "{least} to {most}",
                least=minimums[g.name][index],
                most=limit_text(g.maximum[index]),
            )
            for g in problem.groups
        }
    )


def _efficiency(problem: Problem) -> TextTable:
    alike: dict[tuple[float, ...], list[str]] = defaultdict(list)
    for resource in problem.resources:
        if any(value != 1 for value in resource.efficiency):
            alike[resource.efficiency].append(resource.name)
    rows = [(", ".join(names), "; ".join(_levels(values))) for values, names in alike.items()]
    return TextTable((say("Resources"), say("Efficiency (EF)")), rows, words=2)


def _levels(values: tuple[float, ...]) -> Iterator[str]:
    for value, run in groupby(enumerate(values, 1), lambda pair: pair[1]):
        if value != 1:
            yield say(
                "{exact} in {periods}",
                exact=_exact(value),
                periods=words.periods((period for period, _ in run)),
            )


def _exact(value: float) -> str:
    """Enough digits to check against the bundle, even after a conversion from hours."""
    return number_text(round(words.tidy(value), 6)).replace(".", digits(0.5)[1])
