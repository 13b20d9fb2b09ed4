"""The forecast as a table of running totals, and how to know such a table again."""

import math
import re
from typing import NamedTuple

from wrm_cli.bundle.csv_text import csv_bytes, number_text
from wrm_cli.bundle.shapes import Stage
from wrm_cli.workflows.forecast.ellipse import FirstReport, length_ratio_of
from wrm_cli.workflows.forecast.perimeters import is_sealed, sealed, stages_csv

_HEADER = re.compile(r"elapsed_minutes,total_perimeter( \(km\))?,burned_area(,total_loss)?")
_ROW = re.compile(r"(\d+(?:\.\d+)?),(\d+\.\d{6}),(\d+\.\d{6})(?:,(\d+\.\d\d))?")


class Origin(NamedTuple):
    """The first report behind a table."""

    area: float
    length_ratio: float | None
    price: float | None


def forecast_csv(
    report: FirstReport,
    step: float,
    price: float | None = None,
    length_unit: str = "km",
    outlines: bool = True,
) -> bytes:
    """A row every `step` minutes. With the `price` of a hectare, it gives the loss too.

    A bundle whose `length_unit` is another would take a bare heading to be in that unit.
    """
    end = round(report.hours * 60, 6)
    times = [round(n * step, 6) for n in range(math.ceil(round(end / step, 6)))] + [end]
    if seen := report.seen:
        now, *later = (Stage(t, None, report.perimeter_at(t), report.area_at(t), ()) for t in times)
        stages = [now._replace(outline=seen.outline), *later]
        return sealed(stages_csv(stages, price, length_unit, outlines=outlines))
    columns = {
        "elapsed_minutes": [number_text(t) for t in times],
        "total_perimeter" + " (km)" * (length_unit not in ("km", "")): [
            f"{report.perimeter_at(t):.6f}" for t in times
        ],
        "burned_area": [f"{report.area_at(t):.6f}" for t in times],
    }
    if price is not None:
        columns["total_loss"] = [f"{report.area_at(t) * price:.2f}" for t in times]
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def is_own(content: bytes) -> bool:
    return origin_of(content) is not None or is_sealed(content)


def origin_of(content: bytes) -> Origin | None:
    """None unless every figure is that of a steady ellipse, written as `forecast_csv` writes it.

    A mark would trouble other readers of the file, and would outlive the user's corrections.
    """
    header, *lines = content.decode("ascii", "replace").splitlines() or [""]
    rows = [[float(x or 0) for x in row.groups()] for row in map(_ROW.fullmatch, lines) if row]
    if not _HEADER.fullmatch(header) or len(rows) != len(lines) or len(rows) < 2:
        return None
    (_, first, first_area, _), (end, last, area, loss) = rows[0], rows[-1]
    area = area or 1e-7
    is_steady = bool(end and last) and all(
        math.isclose(p, first + (last - first) * t / end, abs_tol=2e-6)
        and abs(a - area * (p / last) ** 2) <= 2e-6 * (1 + area / last)
        and abs(cost - loss * a / area) <= 0.02 + 2e-6 * loss / area
        for t, p, a, cost in rows
    )
    if not is_steady:
        return None
    return Origin(first_area, length_ratio_of(area, last), round(loss / area, 2) or None)
