"""A first report as someone types it."""

from wrm_cli.bundle import limits
from wrm_cli.bundle.tables.numerals import is_ambiguous
from wrm_cli.domain.errors import refusal
from wrm_cli.quantities import BadValueError, parse_quantity
from wrm_cli.quantities.notation import in_doubt
from wrm_cli.workflows.forecast.ellipse import FirstReport, length_ratio_in


def read_report(
    area: str, spread: str, wind: str | None, length_ratio: str | None, hours: str
) -> FirstReport:
    if bool(wind) == bool(length_ratio):
        remedy = "Give either the wind or the ratio of length to breadth."
        raise refusal("the fire needs one shape", remedy)
    return FirstReport(
        area=figure("the area", area, "ha"),
        spread=figure("the head spread rate", spread, "m/min"),
        length_ratio=length_ratio_in(figure("the wind", wind, "km/h"))
        if wind
        else figure("the ratio of length to breadth", length_ratio or "", ""),
        hours=figure("the forecast's length", hours, "h"),
    )


def figure(what: str, text: str, unit: str) -> float:
    """From 0 up, and in `unit`, which is also what a bare number is taken to be in."""
    if not text.strip():
        raise refusal(f"{what} is blank", "Give a number.")
    try:
        value = parse_quantity(text, unit)
    except BadValueError as bad:
        raise refusal(f"{what}: {bad.message}", bad.remedy) from bad
    if not 0 <= value <= limits.NUMBER:
        raise refusal(f"{what} is {value:g}", f"Give a number from 0 to {limits.NUMBER:.0e}.")
    return value


def undoubted(what: str, text: str) -> str:
    """Refuses 1.500, which half the world types for 1500. A flag's point is always decimal."""
    if is_ambiguous(text):
        bad = in_doubt(text)
        raise refusal(f"{what}: {bad.message}", bad.remedy)
    return text


def price_of(text: str, currency: str) -> float:
    """Of a burned hectare."""
    return figure("the loss per hectare", text, f"{currency or 'EUR'}/ha")
