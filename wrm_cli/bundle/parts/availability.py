"""From when and until when a resource may be on duty: a period, a time, or a clock time."""

import re
from datetime import datetime, timedelta
from functools import partial

from wrm_cli.bundle.parts.units import DAY_MINUTES, Time, Units
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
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
            table.findings.warn(place, "never_available", once=True)
    return first, last


def _periods(table: Table, column: Column, units: Units) -> list[int | None]:
    series, opens = table[column], column is c.AVAILABLE_FROM
    periods: list[int | None] = []
    for index, when in enumerate(series.read(partial(_when, series, units.in_zone_of(series)))):
        if when is None:
            periods.append(None)
            continue
        place, said = series.place(index), None
        if isinstance(when, datetime):
            assert units.start is not None
            meanings = clock.minutes_after(units.start, when)
            if meanings[0] < 0 and clock.exists(when):
                meanings = meanings[-1:]
            if meanings[1:]:
                doubt = clock.doubt_about(when)
                table.findings.warn(
                    place,
                    "safely_later" if opens else "safely_earlier",
                    once=True,
                    doubt=doubt,
                    remedy=clock.settle(when),
                )
            when = Time(max(0, meanings[-1 if opens else 0]), "minutes")
            said = Finding("time_until", text=series.texts[index])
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
    raise BadValueError("clock_time_without_start", text=text)


def _refuse_if_either(start: datetime, text: str) -> None:
    if _DOTTED_TIME.fullmatch(text):
        raise BadValueError("number_or_time", text=text)
    if (parts := _ON_THE_HOUR.fullmatch(text)) and (hour := int(parts[1])) > start.hour:
        raise BadValueError("hour_or_length", text=text, hour=hour, minutes=hour * 60)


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
    dates = [f"{start + timedelta(days):%Y-%m-%d} {when:%H:%M}" for days in (0, 1)]
    raise BadValueError(
        "today_or_tomorrow", text=text, start=start, today=dates[0], tomorrow=dates[1]
    )
