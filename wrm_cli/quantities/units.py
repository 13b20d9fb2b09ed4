"""The units that wrm knows, in their usual spellings, and exact conversion between them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from wrm_cli.domain.errors import Finding

PERIOD = "period"
"""A time whose size depends on the bundle."""


class BadValueError(ValueError):
    """A value cannot be read. Whoever catches this knows where the value is."""

    def __init__(self, code: str, **fields: Any) -> None:
        self.code, self.fields, self.finding = code, fields, Finding(code, **fields)
        super().__init__(code)

    def __str__(self) -> str:
        return str(self.finding)


class Unit(NamedTuple):
    """km/h is `of` km `per` h. Either may be left out, as in "480 €" for a cost per hour."""

    of: str = ""
    per: str = ""

    def completed(self, usual: "Unit") -> "Unit":
        return Unit(self.of or usual.of, self.per or usual.per)

    def __str__(self) -> str:
        return f"{self.of}/{self.per}" if self.per else self.of


def _sizes(spellings: dict[str, str]) -> dict[str, Fraction]:
    return {word: Fraction(size) for words, size in spellings.items() for word in words.split()}


_LENGTHS = _sizes(
    {
        "m mt mts metre metres meter meters metro metros": "1",
        "km kms kilometre kilometres kilometer kilometers kilometro kilometros": "1000",
        "ft foot feet pie pies": "0.3048",
        "yd yds yard yards": "0.9144",
        "ch chs chain chains cadena cadenas": "20.1168",
        "mi mile miles milla millas": "1609.344",
        "nmi": "1852",
    }
)
_AREAS = {f"{word}2": size**2 for word, size in _LENGTHS.items()} | _sizes(
    {"ha has hectare hectares hectarea hectareas": "10000", "ac acre acres": "4046.8564224"}
)
_TIMES = _sizes(
    {
        "s sec secs second seconds seg segundo segundos": "1/60",
        "min mins minute minutes minuto minutos m mn '": "1",
        "h hr hrs hs hour hours hora horas": "60",
        "d day days dia dias": "1440",
    }
)
_SHARES = {"": Fraction(1)} | _sizes({"% percent pct": "1/100"})
_MEASURES = (("not_a_length", _LENGTHS), ("not_an_area", _AREAS), ("not_a_time", _TIMES))
"""Length comes first: m is minutes only where a time is wanted."""
_DOLLARS = ("usd", "cad", "aud", "nzd", "mxn", "clp", "ars", "cop")
_CURRENCIES = {code: code for code in (*_DOLLARS, "eur", "gbp", "chf", "brl", "zar", "$")} | {
    **dict.fromkeys(("€", "euro", "euros"), "eur"),
    **dict.fromkeys(("dollar", "dollars", "dolar", "dolares"), "$"),
    **{"£": "gbp", "us$": "usd", "c$": "cad", "a$": "aud", "r$": "brl"},
}
_MULTIPLES = {"": 1, "k": 1000, "m": 10**6}
_SHORTHAND = {
    **dict.fromkeys(("kmh", "kph", "kmph"), Unit("km", "h")),
    **dict.fromkeys(("kt", "kts", "kn", "knot", "knots", "nudos"), Unit("nmi", "h")),
    "mph": Unit("mi", "h"),
    "cph": Unit("ch", "h"),
}
_REWRITES = (
    (r"^(?:in|en) |[.^]", ""),
    (r"\b(?:sq|square) ?(\w+)", r"\g<1>2"),
    (r"(\w+) cuadrad[oa]s?", r"\g<1>2"),
    (r"^(?:per cent|por ciento)$", "%"),
    (r"\bperiodo?s?\b", PERIOD),
    (r"(?:^| )(?:per|por|an?) ", "/"),
    (r"^(\S+)[ ·](\w+)[-\u2212]1$", r"\1/\2"),
    (r"^([^ /]+) ([^ /]+)$", r"\1/\2"),
)


@lru_cache(maxsize=1024)
def unit_in(text: str) -> Unit:
    """The unit that this text spells, whether or not it is a known one."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = " ".join("".join(letters).casefold().replace("_", " ").split())
    for pattern, replacement in _REWRITES if text else ():
        text = re.sub(pattern, replacement, text)
    of, _, per = text.partition("/")
    return _SHORTHAND.get(text) or Unit(of.strip(), per.strip())


def is_known(unit: Unit) -> bool:
    tables = (_SHARES, _LENGTHS, _AREAS, _TIMES, (PERIOD,))
    return all(is_money(word) or any(word in table for table in tables) for word in unit)


def is_time(unit: Unit) -> bool:
    return not unit.per and (unit.of == PERIOD or unit.of in _TIMES.keys() - _LENGTHS.keys())


def is_length(word: str) -> bool:
    return word in _LENGTHS


def is_money(word: str) -> bool:
    return _money(word) is not None


def currency_in(word: str) -> str | None:
    """Its code: k€ is eur."""
    money = _money(word)
    return money[0] if money else None


def minutes_in(word: str) -> Fraction | None:
    return _TIMES.get(word)


def convert(value: float, unit: Unit, wanted: Unit, period_minutes: float | None = None) -> float:
    """By exact arithmetic on the digits, so that 2.7 an hour is 0.45 in ten minutes."""
    factor = 1 if unit == wanted else _factor(unit, wanted, period_minutes)
    return value if factor == 1 else float(Fraction(str(value)) * factor)


@lru_cache(maxsize=256)
def _factor(unit: Unit, wanted: Unit, period_minutes: float | None) -> Fraction:
    if unit.per and not wanted.per:
        if not is_known(unit) or is_money(unit.per):
            raise BadValueError("unknown_unit")
        raise BadValueError("unit_is_rate", per=unit.per)
    of, per = (_ratio(a, b, period_minutes) for a, b in zip(unit, wanted, strict=True))
    return of / per


def _ratio(word: str, wanted: str, period_minutes: float | None) -> Fraction:
    if word == wanted:
        return Fraction(1)
    if wanted in _SHARES:
        if word not in _SHARES:
            raise BadValueError("takes_no_unit", unit=word)
        return _SHARES[word] / _SHARES[wanted]
    for code, sizes in _MEASURES:
        if sizes is _TIMES and period_minutes:
            sizes = sizes | {PERIOD: Fraction(str(period_minutes))}
        if wanted in sizes:
            if word not in sizes:
                raise BadValueError(code, unit=word)
            return sizes[word] / sizes[wanted]
    return _between_currencies(word, wanted)


def _between_currencies(word: str, wanted: str) -> Fraction:
    given, ours = _money(word), _money(wanted)
    if given is None:
        raise BadValueError("not_money", unit=word, wanted=wanted.upper())
    codes = {given[0], ours[0] if ours else wanted}
    if ours is None or not (len(codes) == 1 or ("$" in codes and codes & set(_DOLLARS))):
        raise BadValueError("other_currency", given=given[0].upper(), wanted=wanted.upper())
    return Fraction(given[1], ours[1])


def _money(word: str) -> tuple[str, int] | None:
    """The currency, and how many of it: k€ is a thousand."""
    for prefix, size in _MULTIPLES.items():
        if word.startswith(prefix) and (code := _CURRENCIES.get(word[len(prefix) :])):
            return code, size
    return None
