"""A first report as someone types it."""

from wrm_cli.bundle import limits
from wrm_cli.bundle.parts.fire import Sighting
from wrm_cli.bundle.tables.numerals import is_ambiguous
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.quantities import BadValueError, parse_quantity
from wrm_cli.quantities.notation import in_doubt
from wrm_cli.workflows.forecast.ellipse import FirstReport, length_ratio_in


def read_report(
    area: str | Sighting, spread: str, wind: str | None, length_ratio: str | None, hours: str
) -> FirstReport:
    if bool(wind) == bool(length_ratio):
        raise refusal("needs_one_shape")
    return FirstReport(
        area=figure(Finding("the_area"), area, "ha") if isinstance(area, str) else area.area,
        seen=None if isinstance(area, str) else area,
        spread=figure(Finding("the_spread"), spread, "m/min"),
        length_ratio=length_ratio_in(figure(Finding("the_wind"), wind, "km/h"))
        if wind
        else figure(Finding("the_length_ratio"), length_ratio or "", ""),
        hours=figure(Finding("the_hours"), hours, "h"),
    )


def figure(what: Finding, text: str, unit: str) -> float:
    """From 0 up, and in `unit`, which is also what a bare number is taken to be in."""
    if not text.strip():
        raise refusal("figure_blank", what=what)
    try:
        value = parse_quantity(text, unit)
    except BadValueError as bad:
        raise refusal("bad_value", what=what, fault=bad.finding, remedy=bad.finding) from bad
    if not 0 <= value <= limits.NUMBER:
        raise refusal("figure_too_large", what=what, value=value, limit=limits.NUMBER)
    return value


def undoubted(what: str, text: str) -> str:
    """Refuses 1.500, which half the world types for 1500. A flag's point is always decimal."""
    if is_ambiguous(text):
        bad = in_doubt(text)
        raise refusal("bad_value", what=what, fault=bad.finding, remedy=bad.finding)
    return text


def price_of(text: str, currency: str) -> float:
    """Of a burned hectare."""
    return figure(Finding("the_price"), text, f"{currency or 'EUR'}/ha")
