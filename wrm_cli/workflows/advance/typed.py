"""Reads the times, figures and names of a request, for the bundle as it now stands."""

import time
from collections.abc import Iterator

from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.names import Names, tidy
from wrm_cli.bundle.typed_time import periods_until
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Problem
from wrm_cli.quantities.notation import readings, states_unit
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.forecast import figure

_OF_A_FIRE = "line", "open", "area", "spread", "wind", "forecast", "contained"


def periods_of(request: Request, problem: Problem, place: str) -> tuple[int, list[Finding]]:
    """How many have passed, and any doubt about that."""
    if request.by_clock:
        if problem.start is None:
            raise refusal("clock_needs_start", place)
        minutes = (time.time() - problem.start.timestamp()) / 60
        doubts = [Finding("starts_in_future", place)] if minutes < -1 else []
        return max(0, int(minutes / problem.period_minutes)), doubts
    if request.at is not None:
        return _time(Finding("the_time_now"), request.at, problem)
    periods, rounded = periods_until("--periods", str(request.periods), problem)
    return periods, list(rounded)


def reports_of(
    request: Request, problem: Problem, periods: int, fire: str | None = None
) -> tuple[tuple[Told, ...], list[Finding]]:
    """All that the request tells, and a warning for each time that was rounded."""
    told, warnings = list(_figures(request, problem)), []
    for kind, texts in (("down", request.down), ("back", request.back), ("late", request.late)):
        for text in texts:
            name, when = _name_and_time(text, problem)
            if when is None and kind == "late":
                raise refusal("late_needs_time", name=name)
            period = periods
            if when is not None:  # Nobody is credited with work for part of a period.
                what = Finding("the_time_of", kind=kind, name=name)
                period, rounded = _time(what, when, problem, kind != "down")
                warnings += rounded
            told.append(Told(kind, name=name, period=period))
    files = ("forecast", request.forecast), ("actual", request.actual)
    told += (Told(kind, name=path.name) for kind, path in files if path)
    told += [Told("contained")] * request.contained + [Told("new_day")] * request.new_day
    told = [each._replace(fire=fire) if each.kind in _OF_A_FIRE else each for each in told]
    return tuple(dict.fromkeys(told)), warnings


def _figures(request: Request, problem: Problem) -> Iterator[Told]:
    length = problem.length_unit or "km"
    for kind, what, unit in (
        ("line", "the_line", length),
        ("open", "the_open", length),
        ("area", "the_area", "ha"),
        ("spread", "the_spread", "m/min"),
        ("wind", "the_wind", "km/h"),
    ):
        if (text := getattr(request, kind)) is not None:
            yield Told(kind, figure(Finding(what), text, unit))


def _name_and_time(text: str, problem: Problem) -> tuple[str, str | None]:
    names = Names(problem.by_name)
    if name := names.find(tidy(text)):
        return name, None
    typed, _, when = text.rpartition("=") if "=" in text else (text, "", None)
    if name := names.find(tidy(typed)):
        return name, when
    near = Findings().nearest(typed, problem.by_name)
    code = "report_misspells" if near else "report_names_nobody"
    raise refusal(code, text=typed, near=near, names=list(names))


def _time(
    what: Finding, text: str, problem: Problem, round_up: bool = False
) -> tuple[int, list[Finding]]:
    if not text.strip() or (readings(text.strip()) and not states_unit(text.strip())):
        raise refusal("not_a_report_time", text=text)
    periods, rounded = periods_until(what, text, problem, round_up=round_up)
    return periods, list(rounded)
