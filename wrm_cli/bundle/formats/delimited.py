"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import islice

from wrm_cli.bundle.csv_text import unguard
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.formats.grid import Grid, Row, check_size
from wrm_cli.bundle.names import tidy

_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'\s*"?sep=([^\w\n"])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_SAMPLE_LINES = 100
_SAMPLE_CHARACTERS = 4000


def read_delimited(text: str, place: Place, headings_in: Callable[[Sequence[str]], int]) -> Grid:
    """The separator is the declared one, or else the one that reveals the most known headings."""
    if declared := _DECLARATION.match(text):
        separator = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _likeliest_separator(text, headings_in)
    check_size(text.count(separator) + text.count("\n"), place)
    rows = _rows(text, separator, place)
    return Grid(place.file, rows, separator, "." if separator == "," else "")


def _likeliest_separator(text: str, headings_in: Callable[[Sequence[str]], int]) -> str:
    filled = (line[:_SAMPLE_CHARACTERS] for line in io.StringIO(text) if line.strip())
    lines = list(islice(filled, _SAMPLE_LINES))

    def merit(separator: str) -> tuple[int, int]:
        split = [line.replace('"', "").split(separator) for line in lines if separator in line]
        return max(map(headings_in, split), default=0), len(split)

    present = [mark for mark in _SEPARATORS if any(mark in line for line in lines)]
    return max(present, key=merit) if present[1:] else (present or [","])[0]


def _rows(text: str, separator: str, place: Place) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator):
                raise place._replace(row=line).refusal("open_quote")
            tidied = [unguard(tidy(cell)) for cell in cells]
            if any(tidied):
                rows.append(Row(line, tidied))
            line = reader.line_num + 1
    except csv.Error as error:
        raise place._replace(row=line).refusal("not_csv", reason=str(error)) from error
    return rows


def _swallows_rows(cells: Sequence[str], separator: str) -> bool:
    later_lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(line.count(separator) >= 2 and re.search(r"\d", line) for line in later_lines)
