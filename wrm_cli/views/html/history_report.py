"""The page of a fire's history: its steps, and the plan from here, on one time axis."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from math import inf

from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shifts import Purpose
from wrm_cli.domain.problem import Phase, Problem, Resource
from wrm_cli.domain.problem.hours import night_periods
from wrm_cli.domain.schedule import Activity, Timeline, fire_in
from wrm_cli.language import digits, mark, retell, say
from wrm_cli.views.html.history_axis import Axis, FireStage, Stage
from wrm_cli.views.html.report.bands import veil
from wrm_cli.views.html.report.page import BLUE, Chart, TextTable, render
from wrm_cli.views.html.report.schedule_chart import gantt_charts
from wrm_cli.views.wording import words
from wrm_cli.views.wording.advance import report_words, reports_in_words
from wrm_cli.views.wording.digest import last_period, stretches
from wrm_cli.views.wording.places import WorkAt, place_name
from wrm_cli.views.wording.shifts import Doing, Timelines, at_fires, drawn_timelines, up_to

_SOURCES = {
    "plan": mark("the plan"),
    "actual": mark("as reported"),
    "standing": mark("the orders that stood"),
}
_DUTIES = {
    Phase.OVERDUE: mark("{source}: hold"),
    Phase.CONTAINED: mark("{source}: guard and releases"),
}
_PHASES = {
    Phase.BURNING: mark("burning"),
    Phase.OVERDUE: mark("report overdue"),
    Phase.CONTAINED: mark("contained"),
}
_TOLD_OTHERWISE = ("forecast", "actual", "new_day", "contained")
_Row = dict[Doing, list[tuple[float, float]]]
_Point = tuple[float, float]


def history_html(stages: Sequence[Stage], problem: Problem, plan: Plan | None) -> str:
    """`problem` is the fire as it now stands, and `plan` is the plan for that."""
    axis = Axis(stages, problem, last_period(plan) if plan else 0)
    ahead = plan.totals.periods[: last_period(plan)] if plan else ()
    line, cost = [s.line_built for s in stages], [s.cost for s in stages]
    curves = {
        words.with_unit(say("Line built"), problem.length_unit): (
            line,
            [t.line_built for t in ahead],
        ),
        words.with_unit(say("Cost"), problem.currency): (cost, [t.cost for t in ahead]),
    }
    fires = stages[-1].fires if stages else {}
    built = say("Line so far"), words.length(problem, sum(line))
    if problem.province:  # Line is told for each fire.
        del curves[next(iter(curves))]
        built = say("Fires and sectors"), digits(len(fires), ",")
    return render(
        "history.html",
        title=say("History"),
        fires=TextTable.of([_fire_row(problem, *fire) for fire in fires.items()], words=2),
        tiles=[
            (say("Time so far"), words.duration(sum(stage.minutes for stage in stages))),
            (say("Cost so far"), words.money(problem, sum(cost))),
            built,
            (say("Shortfall so far"), digits(sum(stage.shortfall for stage in stages), ",")),
        ],
        schedules=_schedule_charts(axis, plan),
        curves={title: _curve(title, *values, axis) for title, values in curves.items()},
        steps=TextTable.of([_step_row(index, axis) for index in range(len(stages))], words=4),
    )


def _fire_row(problem: Problem, name: str, fire: FireStage) -> dict[str, str]:
    return {
        say("Fire"): place_name(problem, name),
        say("How it stands"): say(_PHASES[fire.phase]),
        say("Line"): words.length(problem, fire.line_built),
        say("Spending"): words.money(problem, fire.resource_cost),
        say("Damage"): words.money(problem, fire.fire_cost),
        say("Shortfall"): digits(fire.shortfall, ","),
    }


def _with_holds(axis: Axis, index: int, timeline: Timeline) -> dict[int, Doing]:
    """Once a line should have closed, all work on it is a hold until someone reports."""
    drawn = dict(at_fires(axis.problem, timeline))
    for period in (t for t, does in timeline.items() if does is Activity.WORK):
        fire = fire_in(timeline, period)
        closes = axis.stages[index].closings.get(fire, inf)
        if axis.phase_in(index, fire) is Phase.OVERDUE or period > closes:
            drawn[period] = Command.HOLD
    return drawn


def _schedule_charts(axis: Axis, plan: Plan | None) -> list[Chart]:
    problem, layout = axis.problem, axis.layout()
    rows: dict[str, _Row] = defaultdict(lambda: defaultdict(list))

    def add(timelines: Timelines, begins: float, scale: float) -> None:
        for name, timeline in timelines.items():
            for doing, found in stretches(timeline).items():
                rows[name][doing] += [
                    (begins + (first - 1) * scale + 1, begins + last * scale)
                    for first, last in found
                ]

    for index, stage in enumerate(axis.stages):
        done = {n: _with_holds(axis, index, own) for n, own in stage.carried_out.timelines.items()}
        add(done, axis.begins[index], axis.scale(stage))
    if plan:
        add(up_to(drawn_timelines(plan), last_period(plan)), axis.now, 1)
        layout["shapes"].append(veil(axis.now + 1, axis.end + 1))
    known = [resource for resource in problem.resources if resource.name in rows]
    for resource in known if problem.rules.has_days else ():
        for doing, rest in list(_past_rests(resource, rows[resource.name], axis)):
            rows[resource.name][doing].append(rest)
    names = list(dict.fromkeys([*(resource.name for resource in known), *sorted(rows)]))
    return gantt_charts(say("What each resource did, and is to do"), names, rows, layout, axis.span)


def _past_rests(resource: Resource, row: _Row, axis: Axis) -> Iterator[tuple[Doing, _Point]]:
    """Under the operational rules a schedule has no rows for the rest after a sortie."""
    night = night_periods(axis.problem, axis.problem.group_of(resource))
    on_duty: list[Doing] = [Activity.WORK, Activity.TRAVEL, Activity.WAIT, Command.HOLD]
    on_duty += [doing for doing in row if isinstance(doing, WorkAt)]
    away = sorted(bar for doing in on_duty for bar in row[doing])
    for (_, home), (leaves, _) in pairwise([*away, (inf, inf)]):
        free = min(leaves - 1, axis.now if leaves == inf else inf) - home
        goes_on = any(first == axis.now + 1 for first, _ in row[Purpose.DAILY_REST])
        doing: Doing = Activity.REST
        length = resource.rest_periods
        if night and (free >= night or (goes_on and leaves > axis.now)):
            doing, length = Purpose.DAILY_REST, night
        if (end := min(home + length, home + free, axis.now)) > home:
            yield doing, (home + 1, end)


def _curve(title: str, by_step: Sequence[float], planned: Sequence[float], axis: Axis) -> Chart:
    """`planned` holds the running total of each period to come."""
    done = [(0.0, 0.0), *zip(axis.ends, accumulate(by_step), strict=True)]
    ahead = [(axis.now + t, done[-1][1] + value) for t, value in enumerate([0, *planned])]
    traces = [
        {
            "type": "scatter",
            "mode": mode,
            "name": name,
            "x": [at + 0.5 for at, _ in points],
            "y": [value for _, value in points],
            "hovertext": [f"{axis.label(at, ending=True)}: {words.number(v)}" for at, v in points],
            "hoverinfo": "text",
            "line": {"color": BLUE, "dash": dash},
        }
        for name, points, mode, dash in (
            (say("carried out"), done, "lines+markers", "solid"),
            (say("planned"), ahead, "lines", "dot"),
        )
        if points[1:]
    ]
    yaxis = {"rangemode": "tozero", "exponentformat": "none"}
    return Chart(title, traces, axis.layout() | {"yaxis": yaxis, "showlegend": True}, 220)


def _events(index: int, axis: Axis) -> list[str]:
    stage, problem = axis.stages[index], axis.problem
    then, was = replace(problem, start=stage.start), axis.phase_in(index)
    reported = any(told.kind == "contained" for told in stage.reports)
    return [
        *(report_words(then, told) for told in stage.reports if told.kind not in _TOLD_OTHERWISE),
        say("new forecast") * stage.new_forecast,
        say("new day") * stage.new_day,
        say("reported contained") * reported,
        say("taken as contained")
        * (stage.contained and not reported and was is not Phase.CONTAINED),
        say("report overdue") * (stage.phase is Phase.OVERDUE),
        say("burns again") * (was is Phase.CONTAINED and not stage.contained),
    ]


def _province_events(index: int, axis: Axis) -> Iterator[str]:
    stage = axis.stages[index]
    then = replace(axis.problem, start=stage.start)
    yield reports_in_words(stage.reports, partial(report_words, then))
    told = {each.fire for each in stage.reports if each.kind in ("contained", "joined")}
    sites = axis.problem.province.sites if axis.problem.province else ()
    told |= {site.name for site in sites if site.whole in told}
    for name, fire in stage.fires.items():
        if fire.phase is not axis.phase_in(index, name) and name not in told:
            taken = fire.phase is Phase.CONTAINED and not axis.problem.confirms
            yield f"{name}: {say('taken as contained') if taken else say(_PHASES[fire.phase])}"


def _step_row(index: int, axis: Axis) -> dict[str, str]:
    stage, problem = axis.stages[index], axis.problem
    length = axis.scale(stage) * problem.period_minutes
    was = axis.phase_in(index)
    events = [
        *(_province_events(index, axis) if problem.province else _events(index, axis)),
        *(
            say(
                "broken rule at {time}: {name} {message}",
                time=axis.time_in(index, (v.period - 1) * length),
                name=v.resource,
                message=retell(v.message),
            )
            for v in stage.violations
        ),
    ]
    source = say(_SOURCES[stage.source]) if stage.source in _SOURCES else stage.source
    source = say(_DUTIES[was], source=source) if was in _DUTIES else source
    return {
        say("From"): axis.time_in(index, 0),
        say("To"): axis.time_in(index, stage.minutes),
        say("Carried out"): source if stage.periods else "",
        say("Reports and events"): "; ".join(filter(None, events)),
        **({} if problem.province else {say("Line"): words.length(problem, stage.line_built)}),
        say("Cost"): words.money(problem, stage.cost),
        say("Shortfall"): digits(stage.shortfall, ","),
    }
