"""Charts of what happens in each period: the line, and who works."""

from collections.abc import Sequence
from itertools import cycle

from wrm_cli.domain.plans.attendance import watched_periods
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Group, Problem
from wrm_cli.domain.rules.totals import burn
from wrm_cli.language import say
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.page import BLUE, INK, VERMILION, Chart, Spec, chart_text
from wrm_cli.views.html.report.time_axis import drawn_totals, span, time_layout
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import limits_of, line_by_group

_MOST_MARKERS = 30


def line_chart(plan: Plan) -> Chart:
    problem, totals = plan.problem, drawn_totals(plan)
    periods = [t.period for t in totals]
    # A clock axis has a place for a period's end. A numbered one has only the number.
    offset = 0.5 if problem.start else 0
    curves = [
        (say("perimeter"), [t.perimeter for t in totals], VERMILION, "dash", "diamond"),
        (say("line built"), [t.line_built for t in totals], BLUE, "solid", "circle"),
    ]
    if problem.slowed:
        whole = plan.whole.problem
        unfought = burn(whole, [0] * len(totals)).perimeter
        curves.append((say("unfought fire"), list(unfought), INK, "dot", "square"))
    traces = [
        {
            **_curve(periods, color=colour, dash=dash, width=2.5),
            "marker": {"symbol": symbol, "size": 7},
            **_lengths(problem, name, periods, values),
            "x": [period + offset for period in periods],
        }
        for name, values, colour, dash, symbol in curves
    ]
    layout = time_layout(plan, mark_offset=offset) | {"yaxis": _length_axis(problem, say("Length"))}
    return Chart(say("Line built and perimeter at the end of each period"), traces, layout)


def building_chart(plan: Plan) -> Chart:
    problem, whole = plan.problem, plan.whole
    periods = [t.period for t in drawn_totals(plan)]
    fills = map(page.fill, cycle(page.PALETTE), cycle(page.PATTERNS))
    traces: list[Spec] = [
        {"type": "bar", "marker": fill, **_lengths(problem, group, periods, built[: len(periods)])}
        for (group, built), fill in zip(line_by_group(whole).items(), fills, strict=False)
    ]
    # Period 1 holds the whole perimeter so far, which is not growth.
    growing = watched_periods(whole)[1:]
    growth = [whole.problem.perimeter_growth[period - 1] for period in growing]
    if problem.slowed:
        lengths = [period.perimeter for period in whole.totals.periods]
        growth = [lengths[period - 1] - lengths[period - 2] for period in growing]
    dotted = _curve(periods, color=INK, dash="dot")
    traces.append(dotted | _lengths(problem, say("perimeter's growth"), growing, growth))
    layout = time_layout(plan) | {"barmode": "stack", "yaxis": _length_axis(problem, say("Line"))}
    return Chart(say("Line built in each period, by group"), traces, layout)


def staffing_chart(plan: Plan, group: Group) -> Chart:
    whole, totals = plan.whole, drawn_totals(plan)
    periods = [t.period for t in totals]
    working = [period.working[group.name] for period in totals]
    missing = [period.missing[group.name] for period in totals]
    names = say("minimum"), say("maximum")
    limits = dict(zip(names, limits_of(whole, group.name), strict=True))
    hover = [
        f"{span(plan.problem, period, period)}<br>"
        + say("{at_work} working, {lacking} missing", at_work=at_work, lacking=lacking)
        for period, at_work, lacking in zip(periods, working, missing, strict=True)
    ]
    bar = {"type": "bar", "x": periods, "hovertext": hover, "hoverinfo": "text"}
    hatched = {"color": VERMILION, "pattern": {"shape": "/"}, "line": {"color": VERMILION}}
    traces = [bar | {"name": say("working"), "y": working, "marker": {"color": BLUE}}]
    if any(missing):
        traces.append(bar | {"name": say("missing"), "y": missing, "marker": hatched})
    for (name, values), dash in zip(limits.items(), ("dash", "dot"), strict=True):
        if any(values) or (name == names[1] and 0 in values):
            traces.append(_limit(name, values, dash))
    top = max(1, *working, *(limit or 0 for values in limits.values() for limit in values))
    yaxis = {"range": [0, top * 1.08], "title": {"text": say("Resources")}}
    layout = time_layout(plan, group=group) | {
        "barmode": "stack",
        "showlegend": True,
        "yaxis": yaxis | ({"dtick": 1} if top <= 6 else {}),
    }
    return Chart(
        say("Working resources of {name} and their limits", name=group.name), traces, layout, 240
    )


def _limit(name: str, values: Sequence[int | None], dash: str) -> Spec:
    """A level across each period, with a gap where there is no limit."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [period + side for period in range(1, len(values) + 1) for side in (-0.5, 0.5)],
        "y": [value for value in values for _ in range(2)],
        "line": {"color": INK, "dash": dash, "width": 2},
        "hoverinfo": "skip",
    }


def _curve(periods: Sequence[int], **line: object) -> Spec:
    mode = "lines+markers" if len(periods) <= _MOST_MARKERS else "lines"
    return {"type": "scatter", "mode": mode, "line": line}


def _lengths(problem: Problem, name: str, periods: Sequence[int], values: Sequence[float]) -> Spec:
    return {
        "name": chart_text(name),
        "x": list(periods),
        "y": values,
        "hovertext": [
            f"{span(problem, t, t)}<br>{chart_text(f'{name}: {words.length(problem, value)}')}"
            for t, value in zip(periods, values, strict=True)
        ],
        "hoverinfo": "text",
    }


def _length_axis(problem: Problem, title: str) -> Spec:
    text = chart_text(words.with_unit(title, problem.length_unit))
    return {"rangemode": "tozero", "exponentformat": "none", "title": {"text": text}}
