"""Dates and times of day."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from wrm_cli.bundle.findings import BadValueError
from wrm_cli.bundle.names import shown

_FORM = "Write it as 2026-08-14 15:20."
_TIME = re.compile(r"(\d\d?)[:h](\d\d)(?::(\d\d))?\s*(?:([ap])\.?\s?m\.?|h)?", re.IGNORECASE)
_DATED = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4}),?[ T]+(.+)")
_NAMED_MONTH = re.compile(r"(\d\d?)[-/ ](?:de )?([a-z]{3})[a-z]*\.?[-/ ](?:de )?(\d{4})", re.I)
_MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "ene feb mar abr may jun jul ago sep oct nov dic",
    )
    for number, name in enumerate(names.split(), 1)
}
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:")
_YEARS = range(1900, 2200)
_NEARBY = timedelta(days=10)
"""Swapping day and month moves a date by at least 27 days, so one reading at most is this near."""


def time_of_day(text: str) -> time | None:
    """15:20, 15h20 or 3:20 pm. None for anything else."""
    if not (parts := _TIME.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in parts.groups()[:3])
    if parts[4] and hour <= 12:
        hour = hour % 12 + 12 * (parts[4].lower() == "p")
    if (hour, minute, second) == (24, 0, 0):
        return time()
    return time(hour, minute, second) if hour < 24 and minute < 60 and second < 60 else None


def moment(text: str, near: datetime | None = None) -> datetime:
    """A date with a time. 01/02/2026 is read only if one of its meanings is close to `near`."""
    meanings = {meaning for meaning in _meanings(text) if meaning.year in _YEARS}
    if not meanings:
        raise BadValueError(f"{shown(text)} is not a date and time", _FORM)
    if near and len(meanings) > 1:
        meanings = {m for m in meanings if abs(m.date() - near.date()) <= _NEARBY}
    if len(meanings) != 1:
        raise BadValueError(f"{shown(text)} could have the day or the month first", _FORM)
    return meanings.pop()


def minutes_after(start: datetime, text: str) -> float:
    """From the start to a date and time. One with no time zone is in the start's."""
    then = moment(text, start)
    if then.tzinfo and not start.tzinfo:
        message = f"{shown(text)} has a time zone, but the bundle's start has none"
        raise BadValueError(message, "Give both a time zone, or neither.")
    return (then.replace(tzinfo=then.tzinfo or start.tzinfo) - start) / timedelta(minutes=1)


def minutes_on_the_day(start: datetime, when: time) -> float:
    """From the start to this time on the same date: negative if that is earlier."""
    return (datetime.combine(start.date(), when, start.tzinfo) - start) / timedelta(minutes=1)


def _meanings(text: str) -> list[datetime]:
    if (named := _NAMED_MONTH.match(text)) and (month := _MONTHS.get(named[2].lower())):
        text = f"{named[3]}-{month}-{named[1]}{text[named.end() :]}"
    if _ISO.match(text):
        with suppress(ValueError):
            return [datetime.fromisoformat(text)]
    parts = _DATED.fullmatch(text)
    when = time_of_day(parts[4]) if parts else None
    if not parts or when is None:
        return []
    first, second, third = map(int, parts.groups()[:3])
    orders = [(first, second, third), (third, second, first), (third, first, second)]
    meanings = []
    for order in orders:
        with suppress(ValueError, OverflowError):
            midnight_after = timedelta(days=parts[4].startswith("24"))
            meanings.append(datetime.combine(date(*order), when) + midnight_after)
    return meanings
