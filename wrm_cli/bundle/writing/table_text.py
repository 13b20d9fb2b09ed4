"""One table as CSV or YAML, with the user's remarks around wrm's own columns."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from wrm_cli.bundle.csv_text import Value, csv_bytes
from wrm_cli.bundle.formats.grid import Exact
from wrm_cli.bundle.names import key
from wrm_cli.bundle.writing.remarks import Remarks, RowRemarks, Typed
from wrm_cli.bundle.writing.tabulate import Columns, digits
from wrm_cli.bundle.writing.yaml_text import mapping

_NEGATIVE = re.compile(r"-\d{1,9}([.,]\d{1,6})?")


def comment_lines(texts: Iterable[str]) -> str:
    return "".join(f"# {line}".rstrip() + "\n" for text in texts for line in text.split("\n"))


def yaml_table(columns: Columns, remarks: Remarks) -> bytes:
    def line(values: Sequence[Value], row: RowRemarks) -> str:
        own = dict(zip(columns, values, strict=True))
        extra = {title: row.cells.get(title) or None for title in remarks.titles}
        beside = f"  # {'; '.join(row.beside)}" if row.beside else ""
        return f"- {mapping(own | extra)}{beside}\n"

    body = "".join(_body(columns, remarks, line, comment_lines))
    return (comment_lines(remarks.top) + body).encode()


def csv_table(columns: Columns, remarks: Remarks, excel: bool) -> bytes:
    """With `excel`, for Spanish Excel."""
    separator, mark, encoding = (";", ",", "utf-8-sig") if excel else (",", ".", "utf-8")
    remarks = _with_asides_as_notes(remarks)

    def text(cells: Sequence[Value]) -> str:
        return csv_bytes([], [cells], excel=excel).decode(encoding).removeprefix("\n")

    def line(values: Sequence[Value], row: RowRemarks) -> str:
        own = (digits(value, mark) if isinstance(value, float) else value for value in values)
        return text([*own, *(_extra(row.cells.get(t, ""), mark) for t in remarks.titles)])

    def comment(remark: str) -> str:
        if isinstance(remark, Typed):
            if remark.separator == separator:
                return remark + "\n"
            remark = remark.strip(f"{remark.separator} ").removeprefix("#").strip()
        # Among separators, a number would make the line a row of data.
        risky = '"' in remark or (separator in remark and any(map(str.isdigit, remark)))
        lines = comment_lines([remark])
        return "".join(text([one]) for one in lines.splitlines()) if risky else lines

    def comments(lines: Iterable[str]) -> str:
        return "".join(map(comment, lines))

    header = comments(remarks.top) + text([*columns, *remarks.titles])
    return (header + "".join(_body(columns, remarks, line, comments))).encode(encoding)


def _body(
    columns: Columns,
    remarks: Remarks,
    line: Callable[[Sequence[Value], RowRemarks], str],
    comments: Callable[[Iterable[str]], str],
) -> Iterator[str]:
    for index, values in enumerate(zip(*columns.values(), strict=True)):
        row = remarks.rows[index] if remarks.rows else RowRemarks()
        yield comments(row.above) + line(values, row)
    yield comments(remarks.bottom)


def _with_asides_as_notes(remarks: Remarks) -> Remarks:
    """CSV has no comment at the end of a line."""
    if not any(row.beside for row in remarks.rows):
        return remarks
    title = next((title for title in remarks.titles if key(title) == "notes"), "notes")
    rows = [
        replace(
            r, cells=r.cells | {title: "; ".join(filter(None, [r.cells.get(title), *r.beside]))}
        )
        for r in remarks.rows
    ]
    return replace(remarks, titles=list(dict.fromkeys([*remarks.titles, title])), rows=rows)


def _extra(text: str, mark: str) -> Value:
    """As text, -5 would be taken for a formula and be given an apostrophe."""
    plain = text if isinstance(text, Exact) else text.replace(mark, ".")
    in_this_dialect = isinstance(text, Exact) or plain.replace(".", mark) == text
    if _NEGATIVE.fullmatch(plain) and in_this_dialect and "," not in plain:
        return float(plain)
    return text.replace(".", mark) if isinstance(text, Exact) else text
