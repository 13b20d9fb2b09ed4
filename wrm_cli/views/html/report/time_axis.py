"""The time axis that a plan's charts share. Period t spans t - 0.5 to t + 0.5."""

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Group, Problem
from wrm_cli.domain.rules.totals import PeriodTotals
from wrm_cli.language import say
from wrm_cli.views.html.report.bands import bands, upright
from wrm_cli.views.html.report.page import GREEN, Spec
from wrm_cli.views.wording import words
from wrm_cli.views.wording.days import day_of
from wrm_cli.views.wording.digest import last_period
from wrm_cli.views.wording.phases import ending_mark

# The room that a label needs. The page drops the labels that do not fit.
_NUMBER_PIXELS = 26
_TIME_PIXELS = 46
_TICK_MINUTES = (10, 20, 30, 60, 120, 180, 360, 720, 1440, 2880, 5760)


def drawn_periods(plan: Plan) -> list[int]:
    """Through any projection, and any trip home after the horizon."""
    return list(range(1, last_period(plan.whole) + 1))


def drawn_totals(plan: Plan) -> tuple[PeriodTotals, ...]:
    """Those of the drawn periods that have any."""
    whole = plan.whole
    return whole.totals.periods[: last_period(whole)]


def time_layout(
    plan: Plan, *, mark_offset: float = 0.5, group: Group | None = None, last: int | None = None
) -> Spec:
    """The axis up to `last`, and a line that marks containment, by default at its period's end."""
    problem, ticks = plan.problem, drawn_periods(plan)[:last]
    marks = bands(plan, ticks[-1], group)
    if (ending := ending_mark(plan)) and ending[0] in ticks:
        period, name = ending
        style = (
            (say("{name}, as projected", name=name), "dot", GREEN) if plan.projection else (name,)
        )
        marks.append(upright(period + mark_offset, *style))
    dated = is_dated(problem, ticks[-1])
    return {
        "meta": {"tickPixels": _TIME_PIXELS if problem.start else _NUMBER_PIXELS}
        | _round_ticks(problem),
        "xaxis": {
            "range": [0.45, ticks[-1] + 0.65],
            "tickvals": [period - 0.5 for period in ticks] if problem.start else ticks,
            "ticktext": [_tick(problem, period, dated) for period in ticks],
            "ticklabelposition": "outside right" if problem.start else "outside",
            "tickangle": 0,
            "ticks": "outside",
            "showgrid": False,
            "title": {
                "text": say("Period, and when it begins") if problem.start else say("Period")
            },
        },
        "shapes": marks,
    }


def span(problem: Problem, first: int, last: int) -> str:
    """Such as "periods 3-4, 15:40 to 16:00"."""
    text = words.periods(range(first, last + 1))
    if problem.start is not None:
        text += f", {words.clock_span(problem, first, last)}"
    return say("{when}, after the forecast", when=text) if first > problem.horizon else text


def is_dated(problem: Problem, last: int) -> bool:
    """Whether the ticks up to this period name their day."""
    days = problem.rules.has_days and problem.start is not None
    return days and day_of(problem, 1) != day_of(problem, last)


def _round_ticks(problem: Problem) -> Spec:
    """Steps between labels that, counted from midnight, keep them on round times."""
    if not problem.rules.has_days:
        return {}
    minutes, start = problem.period_minutes, problem.start
    steps = [int(step / minutes) for step in _TICK_MINUTES if step % minutes == 0]
    since_midnight = start.hour * 60 + start.minute if start else 0
    return (
        {"tickSteps": sorted({1, *steps}), "tickShift": round(since_midnight / minutes)}
        if steps
        else {}
    )


def _tick(problem: Problem, period: int, dated: bool) -> str:
    if (moment := problem.clock(period)) is None:
        return str(period)
    day = [day_of(problem, period)] if dated else []
    return "<br>".join([str(period), *words.time_of_day(moment).split(), *day])
