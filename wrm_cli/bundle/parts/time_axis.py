"""When each row of a fire table applies, counted in periods from the start."""

from collections.abc import Container
from itertools import pairwise

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import shown
from wrm_cli.bundle.parts.row_times import row_times
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Series, Table

Axis = list[tuple[float, int]]
"""The time at which a row's values are reached, and the row's index, in order of time."""
Parts = dict[int, list[int]]
"""For a row of the axis, the further rows of its time: a simulator may give one to each ring."""


def by_period(table: Table) -> Axis | None:
    """None if the periods are not 1, 2, 3 and so on, in some order."""
    table.require([c.PERIOD], "Number the rows 1, 2, 3 and so on, or give elapsed_minutes.")
    table.require_rows(limits.PERIODS, "periods")
    series, findings = table[c.PERIOD], table.findings
    periods = series.read(table.numerals.whole, "Number the period.")
    axis = _in_order(series, list(periods))
    if None in periods:
        return None
    given = sorted({period for period in periods if period is not None})
    if given[0] == 0:
        remedy = "Number them from 1, with the whole perimeter so far in period 1."
        findings.error(series.place(periods.index(0)), "periods begin at 1, not at 0", remedy)
    gaps = [(low + 1, high - 1) for low, high in pairwise([0, *given]) if high > low + 1]
    for low, high in gaps:
        which = f"period {low} is" if low == high else f"periods {low} to {high} are"
        place = series.place(periods.index(high + 1))
        findings.error(place, f"{which} missing", "Give every period from 1 to the last.")
    return None if gaps or given[0] == 0 else axis


def by_time(table: Table, units: Units) -> tuple[Axis | None, Parts]:
    table.require_rows(limits.CELLS, "rows")
    series, minutes = row_times(table, units)
    times = [None if m is None else units.in_periods(m) for m in minutes]
    parts = _parts(series, times)
    axis = _in_order(series, times, {index for others in parts.values() for index in others})
    if axis and not 1 <= axis[-1][0] < limits.PERIODS + 1:
        _refuse_length(axis[-1][0], series.place(axis[-1][1]), series)
        return None, {}
    if axis and axis[1:] and axis[0][0] > max(1, 3 * (axis[1][0] - axis[0][0])):
        message = (
            f"the forecast begins {axis[0][0] * units.period_minutes:g} minutes after the start"
        )
        remedy = "Check the times and the start. If they count from the start, call it elapsed."
        table.findings.warn(series.place(axis[0][1]), message, remedy)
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
            message = (
                f"{shown(series.texts[index])} is also on row {series.place(first).row}, "
                "so the rows are added up as parts of one fire"
            )
            remedy = "If each is the whole fire, keep one."
            table.findings.warn(series.place(index), message, remedy, "parts")
        seen.add(figures)
    return parts


def _refuse_length(periods: float, place: Place, series: Series) -> None:
    if periods < 1:
        message, remedy = "the forecast ends before period 1 does", "Check the times and the start."
    else:
        message = f"the forecast covers {periods:,.0f} periods; the limit is {limits.PERIODS:,}"
        remedy = "Check the times and the start, or use longer periods."
    series.table.findings.error(place, message, remedy)


def _in_order(series: Series, times: list[float | None], skip: Container[int] = ()) -> Axis | None:
    axis = sorted(
        (t, index) for index, t in enumerate(times) if t is not None and index not in skip
    )
    repeats = [(first, again) for (a, first), (b, again) in pairwise(axis) if a == b]
    for first, again in repeats:
        message = f"{shown(series.texts[again])} is already on row {series.place(first).row}"
        series.table.findings.error(series.place(again), message, "Keep one of the two.")
    return None if repeats or None in times else axis
