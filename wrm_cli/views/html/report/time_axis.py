"""The time axis that a plan's charts share. Period t spans t - 0.5 to t + 0.5."""

from wrm_cli.domain.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.views.html.report.page import INK, Spec
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import last_period

# The room that a label needs. The page drops the labels that do not fit.
_NUMBER_PIXELS = 26
_TIME_PIXELS = 46


def drawn_periods(plan: Plan) -> list[int]:
    return list(range(1, last_period(plan) + 1))


def time_layout(plan: Plan, *, mark_offset: float = 0.5) -> Spec:
    """The axis, and a line that marks containment, by default at its period's end."""
    problem, ticks = plan.problem, drawn_periods(plan)
    marks = []
    if period := plan.totals.containment_period:
        ends = {"x0": period + mark_offset, "x1": period + mark_offset, "y0": 0, "y1": 1}
        style = {"line": {"color": INK, "width": 2}, "name": "contained", "showlegend": True}
        marks.append({"type": "line", "yref": "paper", **ends, **style})
    return {
        "meta": {"tickPixels": _TIME_PIXELS if problem.start else _NUMBER_PIXELS},
        "xaxis": {
            "range": [0.45, ticks[-1] + 0.65],
            "tickvals": [period - 0.5 for period in ticks] if problem.start else ticks,
            "ticktext": [_tick(problem, period) for period in ticks],
            "ticklabelposition": "outside right" if problem.start else "outside",
            "tickangle": 0,
            "ticks": "outside",
            "showgrid": False,
            "title": {"text": "Period, and when it begins" if problem.start else "Period"},
        },
        "shapes": marks,
    }


def span(problem: Problem, first: int, last: int) -> str:
    """Such as "periods 3-4, 15:40 to 16:00"."""
    text = f"period{'s' * (last > first)} {words.span(first, last)}"
    if problem.start is None:
        return text
    return f"{text}, {words.clock(problem, first)} to {words.clock(problem, last + 1)}"


def _tick(problem: Problem, period: int) -> str:
    moment = problem.clock(period)
    return f"{period}<br>{moment:%H:%M}" if moment else str(period)
