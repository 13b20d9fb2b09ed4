"""The values that only the operational rules and the safety margin have, each from its text."""

import re

from wrm_cli.bundle import limits
from wrm_cli.bundle.names import key
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.domain.problem import Hours, Rules
from wrm_cli.quantities import BadValueError, Unit, measure
from wrm_cli.quantities.notation import states_unit

_RULES = {
    **dict.fromkeys(("paper", "articulo"), Rules.PAPER),
    **dict.fromkeys(
        ("operational", "operativa", "operativas", "operacional", "operacionales"),
        Rules.OPERATIONAL,
    ),
}
_DAYLIGHT = ("daylight", "sunrisesunset", "diurno", "dedia", "luzdiurna", "luzdeldia", "ortoocaso")
_UNTIL = re.compile(r"\s*[-\u2013\u2014]\s*|\s+(?:to|a)\s+(?=\d)")
_SHORT_TIME = re.compile(r"^(\d\d?)(?:\.?(\d\d))??( ?(?:h|[ap]\.?m\.?|))$", re.IGNORECASE)
"""7, 7h, 7am, 0730 or 7.30."""
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?(?:e[-+]?\d+)?)"
_MINUTES = "['\u2032\u2019\u00b4]"
"""A word processor curls it, and a Spanish keyboard offers the acute accent."""
_SECONDS = f'(?:["\u2033\u201d]|{_MINUTES}{{2}})'
_DEGREES = re.compile(
    rf"([-+\u2212]?){_NUMBER} ?(?:[°º] ?(?:{_NUMBER} ?{_MINUTES} ?(?:{_NUMBER} ?{_SECONDS})?)?)?"
    r" ?([a-z]?)"
)


def rules(text: str) -> Rules:
    if key(text) not in _RULES:
        raise BadValueError("unknown_rules", text=text)
    return _RULES[key(text)]


def hours(text: str) -> Hours:
    if key(text) in _DAYLIGHT:
        return "daylight"
    ends = _UNTIL.split(text)
    clocked = (_SHORT_TIME.sub(lambda m: f"{m[1]}:{m[2] or '00'}{m[3]}", end) for end in ends)
    times = [time for end in clocked if (time := clock.time_of_day(end)) and not time.second]
    if len(times) != 2 or len(ends) != 2:
        raise BadValueError("not_hours", text=text)
    opens, closes = (time.hour * 60 + time.minute for time in times)
    if 0 < closes < opens <= 720 and ":" not in text:
        raise BadValueError("hours_ambiguous", text=text)
    return opens, 1440 if ends[1].startswith("24") and not closes else closes


def lookahead(numerals: Numerals, text: str) -> float:
    value = measure(text, Unit("h"), Unit("h"), numerals.amount)
    if value > limits.LOOKAHEAD_HOURS:
        raise BadValueError("lookahead_too_long", value=value, limit=limits.LOOKAHEAD_HOURS)
    return value


def sorties(numerals: Numerals, text: str) -> int:
    if not (limit := int(numerals.whole(text))):
        raise BadValueError("no_sorties_allowed")
    return limit


def margin(numerals: Numerals, text: str) -> float:
    value = numerals.share(text, Unit())
    if value >= 1 and not states_unit(text):
        meant = (value - 1) * 100 if 1 < value < 2 else value
        raise BadValueError("margin_ambiguous", text=text, meant=meant, percent=value * 100)
    return value


def latitude(text: str) -> float:
    return _degrees(text, 90, "n", "s", "42.88 or 42.88 N")


def longitude(text: str) -> float:
    return _degrees(text, 180, "e", "wo", "-8.54 or 8.54 W")


def _degrees(text: str, most: int, positive: str, negative: str, example: str) -> float:
    """No place is at a thousand degrees, so either mark is a decimal one."""
    parts = _DEGREES.fullmatch(text.lower())
    if not parts or parts[5] not in positive + negative or (parts[1] and parts[5]):
        raise BadValueError("not_a_position", text=text, example=example)
    whole, minutes, seconds = (float((n or "0").replace(",", ".")) for n in parts.groups()[1:4])
    value = whole + minutes / 60 + seconds / 3600
    if value > most or max(minutes, seconds) >= 60:
        raise BadValueError("position_out_of_range", text=text, most=most, example=example)
    return -value if parts[1] not in "+" or parts[5] not in positive else value
