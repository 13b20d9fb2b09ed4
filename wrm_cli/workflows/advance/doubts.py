"""Reports of the fire that contradict each other, or are too far from what was reckoned."""

from collections.abc import Iterator, Mapping
from math import cos, hypot, radians

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.quantities.notation import states_unit
from wrm_cli.views.wording.words import Later, length
from wrm_cli.workflows.advance.reckoning import reported_perimeter
from wrm_cli.workflows.advance.report import Report
from wrm_cli.workflows.advance.request import Request

_ROUGHNESS = 4 / 3
"""By this factor a measured perimeter may differ from an ellipse's."""
_FARTHEST_KM = 20
_WILD = 5
"""A perimeter that is this many times the reckoned one is most likely in another unit."""
_FASTEST = {"spread": (150, "m/min"), "wind": (150, "km/h")}


def refuse_contradictions(request: Request, figures: Mapping[str, float]) -> None:
    if request.contained and figures.get("open"):
        raise refusal("contained_but_open", text=request.open)
    if request.contained and figures.get("spread"):
        raise refusal("contained_but_spreads", text=request.spread)
    if request.forecast and figures.keys() & {"area", "spread", "wind"}:
        raise refusal("two_forecasts", request.forecast)


def refuse_unless_rekindled(
    figures: Mapping[str, float], report: Report, problem: Problem, line: float
) -> None:
    """An area, a spread or a wind of a contained fire must show that some of it is open."""
    if report.open:
        return
    if (given := reported_perimeter(report.forecast)) is None:
        raise refusal("spread_of_contained")
    if report.open == 0 or given <= (line := line if report.line is None else report.line):
        lengths = {
            "whole": Later.of(length, problem, given),
            "line": Later.of(length, problem, line),
        }
        raise refusal("area_within_line", area=figures["area"], **lengths)


def doubts_about(
    request: Request, figures: Mapping[str, float], report: Report, problem: Problem, whole: float
) -> Iterator[Finding]:
    """`whole` is the reckoned perimeter, or 0 if there is none to go by.

    A wild figure is refused if it is a bare number. With its unit it is taken, with a warning.
    """
    given = reported_perimeter(report.forecast)
    for kind, doubt in _wild(figures, problem, whole, given):
        text = getattr(request, kind).strip()
        if not states_unit(text):
            raise refusal("wild_figure", doubt=doubt, text=text)
        yield Finding("wild_but_taken", doubt=doubt)
    if (apart := _kilometres_off(report, problem)) > _FARTHEST_KM:
        yield Finding("shapes_elsewhere", request.forecast, distance=apart)
    measured = (report.line or 0) + (report.open or 0)
    both = report.line is not None and report.open is not None
    if given and (measured > given * _ROUGHNESS or (both and measured < given / _ROUGHNESS)):
        lengths = {
            "measured": Later.of(length, problem, measured),
            "whole": Later.of(length, problem, given),
        }
        raise refusal("lengths_belie_size", **lengths)


def _kilometres_off(report: Report, problem: Problem) -> float:
    """Roughly, from the fire's place to the nearest point of a new outline."""
    y, x = problem.latitude, problem.longitude
    if report.forecast is None or y is None or x is None:
        return 0
    points = (point for ring in report.forecast.values.outline for point in ring)
    gaps = (hypot(b - y, ((a - x + 180) % 360 - 180) * cos(radians(y))) for b, a in points)
    return 111 * min(gaps, default=0)


def _wild(
    figures: Mapping[str, float], problem: Problem, whole: float, given: float | None
) -> Iterator[tuple[str, Finding]]:
    usual = given or whole
    for kind in ("line", "open"):
        if usual and (value := figures.get(kind)) and not usual / 2000 < value < usual * _WILD:
            said = Later.of(length, problem, value)
            code = "wild_line" if kind == "line" else "wild_open"
            yield kind, Finding(code, said=said, whole=Later.of(length, problem, usual))
    if whole and given and "area" in figures and not whole / _WILD < given < whole * _WILD:
        said, reckoned = Later.of(length, problem, given), Later.of(length, problem, whole)
        yield "area", Finding("wild_area", area=figures["area"], said=said, whole=reckoned)
    for kind, (most, unit) in _FASTEST.items():
        if figures.get(kind, 0) > most:
            yield kind, Finding("wild_speed", speed=figures[kind], most=most, unit=unit)
