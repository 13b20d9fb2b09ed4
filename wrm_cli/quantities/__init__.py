"""Text such as "2 h", "1.200 €" or "2.7 km/h" as a number in a wanted unit.

Tables, settings and flags all go through `measure`. `notation` tells the number from its unit, and
`units` knows the spellings and sizes.
"""

import math
from collections.abc import Callable

from wrm_cli.quantities.notation import duration, in_doubt, readings, split, unreadable
from wrm_cli.quantities.units import BadValueError, Unit, convert, is_length, is_time, unit_in

__all__ = ["BadValueError", "Unit", "measure", "parse_quantity"]


def parse_quantity(text: str, unit: str) -> float:
    """The value of `text` in `unit`, which a bare number is taken to be in.

    `unit` is any spelling, such as "h", "ha", "m/min" or "EUR/ha". The empty unit is a plain
    number, which may be written as a percentage. Raises BadValueError; the range is not judged.
    """
    text, wanted = text.strip(), unit_in(unit)
    stated = split(text)[1]
    if is_length(wanted.of) and wanted.per and is_length(stated.of) and not stated.per:
        raise BadValueError("length_not_speed", text=text, unit=stated.of)
    return measure(text, wanted, wanted)


def _number(text: str) -> float:
    """With no other numbers to go by, a point is a decimal point."""
    values = readings(split(text)[0])
    if not values or math.inf in map(abs, values.values()):
        raise unreadable(text)
    if len(set(values.values())) > 1 and "," in text:
        raise in_doubt(text)
    return values.get(".", values.get(",", 0))


def measure(
    text: str,
    wanted: Unit,
    assumed: Unit,
    number: Callable[[str], float] = _number,
    period_minutes: float | None = None,
) -> float:
    """What the text leaves out of its unit is `assumed`. `number` reads its digits."""
    if is_time(wanted) and (minutes := duration(text, assumed.of)) is not None:
        return convert(minutes, Unit("min"), wanted, period_minutes)
    value = number(text)
    try:
        return convert(value, split(text)[1].completed(assumed), wanted, period_minutes)
    except BadValueError as bad:
        raise BadValueError("wrong_unit", text=text, fault=bad.finding, remedy=bad.finding) from bad
