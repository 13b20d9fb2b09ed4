"""The schedule as Gantt charts, one or more for each group."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from wrm_cli.domain.orders import ends_with_horizon
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.schedule import Activity
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.page import Chart, Spec, chart_text
from wrm_cli.views.html.report.time_axis import span, time_layout
from wrm_cli.views.wording.digest import on_duty, stretches
from wrm_cli.views.wording.short_names import fit_names
from wrm_cli.views.wording.words import printable

_MOST_ROWS = 20
"""So that two charts fit a printed page, and an axis is never far from a bar."""
_ROW_PIXELS = 19
_FRAME_PIXELS = 90
_NAME_CHARACTERS = 18
_CHARACTER_PIXELS = 7

_FILLS = {
    Activity.WORK: (page.BLUE, ""),
    Activity.TRAVEL: (page.ORANGE, "/"),
    Activity.REST: (page.PURPLE, "x"),
    Activity.WAIT: (page.SKY, "."),
}


def schedule_charts(plan: Plan) -> dict[str, list[Chart]]:
    """By group, for the groups that have someone on duty."""
    short = fit_names([*map(printable, plan.schedule.timelines)], _NAME_CHARACTERS, "…")
    # One margin for all groups keeps their periods aligned.
    longest = min(_NAME_CHARACTERS, max(map(len, short.values()), default=0))
    layout = time_layout(plan)
    layout |= {"barmode": "overlay", "bargap": 0.22, "showlegend": True}
    layout["margin"] = {"l": 16 + _CHARACTER_PIXELS * longest}
    layout["xaxis"]["showgrid"] = True
    when = cache(partial(span, plan.problem))

    def chart(group: str, names: Sequence[str]) -> Chart:
        traces = [t for t in (*_bars(plan, names, when), _horizon_marks(plan, names)) if t["x"]]
        rows = {
            # Rows are numbers, or names such as 007 and 2026-08 would be read as values.
            "range": [len(names) - 0.5, -0.5],
            "tickvals": list(range(len(names))),
            "ticktext": [chart_text(short[printable(name)]) for name in names],
            "ticklabelstandoff": 4,
            "fixedrange": True,
        }
        height = _FRAME_PIXELS + _ROW_PIXELS * len(names) + (16 if plan.problem.start else 0)
        return Chart(f"Schedule of {group}", traces, layout | {"yaxis": rows}, height)

    return {
        group.name: [chart(group.name, part) for part in _even_parts(names)]
        for group in plan.problem.groups
        if (names := [resource.name for resource in on_duty(plan, group.name)])
    }


def _even_parts(names: Sequence[str]) -> list[Sequence[str]]:
    size = math.ceil(len(names) / math.ceil(len(names) / _MOST_ROWS))
    return [names[start : start + size] for start in range(0, len(names), size)]


def _bars(plan: Plan, names: Sequence[str], when: Callable[[int, int], str]) -> Iterator[Spec]:
    rows = [(chart_text(name), stretches(plan.schedule.timeline(name))) for name in names]
    for activity, fill in _FILLS.items():
        bars = [
            (row, first, last, f"{name}<br>{activity}: {when(first, last)}")
            for row, (name, found) in enumerate(rows)
            for first, last in found[activity]
        ]
        yield {
            "type": "bar",
            "orientation": "h",
            "name": activity.value,
            "y": [row for row, _, _, _ in bars],
            "base": [first - 0.5 for _, first, _, _ in bars],
            "x": [last - first + 1 for _, first, last, _ in bars],
            "hovertext": [text for _, _, _, text in bars],
            "hoverinfo": "text",
            "marker": page.fill(*fill),
        }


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
        "marker": {"symbol": "triangle-right", "size": 11, "color": page.INK},
    }
