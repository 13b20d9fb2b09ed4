"""One cell of a workbook as text, with the unit that its number format shows."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from openpyxl.styles.numbers import BUILTIN_FORMATS_REVERSE
from openpyxl.utils.datetime import to_excel

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.formats.grid import Exact, Uncomputed
from wrm_cli.bundle.names import tidy
from wrm_cli.quantities.units import is_known, unit_in

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|([€$£/ ])|[_*].|\[[^]]*\]')


def cell_text(cell: Any, computed: bool, epoch: datetime) -> str:
    """`computed` says that the cell holds a formula's saved value in place of the formula."""
    value = cell.value
    if cell.data_type == "f":
        return Uncomputed(value if isinstance(value, str) else "=...")
    if value is None:
        # A formula that came to empty text is typed as text.
        return Uncomputed() if computed and cell.data_type == "n" else ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Exact(_number(value, cell.number_format))
    if isinstance(value, datetime):
        return _moment(value, _LITERAL.sub("", cell.number_format).lower(), epoch)
    if isinstance(value, time):
        return _to_the_second(datetime.combine(date.min, value)).time().isoformat()
    if isinstance(value, timedelta):
        return _hours(value)
    return tidy(str(value))


def _number(value: float, form: str) -> str:
    scale, unit = _shown_unit(form)
    digits = number_text(float(f"{value * scale:.15g}"))  # A spreadsheet shows 15 digits at most.
    padded = set(form) == {"0"} and isinstance(value, int)
    return f"{digits} {unit}" if unit else digits.zfill(len(form) if padded else 0)


@lru_cache(maxsize=256)
def _shown_unit(form: str) -> tuple[int, str]:
    """The $ of a built-in format is not a unit: it stands for the reader's own currency."""
    positive = form.split(";")[0]
    bare = _LITERAL.sub("", positive)
    if "%" in bare:
        return 100, "%"
    unit = "".join("".join(parts) for parts in _LITERAL.findall(positive)).strip()
    in_thousands = bare.endswith(",")
    is_unit = is_known(unit_in(unit)) and unit_in(unit).of and form not in BUILTIN_FORMATS_REVERSE
    return 1, unit if is_unit and not in_thousands else ""


def _moment(value: datetime, form: str, epoch: datetime) -> str:
    """A length of time of a day or more is stored as a date just after the epoch."""
    if value.year <= epoch.year + 1 and "h" in form and "y" not in form:
        return _hours(timedelta(days=to_excel(value, epoch)))  # type: ignore[no-untyped-call]
    text = _to_the_second(value).isoformat(" ")
    day = text.removesuffix(" 00:00:00")
    return text if "h" in form or day == text else Exact(day)


def _hours(length: timedelta) -> str:
    minutes, seconds = divmod(round(abs(length.total_seconds())), 60)
    return f"{'-' * (length.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _to_the_second(moment: datetime) -> datetime:
    """Times filled down a column drift by milliseconds."""
    return (moment + timedelta(seconds=0.5)).replace(microsecond=0)
