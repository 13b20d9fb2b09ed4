"""The charts of a fire's history, in the report's style. Their axis is minutes from its start."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem, Rules
from wrm_cli.domain.problem.clock import after
from wrm_cli.domain.schedule import Activity, Schedule
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.bands import shades
from wrm_cli.views.html.report.page import BLUE, INK, Chart, Grid, Spec, chart_text, render
from wrm_cli.views.wording import days, words
from wrm_cli.views.wording.digest import last_period, stretches
from wrm_cli.views.wording.short_names import fit_names
from wrm_cli.workflows.history import Step

_ROWS = 25
_FILLS = {
    Activity.WORK: (page.BLUE, ""),
    Activity.TRAVEL: (page.ORANGE, "/"),
    Activity.REST: (page.PURPLE, "x"),
    Activity.WAIT: (page.SKY, "."),
}
_TICK_MINUTES = (5, 10, 20, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080)
_SOURCES = {"plan": "the plan", "actual": "as reported", "standing": "the orders that stood"}


class _Bar(NamedTuple):
    name: str
    activity: Activity
    start: float
    end: float
    done: bool


def history_html(steps: Sequence[Step], problem: Problem, plan: Plan | None) -> str:
    so_far = steps[-1].so_far
    now = so_far.minutes
    bars: list[_Bar] = []
    for step in steps:
        length = step.tally.minutes / step.periods if step.periods else problem.period_minutes
        bars += _bars(step.carried_out, step.so_far.minutes - step.tally.minutes, length, True)
    done = [(0.0, 0.0, 0.0)] + [
        (s.so_far.minutes, s.so_far.line_built, s.so_far.cost) for s in steps
    ]
    ahead = []
    if plan:
        bars += _bars(plan.schedule, now, problem.period_minutes, False)
        ahead = done[-1:] + [
            (
                now + t.period * problem.period_minutes,
                so_far.line_built + t.line_built,
                so_far.cost + t.cost,
            )
            for t in plan.totals.periods[: last_period(plan)]
        ]
    axis = _Axis(problem, now, max([now, 1, *(b.end for b in bars), *(a[0] for a in ahead)]))
    busy = {bar.name for bar in bars}
    names = [name for name in dict.fromkeys([*problem.by_name, *sorted(busy)]) if name in busy]
    curves = {
        words.with_unit("Line built", problem.length_unit): 1,
        words.with_unit("Cost", problem.currency): 2,
    }
    return render(
        "history.html",
        title="History",
        tiles=[
            ("Time so far", words.duration(now)),
            ("Cost so far", words.money(problem, so_far.cost)),
            ("Line so far", words.length(problem, so_far.line_built)),
            ("Shortfall so far", f"{so_far.shortfall:,}"),
        ],
        schedules=[_gantt(names[n : n + _ROWS], bars, axis) for n in range(0, len(names), _ROWS)],
        curves={title: _curve(title, done, ahead, at, axis) for title, at in curves.items()},
        steps=Grid.of([_step_row(step, problem, axis) for step in steps], words=4),
    )


class _Axis(NamedTuple):
    problem: Problem
    now: float
    end: float

    def label(self, minutes: float) -> str:
        if (start := self.problem.start) is None:
            return words.duration(minutes)
        moment = after(start, minutes - self.now)
        return f"{moment.day} {moment:%b %H:%M}"

    def nights(self) -> Iterator[Spec]:
        problem, length = self.problem, self.problem.period_minutes
        if problem.start and problem.rules is Rules.OPERATIONAL:
            whole = replace(problem, start=after(problem.start, -self.now))
            for band in shades(days.night_name(whole), days.nights(whole, ceil(self.end / length))):
                yield band | {end: (band[end] - 0.5) * length for end in ("x0", "x1")}

    def layout(self) -> Spec:
        step = next((m for m in _TICK_MINUTES if self.end / m <= 24), self.end / 24)
        ticks = [n * step for n in range(int(self.end / step) + 1)]
        now = {"type": "line", "x0": self.now, "x1": self.now, "yref": "paper", "y0": 0, "y1": 1}
        return {
            "meta": {"tickPixels": 90},
            "margin": {"l": 130},
            "showlegend": True,
            "shapes": [
                *self.nights(),
                now | {"line": {"color": INK}, "name": "now", "showlegend": True},
            ],
            "xaxis": {
                "range": [0, self.end * 1.01],
                "tickvals": ticks,
                "ticktext": [self.label(tick) for tick in ticks],
                "tickangle": 0,
                "showgrid": True,
            },
        }


def _bars(schedule: Schedule, start: float, length: float, done: bool) -> Iterator[_Bar]:
    for name, timeline in schedule.timelines.items():
        for activity, found in stretches(timeline).items():
            for first, last in found:
                yield _Bar(
                    name, activity, start + (first - 1) * length, start + last * length, done
                )


def _gantt(names: Sequence[str], every: Sequence[_Bar], axis: _Axis) -> Chart:
    rows = {name: row for row, name in enumerate(names)}
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": activity.value,
            "y": [rows[bar.name] for bar in bars],
            "base": [bar.start for bar in bars],
            "x": [bar.end - bar.start for bar in bars],
            "hovertext": [
                f"{chart_text(b.name)}<br>{activity}: {axis.label(b.start)} to {axis.label(b.end)}"
                for b in bars
            ],
            "hoverinfo": "text",
            "marker": page.fill(*fill) | {"opacity": [1 if bar.done else 0.45 for bar in bars]},
        }
        for activity, fill in _FILLS.items()
        if (bars := [bar for bar in every if bar.activity is activity and bar.name in rows])
    ]
    labels = [chart_text(short) for short in map(fit_names(names, 17, "…").__getitem__, names)]
    yaxis = {"range": [len(names) - 0.5, -0.5], "tickvals": [*rows.values()], "ticktext": labels}
    layout = axis.layout() | {"barmode": "overlay", "yaxis": yaxis | {"fixedrange": True}}
    return Chart("What each resource did, and is to do", traces, layout, 90 + 20 * len(names))


def _curve(
    title: str,
    done: Sequence[Sequence[float]],
    ahead: Sequence[Sequence[float]],
    at: int,
    axis: _Axis,
) -> Chart:
    traces = [
        {
            "type": "scatter",
            "mode": mode,
            "name": name,
            "x": [point[0] for point in points],
            "y": [point[at] for point in points],
            "hovertext": [f"{axis.label(p[0])}: {words.number(p[at])}" for p in points],
            "hoverinfo": "text",
            "line": {"color": BLUE, "dash": dash},
        }
        for name, points, mode, dash in (
            ("carried out", done, "lines+markers", "solid"),
            ("planned", ahead, "lines", "dot"),
        )
        if points
    ]
    yaxis = {"rangemode": "tozero", "exponentformat": "none"}
    return Chart(title, traces, axis.layout() | {"yaxis": yaxis}, 220)


def _step_row(step: Step, problem: Problem, axis: _Axis) -> dict[str, str]:
    events = [
        "new forecast" * bool(step.forecast_digest),
        "contained" * step.contained,
        *(f"broken rule: {violation}" for violation in step.violations),
    ]
    return {
        "From": axis.label(step.so_far.minutes - step.tally.minutes),
        "To": axis.label(step.so_far.minutes),
        "Carried out": _SOURCES.get(step.source, step.source),
        "Events": "; ".join(filter(None, events)),
        "Line": words.length(problem, step.tally.line_built),
        "Cost": words.money(problem, step.tally.cost),
        "Shortfall": f"{step.tally.shortfall:,}",
    }
