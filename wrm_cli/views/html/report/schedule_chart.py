"""The schedule as Gantt charts, one or more for each group."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import TypeVar

from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.orders import ends_with_horizon
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shifts import Purpose
from wrm_cli.domain.schedule import Activity
from wrm_cli.language import say
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.page import Chart, Spec, chart_text
from wrm_cli.views.html.report.time_axis import drawn_periods, is_dated, span, time_layout
from wrm_cli.views.wording.digest import stretches
from wrm_cli.views.wording.places import WorkAt
from wrm_cli.views.wording.shifts import Doing, drawn_timelines, up_to
from wrm_cli.views.wording.short_names import fit_names
from wrm_cli.views.wording.words import printable, term

_N = TypeVar("_N", int, float)
Stretches = Mapping[Doing, Sequence[Sequence[_N]]]
"""One row of a chart: the first and last period of each of its bars."""

_MOST_ROWS = 20
"""So that two charts fit a printed page, and an axis is never far from a bar."""
_ROW_PIXELS = 19
_FRAME_PIXELS = 90
_TICK_LINE_PIXELS = 16
_NAME_CHARACTERS = 18
_CHARACTER_PIXELS = 7

_FILLS: dict[Activity | Purpose | Command, tuple[str, str]] = {
    Activity.WORK: (page.BLUE, ""),
    Activity.TRAVEL: (page.ORANGE, "/"),
    Activity.REST: (page.PURPLE, "x"),
    Activity.WAIT: (page.SKY, "."),
    Command.HOLD: (page.GREEN, "|"),
}
_DAILY_REST = (page.PURPLE, "")
_GREYS = {
    page.ORANGE: "#d5d9de",
    page.PURPLE: "#eceef1",
    page.SKY: "#eceef1",
    page.GREEN: "#aab1ba",
}
"""In a province, colour is kept for the fires."""
_THICK, _THIN = 0.78, 0.2
"""Of a row. A daily rest is thin, so that the night shows behind it."""


def schedule_charts(plan: Plan, last: int | None = None) -> dict[str, list[Chart]]:
    """By group, for the groups that have someone on duty. With `last`, only up to that period."""
    problem, end = plan.problem, drawn_periods(plan)[:last][-1]
    timelines = drawn_timelines(plan)
    timelines = up_to(timelines, end) if problem.rules.has_days else timelines
    rows = {name: stretches(timeline) for name, timeline in timelines.items()}
    tick_lines = bool(problem.start) + is_dated(problem, end)
    when, marks = cache(partial(span, problem)), partial(_horizon_marks, plan)
    return {
        group.name: gantt_charts(
            say("Schedule of {name}", name=group.name),
            names,
            rows,
            time_layout(plan, group=group, last=last),
            when,
            tick_lines,
            marks,
        )
        for group in problem.groups
        if (names := [r.name for r in problem.members(group.name) if r.name in timelines])
    }


def gantt_charts(
    description: str,
    names: Sequence[str],
    rows: Mapping[str, Stretches[_N]],
    axis: Spec,
    when: Callable[[_N, _N], str],
    tick_lines: int = 0,
    marks: Callable[[Sequence[str]], Spec] | None = None,
) -> list[Chart]:
    """Of the rows that `names` picks. `when` words a bar's time, and `marks` adds a trace."""
    short = fit_names([*map(printable, rows)], _NAME_CHARACTERS, "…")
    # One margin for all of `rows` keeps the periods of their charts aligned.
    longest = min(_NAME_CHARACTERS, max(map(len, short.values()), default=0))
    layout = axis | {
        "barmode": "overlay",
        "showlegend": True,
        "margin": {"l": 16 + _CHARACTER_PIXELS * longest},
        "xaxis": axis["xaxis"] | {"showgrid": True},
    }

    by_fire = any(isinstance(doing, WorkAt) for row in rows.values() for doing in row)

    def chart(part: Sequence[str]) -> Chart:
        bars: Iterator[Spec] = _bars({name: rows[name] for name in part}, when, by_fire)
        traces = [t for t in (*bars, *([marks(part)] if marks else [])) if t["x"]]
        yaxis = {
            # Rows are numbers, or names such as 007 and 2026-08 would be read as values.
            "range": [len(part) - 0.5, -0.5],
            "tickvals": list(range(len(part))),
            "ticktext": [chart_text(short[printable(name)]) for name in part],
            "ticklabelstandoff": 4,
            "fixedrange": True,
        }
        height = _FRAME_PIXELS + _ROW_PIXELS * len(part) + _TICK_LINE_PIXELS * tick_lines
        return Chart(description, traces, layout | {"yaxis": yaxis}, height)

    return [chart(part) for part in _even_parts(names)] if names else []


def _even_parts(names: Sequence[str]) -> list[Sequence[str]]:
    size = math.ceil(len(names) / math.ceil(len(names) / _MOST_ROWS))
    return [names[start : start + size] for start in range(0, len(names), size)]


def _bars(
    named: Mapping[str, Stretches[_N]], when: Callable[[_N, _N], str], by_fire: bool
) -> Iterator[Spec]:
    rows = [(chart_text(name), found) for name, found in named.items()]
    fires = {doing for found in named.values() for doing in found if isinstance(doing, WorkAt)}
    looks: list[tuple[Doing, str, Spec]] = [
        (fire, chart_text(f"{fire.key} {fire.fire}"), _fire_look(fire))
        for fire in sorted(fires, key=lambda fire: fire.number)
    ]
    for doing, (colour, pattern) in (*_FILLS.items(), (Purpose.DAILY_REST, _DAILY_REST)):
        grey = _GREYS.get(colour, colour) if pattern else page.INK
        looks.append(
            (doing, term(doing), {"marker": page.fill(grey if by_fire else colour, pattern)})
        )
    for activity, label, look in looks:
        bars = [
            (row, first, last, f"{name}<br>{label}: {when(first, last)}")
            for row, (name, found) in enumerate(rows)
            for first, last in found.get(activity, ())
        ]
        yield {
            "type": "bar",
            "orientation": "h",
            "name": label,
            "y": [row for row, _, _, _ in bars],
            "base": [first - 0.5 for _, first, _, _ in bars],
            "x": [last - first + 1 for _, first, last, _ in bars],
            "width": _THIN if activity is Purpose.DAILY_REST else _THICK,
            "hovertext": [text for _, _, _, text in bars],
            "hoverinfo": "text",
            **look,
        }


def _fire_look(fire: WorkAt) -> Spec:
    colour = page.fire_colour(fire)
    return {
        "marker": {"color": colour, "line": {"color": "#fff", "width": 0.5}},
        "text": fire.key,
        "textposition": "inside",
        "insidetextanchor": "start",
        "textangle": 0,
        "constraintext": "none",
        "textfont": {"color": page.ink_on(colour), "size": 11, "weight": 700},
    }


def _horizon_marks(plan: Plan, names: Sequence[str]) -> Spec:
    rows = [row for row, name in enumerate(names) if ends_with_horizon(plan, name)]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": say("forecast ends"),
        "x": [plan.problem.horizon + 0.5] * len(rows),
        "y": rows,
        "hovertext": say("Stops only because the forecast ends: not a release"),
        "hoverinfo": "text",
        "cliponaxis": False,
        "marker": {"symbol": "triangle-right", "size": 11, "color": page.INK},
    }
