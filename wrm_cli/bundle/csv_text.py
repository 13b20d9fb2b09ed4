"""The one CSV writer, and the guard that keeps users' text from running as a formula."""

import codecs
import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache

Value = str | int | float | bool | None

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def csv_bytes(
    header: Sequence[str], rows: Iterable[Sequence[Value]], *, excel: bool = False
) -> bytes:
    """UTF-8 with commas and decimal points, or with `excel` the form that Spanish Excel opens."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if excel else ",", lineterminator="\n")
    writer.writerow(map(guard, header))
    writer.writerows([_cell(value, excel) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig" if excel else "utf-8")


def marked(files: Mapping[str, bytes | None], wanted: bool) -> dict[str, bytes]:
    """The files that have content. If `wanted`, each CSV gets the mark that tells Excel "UTF-8"."""
    mark = codecs.BOM_UTF8
    return {
        name: mark + content.removeprefix(mark) if wanted and name.endswith(".csv") else content
        for name, content in files.items()
        if content is not None
    }


@lru_cache(maxsize=1024)
def guard(text: str) -> str:
    """Put an apostrophe before a would-be formula, and before text that looks guarded already."""
    return f"'{text}" if _is_formula(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_formula(text) else text


def number_text(number: float) -> str:
    """The shortest digits that read back as this number, with no exponent and no ".0"."""
    text = str(number + 0)  # Adding zero drops the sign of -0.0.
    if "e" in text:
        text = format(Decimal(text), "f")
    return text.removesuffix(".0")


def _is_formula(text: str) -> bool:
    return text.lstrip("' ").startswith(_FORMULA_STARTS)


def _cell(value: Value, excel: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return number_text(value).replace(".", "," if excel else ".")
