"""What lies behind and over a chart of days: nights, a group's hours, and assumed growth."""

from collections.abc import Iterator

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Group
from wrm_cli.language import say
from wrm_cli.views.html.report.page import INK, Spec
from wrm_cli.views.wording import days, words

_NIGHT = "rgba(40, 55, 90, 0.16)"
_VEIL = "rgba(255, 255, 255, 0.5)"


def bands(plan: Plan, last: int, group: Group | None) -> list[Spec]:
    """Up to period `last`. A group that has hours is shaded outside them, in place of by night."""
    if not plan.problem.rules.has_days:
        return []
    return [*_dark(plan, last, group), *_assumed(plan, last)]


def upright(x: float, name: str, dash: str | None = None, colour: str = INK) -> Spec:
    line = {"color": colour, "width": 2} | ({"dash": dash} if dash else {})
    ends = {"x0": x, "x1": x, "y0": 0, "y1": 1}
    return {"type": "line", "yref": "paper", **ends, "line": line, "name": name, "showlegend": True}


def _dark(plan: Plan, last: int, group: Group | None) -> Iterator[Spec]:
    problem = plan.problem
    if group is not None and group.hours is not None:
        name, periods = say("out of hours"), days.closed(problem, group, last)
    else:
        name, periods = days.night_name(problem), days.nights(problem, last)
    return shades(name, periods)


def shades(name: str, periods: set[int]) -> Iterator[Spec]:
    for number, (first, end) in enumerate(words.runs(periods)):
        yield _band(first, end, _NIGHT) | {"layer": "below", "name": name, "showlegend": not number}


def veil(first: float, last: float) -> Spec:
    """Makes what is drawn in these periods paler."""
    return _band(first, last, _VEIL) | {"layer": "above"}


def _assumed(plan: Plan, last: int) -> Iterator[Spec]:
    horizon = plan.problem.horizon
    if plan.projection is not None and last > horizon:
        yield veil(horizon + 1, last + 1)
        yield upright(horizon + 0.5, say("forecast ends; paler is on assumed growth"), "dashdot")


def _band(first: float, last: float, colour: str) -> Spec:
    ends = {"x0": first - 0.5, "x1": last + 0.5, "y0": 0, "y1": 1}
    return {"type": "rect", "yref": "paper", **ends, "fillcolor": colour, "line": {"width": 0}}
