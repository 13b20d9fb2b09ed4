"""A first report as someone types it."""

from wrm_cli.bundle.findings import BadValueError
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.domain.errors import refusal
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
    """In `unit`, which is also what a bare number is taken to be in."""
    try:
        return Numerals([text], ".").amount(text)
    except BadValueError as bad:
        raise refusal(f"{what}: {bad.message}", bad.remedy) from bad
