"""When each row of a fire table applies, counted in periods from the start."""

import re
from datetime import datetime
from functools import partial
from itertools import accumulate, pairwise

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import BadValueError, Place
from wrm_cli.bundle.names import shown
from wrm_cli.bundle.parts.units import DAY_MINUTES, Units
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.numerals import Numerals, readings
from wrm_cli.bundle.tables.table import Series, Table

Axis = list[tuple[float, int]]
"""The time at which a row's values are reached, and the row's index, in order of time."""

_MINUTES_IN = {"min": 1, "h": 60, "s": 1 / 60}
_DURATION = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")


def by_period(table: Table) -> Axis | None:
    """None if the periods are not 1, 2, 3 and so on, in some order."""
    table.require([c.PERIOD], "Number the rows 1, 2, 3 and so on.")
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


def by_time(table: Table, units: Units) -> Axis | None:
    """From clock times if the bundle has a start, and otherwise from elapsed time."""
    table.require_rows(limits.CELLS, "rows")
    use_clock = c.CLOCK in table and (units.start or c.ELAPSED not in table)
    series = table[c.CLOCK if use_clock else c.ELAPSED]
    if use_clock and not series.heading.units & _MINUTES_IN.keys():
        minutes = _clock_minutes(series, units)
    else:
        minutes = _elapsed_minutes(series)
    axis = _in_order(series, [None if m is None else units.in_periods(m) for m in minutes])
    if axis and not 1 <= axis[-1][0] < limits.PERIODS + 1:
        _refuse_length(axis[-1][0], series.place(axis[-1][1]), series)
        return None
    return axis


def _refuse_length(periods: float, place: Place, series: Series) -> None:
    if periods < 1:
        message, remedy = "the forecast ends before period 1 does", "Check the times and the start."
    else:
        message = f"the forecast covers {periods:,.0f} periods; the limit is {limits.PERIODS:,}"
        remedy = "Check the times and the start, or use longer periods."
    series.table.findings.error(place, message, remedy)


def _in_order(series: Series, times: list[float | None]) -> Axis | None:
    axis = sorted((time, index) for index, time in enumerate(times) if time is not None)
    repeats = [(first, again) for (a, first), (b, again) in pairwise(axis) if a == b]
    for first, again in repeats:
        message = f"{shown(series.texts[again])} is already on row {series.place(first).row}"
        series.table.findings.error(series.place(again), message, "Keep one of the two.")
    return None if repeats or len(axis) < len(times) else axis


def _elapsed_minutes(series: Series) -> list[float | None]:
    table, stated = series.table, series.heading.units
    if len(stated) > 1 or not stated <= _MINUTES_IN.keys():
        if all(map(_DURATION.fullmatch, series.texts)) and not stated & {"mm:ss", "min:s"}:
            return series.read(partial(_duration, table.numerals, 1))
        table.findings.error(series.place(), "is in an unknown unit", "Call it elapsed_minutes.")
        return [None]
    if not stated and any(map(readings, series.texts)):
        table.findings.warn(series.place(), "is read as minutes", "Call it elapsed_minutes.")
    scale = _MINUTES_IN[min(stated, default="min")]
    return series.read(partial(_duration, table.numerals, scale), "Give the time.")


def _duration(numerals: Numerals, scale: float, text: str) -> float:
    if parts := _DURATION.fullmatch(text):
        return int(parts[1]) * 60 + int(parts[2]) + int(parts[3] or 0) / 60
    return numerals.signed(text) * scale


def _clock_minutes(series: Series, units: Units) -> list[float | None]:
    table = series.table
    if all(map(readings, series.texts)):
        remedy = "Call it elapsed_minutes or elapsed_hours, or write times as 15:20."
        table.findings.error(series.place(), "holds numbers with no unit", remedy)
        return [None]
    if units.start is None:
        if units.time:
            remedy = "Add start to the regulations, or give elapsed_minutes."
            table.findings.error(series.place(), "clock times need the bundle's start", remedy)
        return [None]
    if c.DATE in table:
        days = (day.removesuffix(" 00:00:00") for day in table[c.DATE].texts)
        texts = [f"{day} {time}".strip() for day, time in zip(days, series.texts, strict=True)]
        series = Series(table, series.heading, series.title, texts)
    if not clock.time_of_day(series.texts[0]):
        return series.read(partial(clock.minutes_after, units.start), "Give the time.")
    minutes = series.read(partial(_on_the_day, units.start), "Give the time.")
    known = [value for value in minutes if value is not None]
    return list(_across_midnight(known)) if len(known) == len(minutes) else minutes


def _on_the_day(start: datetime, text: str) -> float:
    if (when := clock.time_of_day(text)) is None:
        raise BadValueError(f"{shown(text)} is not a time of day", "Write it as 15:20.")
    return clock.minutes_on_the_day(start, when)


def _across_midnight(minutes: list[float]) -> list[float]:
    """Times with no date: rows in order run on through the days; others lie near the start."""
    half = DAY_MINUTES / 2
    nearest = [(value + half) % DAY_MINUTES - half for value in minutes]
    steps = [(later - earlier) % DAY_MINUTES for earlier, later in pairwise(minutes)]
    if all(step < half for step in steps):
        return list(accumulate(steps, initial=nearest[0]))
    return nearest


def step_between(table: Table, first: int, second: int) -> float | None:
    """The minutes from one row to another, where a time column plainly tells."""
    series = table[c.ELAPSED if c.ELAPSED in table else c.CLOCK]
    texts = series.texts[first], series.texts[second]
    if series.heading.units == {"min"} and all(map(readings, texts)):
        return min(readings(texts[1]).values()) - min(readings(texts[0]).values())
    early, late = (clock.time_of_day(re.split("[ T]", text)[-1]) for text in texts)
    if early is None or late is None:
        return None
    return clock.minutes_on_the_day(datetime.combine(datetime.min, early), late) % DAY_MINUTES
