"""What wrm reckons for each figure of a report, to be shown beside it."""

from collections.abc import Mapping
from contextlib import suppress

from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem.outlook import corrected, window
from wrm_cli.domain.rules.totals import add_up
from wrm_cli.domain.schedule import Activity, Assignment, Schedule
from wrm_cli.language import digits
from wrm_cli.quantities import parse_quantity
from wrm_cli.views.wording import words
from wrm_cli.workflows.advance.fire import open_after
from wrm_cli.workflows.advance.reckoning import whole_perimeter
from wrm_cli.workflows.advance.sighting import forecast_from
from wrm_cli.workflows.forecast.ellipse import FirstReport, length_ratio_in
from wrm_cli.workflows.history import Tally
from wrm_cli.workflows.incident import Incident

_WINDS = range(151)
"""km/h."""


def known_shape(fire: Incident) -> float | None:
    """The fire's length over its breadth, unless a report would have to assume it."""
    with suppress(InputError):
        new = forecast_from(fire, 0, {})
        return None if any(w.code == "shape_assumed" for w in new.values.warnings) else new.shape
    return None


def reckoned(
    fire: Incident, cells: Mapping[tuple[str, int], str], periods: int, shape: float | None
) -> dict[str, str]:
    """By kind of figure, after these periods of the grid. Area, spread and wind need a shape."""
    problem, before = fire.problem, fire.past.so_far if fire.past else Tally()
    if fire.contained:
        return {"line": words.length(problem, before.line_built), "open": words.length(problem, 0)}
    whole = whole_perimeter(problem, periods, before)
    works = {f"{Activity.WORK} {name}".strip() for name in fire.sectors or [fire.fire]}
    done = (Assignment(*at, Activity.WORK) for at, cell in cells.items() if cell in works)
    so_far = window(corrected(problem), 0, max(1, periods))
    totals = add_up(so_far, Schedule.from_rows(done), so_far.horizon)
    line = before.line_built + totals.line_built
    whole = line + open_after(so_far, totals, periods) if problem.slowed else whole
    line = min(whole, line)
    figures = {"line": words.length(problem, line), "open": words.length(problem, whole - line)}
    if shape is None:
        return figures
    km = parse_quantity("1 km", problem.length_unit or "km")
    hectare = FirstReport(area=1, spread=1, length_ratio=shape, hours=1)
    growth = whole_perimeter(problem, periods + 2, before)
    growth -= whole_perimeter(problem, periods + 1, before)
    at_unit_spread = hectare.perimeter_at(problem.period_minutes) - hectare.perimeter_at(0)
    return figures | {
        "area": digits((whole / km / hectare.perimeter_at(0)) ** 2, ",.1f") + " ha",
        "spread": digits(growth / km / at_unit_spread, ",.1f") + " m/min",
        "wind": f"{min(_WINDS, key=lambda wind: abs(length_ratio_in(wind) - shape))} km/h",
    }
