"""Cells that hold a name, a yes or no, or a limit."""

import math
import re

from wrm_cli.bundle import limits
from wrm_cli.bundle.names import loose
from wrm_cli.bundle.tables.numerals import Numerals, is_ambiguous
from wrm_cli.quantities import BadValueError
from wrm_cli.quantities.notation import readings, states_unit

_YES = frozenset(("yes", "y", "true", "t", "si", "s", "verdadero", "v"))
_NO = frozenset(("no", "n", "false", "f", "falso"))
_NOTHING = frozenset(("none", "null", "~"))
_NO_LIMIT = _NOTHING | {"inf", ".inf", "unlimited", "no limit", "sin limite"}
_LINE_BREAK = re.compile(r" *[\t\n][\t\n ]*")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def name(text: str) -> str:
    """Any text, so NA and 007 too. A line break in a cell is a space."""
    text = _LINE_BREAK.sub(" ", text)
    if len(text) > limits.NAME_LENGTH:
        raise BadValueError("name_too_long", text=text, limit=limits.NAME_LENGTH)
    if control := _CONTROL.search(text):
        raise BadValueError("control_character", text=repr(text), character=repr(control[0]))
    return text


def flag(text: str) -> bool:
    word = loose(text)
    number = (
        None
        if is_ambiguous(text) or states_unit(text)
        else min(readings(text).values(), default=None)
    )
    if word in _YES or number == 1:
        return True
    if word in _NO or number == 0:
        return False
    raise BadValueError("not_yes_or_no", text=text)


def is_nothing(text: str) -> bool:
    return not text or text.lower() in _NOTHING


def ceiling(text: str, numerals: Numerals) -> float:
    """A whole number, or infinity for no limit."""
    return math.inf if loose(text) in _NO_LIMIT else numerals.whole(text)
