"""When each row of a fire table applies, counted in periods from the start."""

from collections.abc import Container
from itertools import pairwise

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.parts.row_times import row_times
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding

Axis = list[tuple[float, int]]
"""The time at which a row's values are reached, and the row's index, in order of time."""
Parts = dict[int, list[int]]
"""For a row of the axis, the further rows of its time: a simulator may give one to each ring."""


def by_period(table: Table) -> Axis | None:
    """None if the periods are not 1, 2, 3 and so on, in some order."""
    table.require([c.PERIOD], Finding("number_rows"))
    table.require_rows(limits.PERIODS, Finding("periods"))
    series, findings = table[c.PERIOD], table.findings
    periods = series.read(table.numerals.whole, Finding("number_period"))
    axis = _in_order(series, list(periods))
    if None in periods:
        return None
    given = sorted({period for period in periods if period is not None})
    if given[0] == 0:
        findings.error(series.place(periods.index(0)), "period_0")
    gaps = [(low + 1, high - 1) for low, high in pairwise([0, *given]) if high > low + 1]
    for low, high in gaps:
        place = series.place(periods.index(high + 1))
        findings.error(place, "periods_missing", first=low, last=high, count=high - low + 1)
    return None if gaps or given[0] == 0 else axis


def by_time(table: Table, units: Units) -> tuple[Axis | None, Parts]:
    table.require_rows(limits.CELLS, Finding("rows"))
    series, minutes = row_times(table, units)
    times = [None if m is None else units.in_periods(m) for m in minutes]
    parts = _parts(series, times)
    axis = _in_order(series, times, {index for others in parts.values() for index in others})
    if axis and not 1 <= axis[-1][0] < limits.PERIODS + 1:
        _refuse_length(axis[-1][0], series.place(axis[-1][1]), series)
        return None, {}
    if axis and axis[1:] and axis[0][0] > max(1, 3 * (axis[1][0] - axis[0][0])):
        table.findings.warn(
            series.place(axis[0][1]),
            "forecast_begins_late",
            minutes=axis[0][0] * units.period_minutes,
        )
    return axis, parts


def _parts(series: Series, times: list[float | None]) -> Parts:
    """A row that repeats another's figures is no further part, nor is an hour of another day."""
    table, firsts, seen = series.table, dict[float, int](), set[object]()
    measures = [table[column].texts for column in (*c.PERIMETERS, *c.LOSSES)]
    parts: Parts = {}
    for index, time in enumerate(times):
        figures = time, *(texts[index] for texts in measures)
        first = index if time is None else firsts.setdefault(time, index)
        apart = series.heading.column is c.HOUR and times[index - 1] != time
        if first != index and figures not in seen and not apart:
            parts.setdefault(first, []).append(index)
            table.findings.warn(
                series.place(index),
                "rows_added_up",
                once=True,
                text=series.texts[index],
                first_row=series.place(first).row,
            )
        seen.add(figures)
    return parts


def _refuse_length(periods: float, place: Place, series: Series) -> None:
    if periods < 1:
        series.table.findings.error(place, "forecast_too_short")
    else:
        series.table.findings.error(
            place, "forecast_too_long", periods=periods, limit=limits.PERIODS
        )


def _in_order(series: Series, times: list[float | None], skip: Container[int] = ()) -> Axis | None:
    axis = sorted(
        (t, index) for index, t in enumerate(times) if t is not None and index not in skip
    )
    repeats = [(first, again) for (a, first), (b, again) in pairwise(axis) if a == b]
    for first, again in repeats:
        series.table.findings.error(
            series.place(again),
            "already_on_row",
            text=series.texts[again],
            first_row=series.place(first).row,
        )
    return None if repeats or None in times else axis
