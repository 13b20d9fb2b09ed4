"""The schedule as Gantt charts, one or more for each group."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from wrm_cli.domain.orders import ends_with_horizon
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.schedule import Activity, Timeline
from wrm_cli.views.html.report.page import BLUE, INK, ORANGE, PURPLE, SKY, Chart, Spec, chart_text
from wrm_cli.views.html.report.time_axis import span, time_layout
from wrm_cli.views.terminal.gantt_scale import fit_names
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import on_duty

_MOST_ROWS = 20
"""So that two charts fit a printed page, and an axis is never far from a bar."""
_ROW_PIXELS = 19
_FRAME_PIXELS = 90
_NAME_CHARACTERS = 18
_CHARACTER_PIXELS = 7

_FILLS = {
    Activity.WORK: (BLUE, ""),
    Activity.TRAVEL: (ORANGE, "/"),
    Activity.REST: (PURPLE, "x"),
    Activity.WAIT: (SKY, "."),
}


def schedule_charts(plan: Plan) -> dict[str, list[Chart]]:
    """By group, for the groups that have someone on duty."""
    names = [words.printable(name) for name in plan.schedule.timelines]
    short = fit_names(names, _NAME_CHARACTERS, "…")
    labels = dict(zip(plan.schedule.timelines, map(short.__getitem__, names), strict=True))
    members = {g.name: [r.name for r in on_duty(plan, g.name)] for g in plan.problem.groups}
    return {
        group: [_chart(plan, group, part, labels) for part in _even_parts(names)]
        for group, names in members.items()
        if names
    }


def _even_parts(names: Sequence[str]) -> list[Sequence[str]]:
    size = math.ceil(len(names) / math.ceil(len(names) / _MOST_ROWS))
    return [names[start : start + size] for start in range(0, len(names), size)]


def _chart(plan: Plan, group: str, names: Sequence[str], labels: dict[str, str]) -> Chart:
    traces = [*(_bars(plan, names, activity) for activity in Activity), _horizon_marks(plan, names)]
    # One margin for all groups keeps their periods aligned.
    margin = 16 + _CHARACTER_PIXELS * min(_NAME_CHARACTERS, max(map(len, labels.values())))
    layout = time_layout(plan)
    layout["xaxis"]["showgrid"] = True
    layout |= {
        "barmode": "overlay",
        "bargap": 0.22,
        "margin": {"l": margin},
        "showlegend": True,
        "yaxis": {
            # Rows are numbers, or names such as 007 and 2026-08 would be read as values.
            "range": [len(names) - 0.5, -0.5],
            "tickvals": list(range(len(names))),
            "ticktext": [chart_text(labels[name]) for name in names],
            "ticklabelstandoff": 4,
            "fixedrange": True,
        },
    }
    height = _FRAME_PIXELS + _ROW_PIXELS * len(names) + (16 if plan.problem.start else 0)
    return Chart(f"Schedule of {group}", [t for t in traces if t["x"]], layout, height)


def _bars(plan: Plan, names: Sequence[str], activity: Activity) -> Spec:
    runs = [
        (row, first, last)
        for row, name in enumerate(names)
        for first, last in _runs(plan.schedule.timeline(name), activity)
    ]
    colour, pattern = _FILLS[activity]
    return {
        "type": "bar",
        "orientation": "h",
        "name": activity.value,
        "y": [row for row, _, _ in runs],
        "base": [first - 0.5 for _, first, _ in runs],
        "x": [last - first + 1 for _, first, last in runs],
        "hovertext": [
            f"{chart_text(names[row])}<br>{activity}: {span(plan.problem, first, last)}"
            for row, first, last in runs
        ],
        "hoverinfo": "text",
        "marker": {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
    }


def _runs(timeline: Timeline, activity: Activity) -> Iterator[tuple[int, int]]:
    for doing, run in groupby(timeline, timeline.__getitem__):
        if doing is activity:
            periods = list(run)
            yield periods[0], periods[-1]


def _horizon_marks(plan: Plan, names: Sequence[str]) -> Spec:
    rows = [row for row, name in enumerate(names) if ends_with_horizon(plan, name)]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "forecast ends",
        "x": [plan.problem.horizon + 0.5] * len(rows),
        "y": rows,
        "hovertext": "Stops only because the forecast ends: not a release",
        "hoverinfo": "text",
        "cliponaxis": False,
        "marker": {"symbol": "triangle-right", "size": 11, "color": INK},
    }
