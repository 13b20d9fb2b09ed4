"""Numbers with either decimal mark, where 1.234 and 1,234 are settled by evidence or refused."""

from collections.abc import Iterable

from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.grid import Exact
from wrm_cli.quantities import BadValueError, Unit, measure
from wrm_cli.quantities.notation import in_doubt, readings, split, unreadable
from wrm_cli.quantities.units import is_money


def is_ambiguous(text: str) -> bool:
    return not isinstance(text, Exact) and len(set(readings(split(text)[0]).values())) > 1


class Numerals:
    """How one table writes its numbers."""

    def __init__(self, texts: Iterable[str], usual_mark: str) -> None:
        self.evidence: dict[str, str] = {}
        """For each decimal mark in use, a number that can be read in no other way."""
        self._prices_in_thousandths = False
        for text in dict.fromkeys(text for text in texts if not isinstance(text, Exact)):
            if len(marks := readings(text)) == 1:
                self.evidence.setdefault(next(iter(marks)), text)
                digits, unit = split(text)
                if digits[-4:-3] in marks and is_money(unit.of):
                    self._prices_in_thousandths = True
        self._usual_mark = usual_mark

    def mark_for(self, text: str) -> str | None:
        """The decimal mark by which to read an ambiguous number, if there is a reason for one.

        Nobody types money or metres to three decimals, so 1.200 € is not taken for 1.2. Only a
        computed price has them: 8.333 €, or any beside one such as 0.450 €.
        """
        digits, unit = split(text)
        if self.evidence:
            mark = next(iter(self.evidence)) if len(self.evidence) == 1 else None
        else:
            mark = self._usual_mark if self._usual_mark and self._usual_mark in digits else None
        if not (mark and mark in digits and (is_money(unit.of) or unit.of == "m")):
            return mark
        computed = self._prices_in_thousandths or not digits.endswith("0")
        return mark if self.evidence and computed and is_money(unit.of) else None

    def signed(self, text: str) -> float:
        """The number in a text, whatever its unit."""
        values = readings(split(text)[0])
        if not values:
            raise unreadable(text)
        mark = "." if isinstance(text, Exact) else next(iter(values))
        if is_ambiguous(text) and not (mark := self.mark_for(text) or ""):
            raise in_doubt(text)
        if not abs(values[mark]) <= limits.NUMBER:
            raise BadValueError("number_too_large", text=text, limit=limits.NUMBER)
        return values[mark] + 0.0

    def amount(self, text: str) -> float:
        """Likewise, from 0 up."""
        value = self.signed(text)
        if value < 0:
            raise BadValueError("negative", text=text)
        return value

    def whole(self, text: str) -> int:
        value = self.amount(text)
        if any(split(text)[1]):
            raise BadValueError("not_plain_number", text=text)
        if not value.is_integer():
            raise BadValueError("not_whole", text=text)
        return int(value)

    def share(self, text: str, assumed: Unit) -> float:
        """0.95 or 95%."""
        return measure(text, Unit(), assumed, self.amount)
