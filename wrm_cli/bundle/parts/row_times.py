"""The time columns of a fire table, as minutes that really pass after the start."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from itertools import accumulate, pairwise

from wrm_cli.bundle.parts.units import DAY_MINUTES, Units
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.quantities import BadValueError, Unit, measure
from wrm_cli.quantities.notation import readings, split, states_unit
from wrm_cli.quantities.units import minutes_in

Minutes = list[float | None]
_MINUTES = Unit("min")
_DECIMALS = re.compile(r"\d*[.,](\d{2,15})")


def row_times(table: Table, units: Units) -> tuple[Series, Minutes]:
    """From clock times if the bundle has a start, and otherwise from elapsed time."""
    elapsed, series = table[c.ELAPSED], table[c.CLOCK]
    if c.CLOCK in table or c.ELAPSED not in table:
        times = series if c.CLOCK in table else table[c.HOUR]
        units = units.in_zone_of(table[c.DATE]).in_zone_of(times)
    if c.CLOCK not in table and c.ELAPSED not in table:
        if c.HOUR in table:
            return _by_hour(table[c.HOUR], units)
        return table[c.DATE], _by_clock(table[c.DATE], units)
    if c.ELAPSED in table:
        if units.clock_start and c.OUTLINE in table and _is_far(table, units.clock_start):
            table.findings.warn(table.place._replace(row=None), "shapes_of_another_day")
            return elapsed, _elapsed(elapsed, units)
        if units.clock_start and c.CLOCK in table and not _is_elapsed(series):
            return series, _by_both(series, elapsed, units.clock_start, units)
        if units.clock_start and c.HOUR in table and _has_month_and_day(table):
            series = _hours_as_clock(table[c.HOUR])
            return series, _by_both(series, elapsed, units.clock_start, units)
        return elapsed, _elapsed(elapsed, units)
    if _is_elapsed(series):
        return series, _elapsed(series, units)
    return series, _by_clock(series, units)


def step_between(table: Table, first: int, second: int) -> float | None:
    """The minutes from one row to another, where a time column plainly tells."""
    series = table[c.ELAPSED if c.ELAPSED in table else c.CLOCK]
    texts = series.texts[first], series.texts[second]
    if minutes_in(series.heading.unit.of) == 1 and all(map(readings, texts)):
        return min(readings(texts[1]).values()) - min(readings(texts[0]).values())
    early, late = (clock.time_of_day(re.split("[ T]", text)[-1]) for text in texts)
    if early is None or late is None:
        return None
    return clock.minutes_on_the_day(datetime.combine(datetime.min, early), late) % DAY_MINUTES


def _is_far(table: Table, start: datetime) -> bool:
    """Whether no row is dated near the start: a simulator may be run on another day's weather."""
    series = table[c.CLOCK] if c.CLOCK in table else table[c.HOUR]
    with suppress(BadValueError):
        moments = _moments(series, start)
        return all(abs(moment.date() - start.date()) > clock.NEARBY for moment in moments)
    return False


def _is_elapsed(series: Series) -> bool:
    """Whether a column called time counts from the start, as "Time (s)" and "90 min" do."""
    if any(map(clock.has_date, series.texts[:1])):
        return False
    lengths = (states_unit(text) and not clock.time_of_day(text) for text in series.texts)
    in_hours = minutes_in(series.heading.unit.of) == 60
    if in_hours and all(map(clock.time_of_day, series.texts)):
        return series.texts[0].startswith(("0:", "00:"))
    return minutes_in(series.heading.unit.of) is not None or any(lengths)


def _by_hour(series: Series, units: Units) -> tuple[Series, Minutes]:
    """Hours since the start, unless they are dated, HHMM, or begin at about the start's hour."""
    table, start = series.table, units.clock_start
    dated = clock.has_date(series.texts[0]) or bool(start and _has_month_and_day(table))
    if _is_hhmm(series) and start and not (dated or c.DATE in table):
        table.findings.warn(series.place(), "read_as_times_of_day")
    if dated or _is_hhmm(series):
        return series, _by_clock(_hours_as_clock(series), units)
    minutes = _elapsed(series, units)
    first, second = ([value for value in minutes if value is not None] + [0, 0])[:2]
    by_day = start and abs(first - start.hour * 60 - start.minute) < first / 2
    if not by_day or first <= second - first:
        return series, minutes
    if c.DATE not in table and all(map(readings, series.texts)):
        table.findings.error(series.place(), "midnight_or_start")
        return series, [None]
    return series, _by_clock(_hours_as_clock(series), units)


def _hours_as_clock(series: Series) -> Series:
    texts = _whole(series)
    if _is_hhmm(series):
        texts = [f"{text[:-2]:0>2}:{text[-2:]:0>2}" for text in texts]
    else:
        texts = [f"{text}:00" if text.isdigit() else text for text in texts]
    return Series(series.table, series.heading, series.title, texts)


def _is_hhmm(series: Series) -> bool:
    """Whether hours are written as FARSITE does, with 100 for 01:00 and 1330 for 13:30."""
    texts = _whole(series)
    valid = all(re.fullmatch(r"([01]?\d|2[0-3])?[0-5]\d|\d|2400", text) for text in texts)
    return valid and any(len(text) > 2 for text in texts)


def _whole(series: Series) -> list[str]:
    """Its cells, with 100 for the 100.0 that a GIS or pandas writes."""
    return [re.sub(r"^(\d{1,4})[.,]0+$", r"\1", text) for text in series.texts]


def _has_month_and_day(table: Table) -> bool:
    return all(
        re.fullmatch(r"\d\d?", text) for text in _whole(table[c.MONTH]) + _whole(table[c.DAY])
    )


def _elapsed(series: Series, units: Units) -> Minutes:
    if not any(series.heading.unit) and not all(map(states_unit, series.texts)):
        series.table.findings.warn(series.place(), "read_as_minutes")
    return series.read(partial(_length_of_time, series, units), Finding("give_time"))


def _length_of_time(series: Series, units: Units, text: str) -> float:
    assumed = series.heading.unit.completed(_MINUTES)
    period = units.period_minutes
    minutes = measure(text, _MINUTES, assumed, series.table.numerals.signed, period)
    digits, unit = split(text)
    size, decimals = minutes_in(unit.completed(assumed).of), _DECIMALS.fullmatch(digits)
    if size is None or size < 60 or decimals is None:
        return minutes
    # 0.33 h is 20 minutes, as nearly as two decimals can say it.
    end = round(minutes / period) * period
    return end if abs(end - minutes) < min(0.5, size / 2 / 10 ** len(decimals[1])) else minutes


def _by_both(series: Series, elapsed: Series, start: datetime, units: Units) -> Minutes:
    """The clock places the forecast. Its elapsed time spaces the rows across a change of summer
    time, which simulators often ignore."""
    first = _with_dates(series, start)[0]
    if not (clock.has_date(first) or clock.time_of_day(first) or clock.from_serial(start, first)):
        series.table.findings.warn(series.place(), "no_clock_times", title=elapsed.title)
        return _elapsed(elapsed, units)
    with suppress(BadValueError):
        moments = _moments(series, start)
        since = [_length_of_time(elapsed, units, text) for text in elapsed.texts]
        meanings = [clock.minutes_after(start, moment) for moment in moments]
        minutes = [meanings[0][0] + value - since[0] for value in since]
        errors = [abs(a - b[0]) for a, b in zip(minutes, meanings, strict=True)]
        if max(errors) > 1 and all(error < 1 or abs(error - 60) < 1 for error in errors):
            return list(minutes)
    return _by_clock(series, units)


def _by_clock(series: Series, units: Units) -> Minutes:
    findings, start = series.table.findings, units.clock_start
    dated = Series(series.table, series.heading, series.title, _with_dates(series, start))
    if all(map(readings, dated.texts)) and not (start and clock.from_serial(start, dated.texts[0])):
        findings.error(series.place(), "times_without_unit")
        return [None]
    if start is None:
        if units.time:
            findings.error(series.place(), "clock_times_without_start")
        return [None]
    if None in dated.read(partial(_moment, start, dated.texts[0]), Finding("give_time")):
        return [None]
    moments = _moments(series, start)
    goes_back = any(a.timestamp() >= b.timestamp() for a, b in pairwise(moments))
    minutes: list[float] = []
    for index, moment in enumerate(moments):
        if not clock.exists(moment):
            findings.error(
                series.place(index), "time_skipped", time=moment, remedy=Finding("give_elapsed")
            )
            return [None]
        # A time that occurs twice is the first of the two that follows the row before.
        # With no such row, a table that passes the hour only once lies near the start.
        meanings = clock.minutes_after(start, moment)
        first = meanings[0] if goes_back else min(meanings, key=abs)
        minutes.append(next((m for m in meanings if minutes and m > minutes[-1]), first))
    return list(minutes)


def _year_near(start: datetime | None, month: int) -> int:
    return start.year + round((start.month - month) / 12) if start else datetime.min.year


def _with_dates(series: Series, start: datetime | None) -> list[str]:
    """Beside a date, 1520 is a time of day too."""
    table = series.table
    if series.heading.column is c.DATE or not (c.DATE in table or _has_month_and_day(table)):
        return series.texts
    days = [day.removesuffix(" 00:00:00") for day in table[c.DATE].texts]
    if c.DATE not in table:
        dates = zip(_whole(table[c.MONTH]), _whole(table[c.DAY]), strict=True)
        days = [f"{_year_near(start, int(month))}-{month}-{day}" for month, day in dates]
    times = (re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", text) for text in series.texts)
    return [
        time if clock.has_date(time) or not clock.time_of_day(time) else f"{day} {time}".strip()
        for day, time in zip(days, times, strict=True)
    ]


def _moments(series: Series, start: datetime) -> list[datetime]:
    texts = _with_dates(series, start)
    moments = [_moment(start, texts[0], text) for text in texts]
    if not clock.time_of_day(texts[0]):
        return moments
    on_the_day = [(moment - start) / timedelta(minutes=1) for moment in moments]
    return [start + timedelta(minutes=minutes) for minutes in _across_midnight(on_the_day)]


def _moment(start: datetime, first: str, text: str) -> datetime:
    """Every row has a date if the first has."""
    if serial := clock.from_serial(start, text):
        return serial
    if not clock.time_of_day(first):
        return clock.moment_near(start, text if ":" in text or " " in text else f"{text} 00:00")
    if (when := clock.time_of_day(text)) is None:
        raise BadValueError("not_a_time_of_day", text=text)
    return datetime.combine(start.date(), when, start.tzinfo)


def _across_midnight(minutes: list[float]) -> list[float]:
    """Times with no date: rows in order run on through the days; others lie near the start."""
    half = DAY_MINUTES / 2
    nearest = [(value + half) % DAY_MINUTES - half for value in minutes]
    # Clocks go back by an hour at most.
    steps = [(later - earlier + 60) % DAY_MINUTES - 60 for earlier, later in pairwise(minutes)]
    if all(step < half for step in steps):
        return list(accumulate(steps, initial=nearest[0]))
    return nearest
