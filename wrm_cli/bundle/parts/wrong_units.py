"""Signs that a fleet's times are in minutes where periods are expected, or the reverse."""

from collections.abc import Mapping, Sequence

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.parts.units import DAY_MINUTES, Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column

_SHORTEST_DAY_MINUTES = 60
_USUAL_DAY_MINUTES = 240
_USUAL_REST_MINUTES = 20


def check_time_unit(
    times: Mapping[Column, Sequence[float]],
    daily_places: Sequence[Place],
    units: Units,
    findings: Findings,
) -> None:
    """`times` holds TRP, WP, RP and UP as they were written, where they have no unit."""
    longest = max(times[c.MAX_DAILY])
    place = daily_places[times[c.MAX_DAILY].index(longest)]
    on_the_grid = all(units.in_periods(t).is_integer() for column in times.values() for t in column)
    if units.time == "minutes" and longest <= _SHORTEST_DAY_MINUTES and not on_the_grid:
        findings.error(place, "times_look_like_periods", longest=longest)
    if units.time != "periods" or longest * units.period_minutes <= DAY_MINUTES:
        return
    hours = longest * units.period_minutes / 60
    if longest >= _USUAL_DAY_MINUTES and _look_like_minutes(times, on_the_grid, units):
        findings.error(place, "times_look_like_minutes", longest=longest, hours=hours)
    else:
        findings.warn(place, "daily_limit_long", longest=longest, hours=hours)


def _look_like_minutes(
    times: Mapping[Column, Sequence[float]], on_the_grid: bool, units: Units
) -> bool:
    """A large daily limit alone may only be a way of saying that there is none."""
    some_time = any(times[c.TRAVEL]) or any(times[c.REST])
    multiples = on_the_grid and some_time and units.period_minutes > 1
    return multiples or max(times[c.REST], default=0) >= _USUAL_REST_MINUTES
