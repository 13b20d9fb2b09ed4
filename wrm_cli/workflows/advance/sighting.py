"""A forecast from a report of the fire's area, spread or wind. What is left out stays as it was."""

from collections.abc import Mapping
from itertools import accumulate, pairwise
from statistics import fmean

from wrm_cli.bundle import Forecast
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.parts.fire import Sighting
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import assumed, corrected, window
from wrm_cli.domain.settings import Covers
from wrm_cli.quantities import parse_quantity
from wrm_cli.workflows.advance.fire import burning_again, tidied
from wrm_cli.workflows.advance.reckoning import whole_perimeter
from wrm_cli.workflows.advance.report import NewForecast
from wrm_cli.workflows.forecast.ellipse import FirstReport, length_ratio_in, length_ratio_of
from wrm_cli.workflows.forecast.table import Origin, origin_of
from wrm_cli.workflows.history import Step, Tally
from wrm_cli.workflows.incident import Incident
from wrm_cli.workflows.store import digest

_AHEAD_MINUTES = 720
_USUAL_RATIO = 2
"""Of length to breadth, as in a wind of some 15 km/h."""


def forecast_from(
    bundle: Incident, periods: int, figures: Mapping[str, float], seen: Sighting | None = None
) -> NewForecast:
    """`figures` holds at least one of area, spread and wind. `seen` is the shape of that area."""
    area, spread, wind = (figures.get(kind) for kind in ("area", "spread", "wind"))
    problem, steps, place = bundle.problem, bundle.steps, bundle.fire or str(bundle.path)
    before, origin = steps[-1].so_far if steps else Tally(), origin_of_table(bundle, steps)
    _refuse_if_smaller(area, steps, origin)
    km = parse_quantity("1 km", problem.length_unit or "km")
    price = bundle.loss_per_hectare or (origin.price if origin else None)
    known = _shape(bundle, steps, origin, km)
    known = known or (length_ratio_of(seen.area, seen.perimeter / km) if seen else None)
    was = known or _USUAL_RATIO
    shape = was if wind is None else length_ratio_in(wind)
    FirstReport(area=area or 1, spread=spread or 0, length_ratio=shape, hours=1)  # Checks ranges.

    observed = spread is not None or wind is not None
    growth, loss = _as_it_was(bundle, periods, observed)
    if observed:
        speed = km * problem.period_minutes
        spread = fmean(growth[: problem.hour]) / speed / _gain(was) if spread is None else spread
        growth = [spread * speed * _gain(shape)] * len(growth)
    hectare = seen.perimeter / seen.area**0.5 if seen else _unit(shape).perimeter_at(0) * km
    now = whole_perimeter(problem, periods, before) if area is None else hectare * area**0.5
    if price:
        totals = [price * (length / hectare) ** 2 for length in accumulate([now, *growth])]
        # Before the first step, the table's first period also holds the loss so far.
        uncounted = area is None and not (periods or before.fire_cost)
        past = max(0, loss[0] - loss[1]) if uncounted else 0
        loss = [b - a for a, b in pairwise(totals)]
        loss[0] += past
    doubts = [Finding("shape_assumed", place, ratio=was)] * (known is None and wind is None)
    doubts += [Finding("area_has_no_price", place)] * (area is not None and price is None)
    values = Forecast(
        perimeter_growth=tuple(map(tidied, [now + growth[0], *growth[1:]])),
        loss=tuple(round(value, 2) for value in loss),
        efficiency={},
        minimum={},
        maximum={},
        warnings=tuple(doubts),
        opening_growth=tidied(growth[0]),
        loss_so_far=price * area if price and area else None,
        outline=seen.outline if seen else (),
    )
    covers = Covers.OPEN if area is None else Covers.WHOLE
    return NewForecast(
        values=values,
        covers=covers,
        observed=observed,
        tells_size=area is not None,
        shape=shape,
        digest=seen and digest(repr(seen).encode()),
    )


def _as_it_was(bundle: Incident, periods: int, observed: bool) -> tuple[list[float], list[float]]:
    """The growth and the loss in each period after the step, by the table.

    A forecast that is `observed` is no longer corrected, so it starts from the corrected table.
    """
    problem = bundle.problem
    length = max(problem.horizon - periods, problem.periods_in(_AHEAD_MINUTES), 2)
    if bundle.past and bundle.contained:
        problem = burning_again(problem, bundle.past.course, periods + length)
    problem = assumed(corrected(problem) if observed else problem, periods + length)
    later = window(problem, periods, length)
    growth = list(later.perimeter_growth)
    opening = problem.fire.whole_opening_growth if problem.slowed else problem.opening_growth
    growth[0] = growth[0] if periods else opening or growth[1]
    return growth, list(later.loss)


def origin_of_table(bundle: Incident, steps: list[Step]) -> Origin | None:
    """What the first fire table was made from, if `wrm forecast` wrote it."""
    folder = bundle.path / steps[0].folder / "inputs" if steps else bundle.path
    tables = sorted(folder.glob("*/*.csv" if bundle.fire else "*.csv"))
    found = (origin_of(File(path).read()) for path in tables if bundle.fire in ("", path.stem))
    return next(filter(None, found), None)


def _shape(bundle: Incident, steps: list[Step], origin: Origin | None, km: float) -> float | None:
    """By the last report, the first one, or else the table's perimeter and burned area."""
    if steps and steps[-1].course.shape:
        return steps[-1].course.shape
    if origin and not any(step.forecast_digest for step in steps):
        return origin.length_ratio
    problem: Problem = bundle.problem
    before = steps[-1].so_far if steps else Tally()
    if not bundle.loss_per_hectare:
        return None
    area = (before.fire_cost + problem.loss[0]) / bundle.loss_per_hectare
    return length_ratio_of(area, (before.line_built + problem.perimeter[0]) / km)


def _refuse_if_smaller(area: float | None, steps: list[Step], origin: Origin | None) -> None:
    told = [(s.number, t.value or 0) for s in steps for t in s.reports if t.kind == "area"]
    if area is not None and told and area < told[-1][1]:
        raise refusal("area_shrinks", area=area, earlier=told[-1][1], step=told[-1][0])
    if area is not None and origin and steps and not told and area < origin.area - 1e-6:
        raise refusal("area_below_first", area=area, earlier=origin.area)


def _unit(shape: float) -> FirstReport:
    return FirstReport(area=1, spread=1, length_ratio=shape, hours=1)


def _gain(shape: float) -> float:
    """The km of perimeter that a fire of this shape gains as its head moves a metre."""
    return _unit(shape).perimeter_at(1) - _unit(shape).perimeter_at(0)
