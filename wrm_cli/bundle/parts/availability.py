"""From when and until when a resource may be on duty: a period, a time, or a clock time."""

import re
from datetime import datetime, timedelta
from functools import partial

from wrm_cli.bundle.names import shown
from wrm_cli.bundle.parts.units import DAY_MINUTES, Time, Units
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.quantities import BadValueError
from wrm_cli.quantities.notation import readings, states_unit

_JUST_PASSED_MINUTES = 120
_DOTTED_TIME = re.compile(r"[012]?\d[.,][0-5]\d(?: ?h)?")
_ON_THE_HOUR = re.compile(r"([01]?\d|2[0-4]) ?h\.?", re.IGNORECASE)


def read_availability(table: Table, units: Units) -> tuple[list[int], list[int | None]]:
    """Each row's first and last period."""
    first = [max(1, period or 1) for period in _periods(table, c.AVAILABLE_FROM, units)]
    last = _periods(table, c.AVAILABLE_UNTIL, units)
    for index, (begin, end) in enumerate(zip(first, last, strict=True)):
        if end is not None and begin > max(1, end):
            place = table[c.AVAILABLE_UNTIL].place(index)
            message = "is before available_from, so the resource is never available"
            table.findings.warn(place, message, "Check the two.", "never")
    return first, last


def _periods(table: Table, column: Column, units: Units) -> list[int | None]:
    series, opens = table[column], column is c.AVAILABLE_FROM
    periods: list[int | None] = []
    for index, when in enumerate(series.read(partial(_when, series, units.in_zone_of(series)))):
        if when is None:
            periods.append(None)
            continue
        place, said = series.place(index), ""
        if isinstance(when, datetime):
            assert units.start is not None
            meanings = clock.minutes_after(units.start, when)
            if meanings[0] < 0 and clock.exists(when):
                meanings = meanings[-1:]
            if meanings[1:]:
                doubt = clock.doubt_about(when)
                message = f"{doubt}; to be safe the {'later' if opens else 'earlier'} is taken"
                table.findings.warn(place, message, clock.settle(when), "clock")
            when = Time(max(0, meanings[-1 if opens else 0]), "minutes")
            said = f"the time from the start to {series.texts[index]}"
        period = units.periods(when, column, place, table.findings, said)
        periods.append(period + 1 if opens and when.unit == "minutes" else period)
    return periods


def _when(series: Series, units: Units, text: str) -> Time | datetime | None:
    start, stated = units.clock_start, series.heading.unit
    if start and not any(stated):
        _refuse_if_either(start, text)
        if serial := clock.from_serial(start, text):
            return serial
    if (
        not clock.time_of_day(text)
        and (readings(text) or states_unit(text) or not any(map(str.isdigit, text)))
        and not clock.has_date(text)
    ):
        return units.time_in(series.table.numerals, text, stated)
    if start:
        return moment_from(start, text)
    if units.time is None:
        return None
    message = f"{shown(text)} is a clock time, and the bundle has no start to count it from"
    raise BadValueError(message, "Add start to the regulations, or write a length such as 90 min.")


def _refuse_if_either(start: datetime, text: str) -> None:
    if _DOTTED_TIME.fullmatch(text):
        remedy = "Write a clock time as 18:30, or a length of time as 90 min."
        raise BadValueError(f"{shown(text)} could be a number or a time", remedy)
    if (parts := _ON_THE_HOUR.fullmatch(text)) and (hour := int(parts[1])) > start.hour:
        remedy = f"Write {hour}:00, or {hour * 60} min."
        raise BadValueError(f"{shown(text)} could be a clock time or a length of time", remedy)


def moment_from(start: datetime, text: str) -> datetime:
    """A time with no date is later today, or has just passed, or is within half a day."""
    when = clock.time_of_day(text)
    if when is None:
        return clock.moment_near(start, text)
    today = clock.minutes_on_the_day(start, when)
    ahead = today % DAY_MINUTES
    if ahead >= DAY_MINUTES - _JUST_PASSED_MINUTES:
        return start + timedelta(minutes=ahead - DAY_MINUTES)
    if today >= 0 or ahead <= DAY_MINUTES / 2:
        return start + timedelta(minutes=ahead)
    message = f"{shown(text)} could be before the start at {start:%H:%M} or on the next day"
    dates = (f"{start + timedelta(days):%Y-%m-%d} {when:%H:%M}" for days in (0, 1))
    raise BadValueError(message, "Write {}, or {}.".format(*dates))
