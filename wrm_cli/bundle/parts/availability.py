"""From when and until when a resource may be on duty: a period, minutes, or a clock time."""

import re
from datetime import datetime
from functools import partial
from typing import NamedTuple

from wrm_cli.bundle.findings import BadValueError
from wrm_cli.bundle.names import shown
from wrm_cli.bundle.parts.units import DAY_MINUTES, Units
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.numerals import Numerals, readings
from wrm_cli.bundle.tables.table import Table

_JUST_PASSED_MINUTES = 120
_DOTTED_TIME = re.compile(r"[012]?\d[.,][0-5]\d")


class _When(NamedTuple):
    value: float
    by_clock: bool
    """Then the value is in minutes from the start; otherwise in the bundle's unit."""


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
    series, findings = table[column], table.findings
    periods: list[int | None] = []
    for index, when in enumerate(series.read(partial(_when, table.numerals, units))):
        if when is None:
            periods.append(None)
            continue
        place = series.place(index)
        if when.by_clock:
            said = f"the time from the start to {series.texts[index]}"
            period = units.rounded(max(0, when.value), said, column, place, findings)
        else:
            period = units.periods(when.value, column, place, findings)
        elapsed = when.by_clock or units.time == "minutes"
        periods.append(period + 1 if elapsed and column is c.AVAILABLE_FROM else period)
    return periods


def _when(numerals: Numerals, units: Units, text: str) -> _When | None:
    if units.start and _DOTTED_TIME.fullmatch(text):
        raise BadValueError(f"{shown(text)} could be a number or a time", "Write a time as 18:30.")
    if readings(text) or not any(map(str.isdigit, text)):
        return _When(numerals.amount(text), by_clock=False)
    if units.start:
        return _When(_minutes_from(units.start, text), by_clock=True)
    if units.time is None:
        return None
    message = f"{shown(text)} is not a number, and the bundle has no start to count a time from"
    raise BadValueError(message, f"Add start to the regulations, or give it in {units.time}.")


def _minutes_from(start: datetime, text: str) -> float:
    """A time with no date is later today, or has just passed, or is within half a day."""
    when = clock.time_of_day(text)
    if when is None:
        return clock.minutes_after(start, text)
    today = clock.minutes_on_the_day(start, when)
    ahead = today % DAY_MINUTES
    if ahead >= DAY_MINUTES - _JUST_PASSED_MINUTES:
        return ahead - DAY_MINUTES
    if today >= 0 or ahead <= DAY_MINUTES / 2:
        return ahead
    message = f"{shown(text)} could be before the start at {start:%H:%M} or on the next day"
    raise BadValueError(message, f"Give the date too, as in {start:%Y-%m-%d} {when:%H:%M}.")
