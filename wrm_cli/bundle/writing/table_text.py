"""One table as CSV or YAML, with the user's remarks around wrm's own columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import starmap

from wrm_cli.bundle.csv_text import Value, csv_bytes
from wrm_cli.bundle.formats.grid import Exact
from wrm_cli.bundle.names import key
from wrm_cli.bundle.writing.comments import Typed, comment_lines, woven
from wrm_cli.bundle.writing.remarks import Remarks
from wrm_cli.bundle.writing.tabulate import Columns, digits
from wrm_cli.bundle.writing.yaml_text import mapping

_NEGATIVE = re.compile(r"-\d{1,9}([.,]\d{1,6})?")


def yaml_table(columns: Columns, remarks: Remarks) -> bytes:
    def line(values: Sequence[Value], cells: dict[str, str]) -> str:
        extra = {title: cells.get(title) or None for title in remarks.titles}
        return f"- {mapping((dict(zip(columns, values, strict=True)) | extra).items())}"

    lines = starmap(line, _rows(columns, remarks))
    return woven([*enumerate(lines, 2)] or [(2, "[]")], remarks.comments()).encode()


def csv_table(columns: Columns, remarks: Remarks, excel: bool) -> bytes:
    """With `excel`, for Spanish Excel."""
    separator, mark, encoding = (";", ",", "utf-8-sig") if excel else (",", ".", "utf-8")
    remarks = _with_asides_as_notes(remarks)

    def text(cells: Sequence[Value]) -> str:
        return csv_bytes([], [cells], excel=excel).decode(encoding).removeprefix("\n")

    def line(values: Sequence[Value], cells: dict[str, str]) -> str:
        # As text, a longitude to the west would be given an apostrophe.
        own = (digits(v, mark) if isinstance(v, float) and v >= 0 else v for v in values)
        return text([*own, *(_extra(cells.get(t, ""), mark) for t in remarks.titles)])

    def comment(remark: str) -> str:
        if isinstance(remark, Typed):
            if remark.separator == separator:
                return remark + "\n"
            remark = remark.strip(f"{remark.separator} ").removeprefix("#").strip()
        # Among separators, a number would make the line a row of data.
        risky = '"' in remark or (separator in remark and any(map(str.isdigit, remark)))
        lines = comment_lines([remark])
        return "".join(text([one]) for one in lines.splitlines()) if risky else lines

    lines = [text([*columns, *remarks.titles]), *starmap(line, _rows(columns, remarks))]
    numbered = [*enumerate((one[:-1] for one in lines), 1)]
    return woven(numbered, remarks.comments(), comment).encode(encoding)


def _rows(columns: Columns, remarks: Remarks) -> Iterator[tuple[Sequence[Value], dict[str, str]]]:
    """Each row's values, and its cells under the user's own headings."""
    for index, values in enumerate(zip(*columns.values(), strict=True)):
        yield values, remarks.rows[index].cells if remarks.rows else {}


def _with_asides_as_notes(remarks: Remarks) -> Remarks:
    """CSV has no comment at the end of a line."""
    if not any(row.beside for row in remarks.rows):
        return remarks
    title = next((title for title in remarks.titles if key(title) == "notes"), "notes")
    rows = []
    for row in remarks.rows:
        note = "; ".join(filter(None, [row.cells.get(title), *row.beside]))
        rows.append(replace(row, cells=row.cells | {title: note}, beside=[]))
    return replace(remarks, titles=list(dict.fromkeys([*remarks.titles, title])), rows=rows)


def _extra(text: str, mark: str) -> Value:
    """As text, -5 would be taken for a formula and be given an apostrophe."""
    plain = text if isinstance(text, Exact) else text.replace(mark, ".")
    in_this_dialect = isinstance(text, Exact) or plain.replace(".", mark) == text
    if _NEGATIVE.fullmatch(plain) and in_this_dialect and "," not in plain:
        return float(plain)
    return text.replace(".", mark) if isinstance(text, Exact) else text
