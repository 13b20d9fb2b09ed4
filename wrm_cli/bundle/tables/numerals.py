"""Numbers with either decimal mark, where 1.234 and 1,234 are settled by evidence or refused."""

import re
from collections.abc import Iterable
from functools import lru_cache

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import BadValueError
from wrm_cli.bundle.formats.grid import Exact
from wrm_cli.bundle.names import shown

MARK_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
        rf"|[1-9]\d?\d?(?:(?:[{other}]\d\d\d)+|(?: \d\d\d)+)(?:[{mark}]\d+)?)",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_LOOKALIKES = {
    **{0xFF00 + code: chr(0x20 + code) for code in range(0x0B, 0x1A)},  # Full-width + to 9.
    **dict.fromkeys((0xA0, 0x2009, 0x202F), " "),
    0x2212: "-",
}
_AFFIXES = " €%"


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, float]:
    """What the text is worth under each decimal mark that it fits."""
    digits = text.translate(_LOOKALIKES).strip(_AFFIXES)
    return {
        mark: float(digits.replace(_OTHER[mark], "").replace(" ", "").replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(digits)
    }


def is_ambiguous(text: str) -> bool:
    return not isinstance(text, Exact) and len(set(readings(text).values())) > 1


class Numerals:
    """How one table writes its numbers."""

    def __init__(self, texts: Iterable[str], usual_mark: str) -> None:
        self.evidence: dict[str, str] = {}
        """For each decimal mark in use, a number that can be read in no other way."""
        for text in dict.fromkeys(text for text in texts if not isinstance(text, Exact)):
            if len(marks := readings(text)) == 1:
                self.evidence.setdefault(next(iter(marks)), text)
        self._usual_mark = usual_mark

    def mark_for(self, text: str) -> str | None:
        """The decimal mark by which to read an ambiguous number, if there is a reason for one."""
        if self.evidence:
            return next(iter(self.evidence)) if len(self.evidence) == 1 else None
        return self._usual_mark if self._usual_mark and self._usual_mark in text else None

    def amount(self, text: str) -> float:
        """A finite number from 0 up."""
        if "%" in text:
            raise BadValueError(f"{shown(text)} is a percentage", "Write a plain number.")
        value = self.signed(text)
        if value < 0:
            raise BadValueError(f"{shown(text)} is negative", "Write a number from 0 up.")
        return value

    def signed(self, text: str) -> float:
        values = readings(text)
        if not values:
            raise _not_a_number(text)
        mark = "." if isinstance(text, Exact) else next(iter(values))
        if is_ambiguous(text):
            mark = self.mark_for(text) or ""
        if not mark:
            small, large = sorted(values.values(), key=abs)
            message = f"{shown(text)} could be {large:.0f} or a little over {int(small)}"
            raise BadValueError(message, f"Write {large:.0f}, or {text}0 for the decimal.")
        if not abs(values[mark]) <= limits.NUMBER:
            message = f"{shown(text)} is above the limit of {limits.NUMBER:.0e}"
            raise BadValueError(message, "Check the number and its unit.")
        return values[mark] + 0.0

    def whole(self, text: str) -> int:
        value = self.amount(text)
        if not value.is_integer():
            raise BadValueError(f"{shown(text)} is not a whole number", "Round it.")
        return int(value)

    def share(self, text: str) -> float:
        """0.95 or 95%."""
        if text.endswith("%"):
            return round(self.amount(text[:-1]) / 100, 12)
        return self.amount(text)


def _not_a_number(text: str) -> BadValueError:
    if text.lower().lstrip("+-.") in ("nan", "inf", "infinity"):
        return BadValueError(f"{shown(text)} is not a finite number", "Write the value.")
    if text.startswith("="):
        remedy = "Open the file in a spreadsheet and save it, or write the value."
        return BadValueError(f"{shown(text)} is a formula with no saved value", remedy)
    if text.startswith("#"):
        remedy = "Mend the formula that gave it, or delete the row if it is meant as a comment."
        return BadValueError(f"{shown(text)} is not a number", remedy)
    return BadValueError(f"{shown(text)} is not a number", "Write digits only, such as 12 or 0.5.")
