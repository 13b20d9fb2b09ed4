"""The times that one field, or a name, gives to some shapes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Literal

from wrm_cli.bundle.shapes import Clock
from wrm_cli.bundle.tables import clock
from wrm_cli.domain.errors import Finding
from wrm_cli.quantities import BadValueError, parse_quantity

_LEAP_YEAR = 2000
_HOURS = r"(?:[-_ T]?(\d\d)[-_:h]?(\d\d)(?:[-_:]?(\d\d))?(Z)?)?(?!\d)"
_YEAR_FIRST = re.compile(rf"(?<!\d)((?:19|20)\d\d)[-_./]?(\d\d)[-_./]?(\d\d){_HOURS}")
_YEAR_LAST = re.compile(rf"(?<!\d)(\d\d)[-_./]?(\d\d)[-_./]?((?:19|20)\d\d){_HOURS}")
_SHORT_DATE = re.compile(r"(\d\d?)[-./](\d\d?)[-./](\d{4})(,? .+)?")
_NUMBER = r"(?<![\d.,])\d+(?:[.,]\d+)?"
_LENGTH = re.compile(
    rf"{_NUMBER}[ _]?(?:h[ _]?(\d\d)(?:m|min)?|min(?:ute|uto)?s?|h(?:r|our|ora)?s?|s)(?![a-z\d])",
    re.IGNORECASE,
)
_LONGEST_DOUBTFUL = timedelta(days=27)
"""Swapping day and month moves a date by at least this."""


def clocks(texts: Sequence[str], in_names: bool) -> list[Clock] | Finding | None:
    """None unless every text gives a date or a time of day. A finding says what is in doubt."""
    if all(times := [clock.time_of_day(text) for text in texts]):
        day = date(_LEAP_YEAR, 1, 1)
        moments = [datetime.combine(day, time) for time in times if time]
        return [Clock(moment, "time of day") for moment in _across_midnight(moments)]
    readings = [_readings(text, in_names) for text in texts]
    ways = [
        [each[order] for each in readings]
        for order in ("year", "day", "month")
        if all(order in each for each in readings)
    ]
    if not ways:
        return None
    if len({each.moment.tzinfo is None for each in ways[0]}) > 1:
        return Finding("some_times_zoned")
    brief = [way for way in ways if max(way)[0] - min(way)[0] < _LONGEST_DOUBTFUL] or ways
    if brief[1:] and brief[0] != brief[1] and len(set(texts)) > 1:
        return Finding("dates_in_doubt", text=texts[0])
    return brief[0]


def yearless(month: str, day: str, hour: str) -> Clock:
    """As FARSITE gives it, with 1330 for 13:30. Raises ValueError for anything else."""
    hours, minutes = divmod(int(hour), 100)
    since = timedelta(hours=hours, minutes=minutes)
    return Clock(datetime(_LEAP_YEAR, int(month), int(day)) + since, "yearless")


def minutes(texts: Sequence[str], unit: str, in_names: bool) -> list[float] | None:
    """Lengths of time. `unit` is that of a bare number; with none, each must state its own."""
    values = []
    for text in texts:
        if found := (_LENGTH.search if in_names else _LENGTH.fullmatch)(text):
            text = found[0].replace("_", " ")
            text = f"{text.lower().partition('h')[0].strip()}:{found[1]}" if found[1] else text
        elif unit and in_names:
            text = "".join(re.findall(_NUMBER, text)[-1:])
        elif not unit:
            return None
        try:
            values.append(_minutes_in(text.replace(",", "."), unit or "min"))
        except BadValueError:
            return None
    return values


def _minutes_in(text: str, unit: str) -> float:
    return round(parse_quantity(text, unit) * parse_quantity(f"1 {unit}", "min"), 4)


def _readings(text: str, in_names: bool) -> dict[str, Clock]:
    """By what comes first in the date."""
    if re.fullmatch(r"[1-3]\d{9}(\d00|000)?", text) and not in_names:  # Unix time, as ArcGIS has.
        return {"year": Clock(datetime.fromtimestamp(int(text[:10]), UTC))}
    if found := dict(_written(text, in_names)):
        return found
    spellings = {"year": text}
    if parts := _SHORT_DATE.fullmatch(text):
        first, second, year, rest = parts.groups()
        spellings = {"day": f"{year}-{second}-{first}", "month": f"{year}-{first}-{second}"}
        spellings = {order: day + (rest or " 00:00") for order, day in spellings.items()}
    for order, spelling in spellings.items():
        with suppress(BadValueError):
            tells: Literal["day", "moment"] = "day" if parts and not parts[4] else "moment"
            found[order] = Clock(clock.moment(spelling), tells)
    return found


def _written(text: str, in_names: bool) -> Iterator[tuple[str, Clock]]:
    for order, pattern, (y, m, d) in (
        ("year", _YEAR_FIRST, (1, 2, 3)),
        ("day", _YEAR_LAST, (3, 2, 1)),
        ("month", _YEAR_LAST, (3, 1, 2)),
    ):
        if parts := (pattern.search if in_names else pattern.fullmatch)(text):
            year, month, day, hour, minute, second = (
                int(parts[n] or 0) for n in (y, m, d, 4, 5, 6)
            )
            with suppress(ValueError):
                zone = UTC if parts[7] else None
                moment = datetime(year, month, day, hour, minute, second, tzinfo=zone)
                yield order, Clock(moment, "moment" if parts[4] else "day")


def _across_midnight(moments: list[datetime]) -> list[datetime]:
    """The fire began after the longest stretch of the day that has no shape."""
    day, ordered = timedelta(days=1), sorted(set(moments))
    first = max(range(len(ordered)), key=lambda n: (ordered[n] - ordered[n - 1]) % day)
    return [moment + day * (moment < ordered[first]) for moment in moments]
