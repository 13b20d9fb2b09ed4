"""Dates and times of day, and the time that really passes between them.

A time with no offset is on this computer's clock, which may change to or from summer time.
"""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone

from wrm_cli.bundle.formats.grid import Exact
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem.clock import after, is_repeated
from wrm_cli.quantities import BadValueError
from wrm_cli.quantities.notation import readings, states_unit

_TIME = re.compile(
    r"(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?\s?m\.?|h)?", re.IGNORECASE
)
_DATED = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4}),?[ T]+(.+)")
_YEARLESS = re.compile(r"\d\d?[-/]\d\d?(?= +\d\d?:)")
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
_YEAR_FIRST = re.compile(r"^(\d{4})[/.](\d\d)[/.](\d\d)")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_UNIVERSAL = re.compile(
    r"(?<![a-z])(?:utc|gmt|zulu|(?<=[(\[])z)(?![a-z]) ?"
    r"(?:([+\u2212-]) ?(1[0-4]|0?\d):?([0-5]\d)?)?",
    re.IGNORECASE,
)
_ZONE_NAME = re.compile(r"[(\[]([A-Z]{1,3}[SDE]T)[)\]]")
_YEARS = range(1900, 2200)
_DAY_ZERO = date(1899, 12, 30)
NEARBY = timedelta(days=10)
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
        raise BadValueError("not_a_moment", text=text)
    if near and len(meanings) > 1:
        meanings = {m for m in meanings if abs(m.date() - near.date()) <= NEARBY}
    if len(meanings) != 1:
        raise BadValueError("day_or_month_first", text=text)
    return meanings.pop()


def is_day_cell(text: str) -> bool:
    """A workbook stores a day as its midnight, and may only be hiding the time."""
    return isinstance(text, Exact) and bool(_DAY.fullmatch(text))


def has_date(text: str) -> bool:
    return bool(_YEARLESS.match(text) or _NAMED_MONTH.match(text) or _DATED.match(f"{text} 0"))


def moment_near(start: datetime, text: str) -> datetime:
    """A date and time, in the start's time zone unless it has its own. The year may be left out."""
    if day := _YEARLESS.match(text):
        year = (start + NEARBY).year if start.month == 12 and "12" not in day[0] else start.year
        text = f"{day[0]}/{year}{text[day.end() :]}"
    then = moment(text, start)
    picks_a_pass = is_repeated(then) or is_repeated(start)
    if then.tzinfo and not start.tzinfo and not picks_a_pass:
        raise BadValueError("zone_only_here", text=text)
    return then.replace(tzinfo=then.tzinfo or start.tzinfo)


def zone_in(title: str) -> timezone | None:
    """The zone of a heading such as Time (UTC) or Hora (GMT+2)."""
    if not (parts := _UNIVERSAL.search(title)):
        return None
    offset = timedelta(hours=int(parts[2] or 0), minutes=int(parts[3] or 0))
    return timezone(offset if parts[1] == "+" else -offset)


def foreign_zone_in(title: str, start: datetime) -> str | None:
    """A zone's name, such as PDT, unless it is this computer's and the start is on that clock."""
    if not (parts := _ZONE_NAME.search(title)):
        return None
    local = start.astimezone()
    is_own = parts[1] == local.tzname() and start.utcoffset() in (None, local.utcoffset())
    return None if is_own else parts[1]


def from_serial(start: datetime, text: str) -> datetime | None:
    """A spreadsheet's count of days, as a date that lost its format shows, if it is near."""
    days = min(readings(text).values(), default=0)
    if states_unit(text) or abs(days - (start.date() - _DAY_ZERO).days) > NEARBY.days:
        return None
    return datetime.combine(_DAY_ZERO, time(), start.tzinfo) + timedelta(0, round(days * 86400))


def minutes_after(start: datetime, then: datetime) -> list[float]:
    """One value, or two in order if the clocks skip or repeat that time."""
    seconds = {then.replace(fold=fold).timestamp() - start.timestamp() for fold in (0, 1)}
    return sorted(second / 60 for second in seconds)


def exists(then: datetime) -> bool:
    return then.replace(fold=0).timestamp() <= then.replace(fold=1).timestamp()


def doubt_about(then: datetime) -> Finding | None:
    """None unless the clocks skip or repeat that time."""
    if len(minutes_after(then, then)) == 1:
        return None
    return Finding("time_repeated" if exists(then) else "time_skipped", time=then)


def settle(then: datetime) -> Finding:
    """The remedy for such a time."""
    both = sorted(after(then.replace(fold=fold), 0) for fold in (0, 1))
    first, second = (moment.isoformat(" ", "minutes") for moment in both)
    return Finding("write_either", first=first, second=second)


def minutes_on_the_day(start: datetime, when: time) -> float:
    """By the clock face, from the start to this time on the same date."""
    return (datetime.combine(start.date(), when, start.tzinfo) - start) / timedelta(minutes=1)


def _meanings(text: str) -> list[datetime]:
    text = f"{text} 00:00" if is_day_cell(text) else text
    if (named := _NAMED_MONTH.match(text)) and (month := _MONTHS.get(named[2].lower())):
        text = f"{named[3]}-{month}-{named[1]}{text[named.end() :]}"
    text = _YEAR_FIRST.sub(r"\1-\2-\3", text)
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
