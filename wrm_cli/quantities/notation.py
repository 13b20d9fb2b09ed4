"""How numbers and lengths of time are written."""

import re
from functools import lru_cache

from wrm_cli.quantities.units import BadValueError, Unit, is_known, is_money, minutes_in, unit_in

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
_QUANTITY = re.compile(
    r"([^\d+.,-]{0,8})([+-]?[.,]?\d[\d., ]*+(?:[eE][+-]?\d+)?+)((?:[^\d:+-].{0,40})?)", re.ASCII
)
_COLONS = re.compile(
    r"(?:(\d{1,5})(?: ?d[a-zí]*,? ?| +|:(?=\d+:\d+:)))?"
    r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?(?: ?(?:h|hrs?|hours|horas))?"
)
_TERM = re.compile(r"(\d{1,6}(?:[.,]\d\d?)?) ?([a-zí']+)\.?(?:,? (?:and |y )?)?")
_TRAILING_MINUTES = re.compile(r"(\d ?h ?[0-5]\d)$")


@lru_cache(maxsize=4096)
def split(text: str) -> tuple[str, Unit]:
    """The digits and the unit. Only a currency may come first."""
    parts = _QUANTITY.fullmatch(text.translate(_LOOKALIKES).strip())
    if not parts or (parts[1] and not is_money(unit_in(parts[1]).of)):
        return "", Unit()
    return parts[2].strip(), unit_in(f"{parts[1]}{parts[3]}")


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, float]:
    """What a number, bare or with a known unit, is worth under each decimal mark that it fits."""
    digits, unit = split(text)
    return {
        mark: float(digits.replace(_OTHER[mark], "").replace(" ", "").replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(digits) and is_known(unit)
    }


def duration(text: str, form: str = "") -> float | None:
    """The minutes in 2:30, 00 02:30, 1 day 2:30:00, 2h30, 2 h 30 min or PT2H30M.

    Two parts are hours and minutes, unless `form`, such as mm:ss, says otherwise.
    """
    text = text.translate(_LOOKALIKES).lower()
    if parts := _COLONS.fullmatch(text):
        sizes = [minutes_in(letters[:1]) for letters in form.split(":")]
        if re.fullmatch(r"[\d:]+", text) and len(sizes) == text.count(":") + 1 and all(sizes):
            terms = zip(text.split(":"), sizes, strict=True)
            return float(sum(int(number) * (size or 0) for number, size in terms))
        days, hours, minutes, seconds = (_float(part or "0") for part in parts.groups())
        return days * 1440 + hours * 60 + minutes + seconds / 60
    iso = text.startswith("p")
    text = re.sub("[pt]", "", text) if iso else _TRAILING_MINUTES.sub(r"\1min", text)
    found = [(number, minutes_in(unit_in(word).of)) for number, word in _TERM.findall(text)]
    if len(found) + iso < 2 or _TERM.sub("", text) or not all(size for _, size in found):
        return None
    return sum(_float(number) * float(size or 0) for number, size in found)


def states_unit(text: str) -> bool:
    return any(split(text)[1]) or (not split(text)[0] and duration(text) is not None)


def both_ways(text: str) -> tuple[str, str]:
    """1.200 € written as the thousand, and as the decimal, so that neither is in doubt."""
    digits = split(text)[0]
    text = text.translate(_LOOKALIKES)
    return text.replace(digits, re.sub("[.,]", "", digits)), text.replace(digits, f"{digits}0")


def in_doubt(text: str) -> BadValueError:
    small, large = sorted(readings(split(text)[0]).values(), key=abs)
    return BadValueError(
        "thousands_or_decimal", text=text, large=large, small=int(small), ways=both_ways(text)
    )


def unreadable(text: str) -> BadValueError:
    if text.lower().lstrip("+-.") in ("nan", "inf", "infinity") or readings(text):
        return BadValueError("not_finite", text=text)
    if text.startswith("="):
        return BadValueError("formula_not_number", text=text)
    return BadValueError("error_not_number" if text.startswith("#") else "not_a_number", text=text)


def _float(digits: str) -> float:
    return float(digits.replace(",", "."))
