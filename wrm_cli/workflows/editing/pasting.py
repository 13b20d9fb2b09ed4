"""Puts text from a spreadsheet's clipboard into a sheet.

The text is read as a file's would be. Columns go by their headings and rows by their name or
period. Only what the text lacks of these is taken from where the cursor is.
"""

from wrm_cli.bundle import limits
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.delimited import read_delimited
from wrm_cli.bundle.formats.grid import Grid, Row
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import count_headings
from wrm_cli.bundle.tables.rows import data_rows
from wrm_cli.language import english, say
from wrm_cli.quantities import Unit
from wrm_cli.quantities.notation import duration, readings
from wrm_cli.views.wording.words import listing
from wrm_cli.workflows.editing.sheet import Line, Sheet, counted, title_of, with_unit

_PASTE = Place(english("the paste"))


def paste(sheet: Sheet, text: str, top: int, left: int) -> list[str]:
    """All of it, or if it is refused none. Returns what it did besides filling cells."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    if text.count("\n") > 2 * limits.RESOURCES:
        raise _PASTE.refusal("paste_too_many_rows")
    trial, (grid, block) = sheet.copy(), read_paste(text)
    if (table := _headed(sheet, grid)) is None:
        notes = _paste_cells(trial, block, top, left)
    else:
        notes = put_table(trial, table, top)
    sheet.become(trial)
    return notes


def put_table(sheet: Sheet, table: Sheet, top: int = 0) -> list[str]:
    """Rows and columns that the table lacks stay. With no names or periods, it begins at `top`."""
    if table.key_columns() and table.axis() != sheet.axis() and sheet.role is Role.FIRE:
        return _replace_forecast(sheet, table)
    if table.key_columns():
        for index in table.key_columns():
            sheet.column(table.titles[index])
        targets, notes = _rows_by_key(sheet, table)
    else:
        targets, notes = _rows_from(sheet, len(table.rows), top), []
    written = set(map(id, targets))
    others = [row for row in sheet.rows if id(row) not in written]
    notes += _drop_rivals(sheet, table, others)
    for index, title in enumerate(table.titles):
        place, cells = sheet.column(title), [row.cells[index] for row in table.rows]
        if sheet.unit(sheet.titles[place]) != table.unit(title):
            cells = _in_one_unit(sheet, place, others, title, cells)
        is_key = index in table.key_columns()
        for row, cell in zip(targets, cells, strict=True):
            row.cells[place] = (is_key and row.cells[place]) or cell
    sheet.sort_periods()
    return notes


def read_paste(text: str) -> tuple[Grid, list[list[str]]]:
    """The text as a file's rows, and as a block of cells that keeps its blank rows."""
    # A comma is a decimal mark, unless it separates headings. The last line marks the end.
    grid = read_delimited(f"sep=\t\n{text}\n.", _PASTE, count_headings)
    if grid.rows[-1].cells != ["."]:
        raise _PASTE.refusal("paste_open_quote")
    cells = [row.cells for row in _with_blanks(grid.rows, 2)[:-1]]
    width = max([1, *map(len, cells)])
    block = [row or [""] * width for row in cells]
    if "\t" not in text:
        separated = read_delimited(text, _PASTE, count_headings)
        if any(count_headings(row.cells) > 1 for row in separated.rows):
            return separated, block
    return grid._replace(rows=[Row(row.number - 1, row.cells) for row in grid.rows[:-1]]), block


def _headed(sheet: Sheet, grid: Grid) -> Sheet | None:
    """The table under a row of headings, if the text has one."""
    if sheet.schema is None or not grid.rows:
        return None
    at, columns = sheet.schema.header(grid)
    header, below = grid.rows[at], grid.rows[at + 1 :]
    if not columns or _has_number(header):
        return None
    # A resource may be called A, so one heading alone needs numbers under it, or to be a word.
    is_word = next(iter(columns)).datatype is c.Datatype.TEXT and (
        at == 0 or len(header.cells[0]) > 1
    )
    if not (len(columns) > 1 or any(map(_has_number, below)) or (below and is_word)):
        return None
    given = {i: h for i, title in enumerate(header.cells) if (h := sheet.heading(title))}
    headings, findings = dict(given), Findings()
    rows = data_rows(grid, at, headings, findings)
    findings.raise_errors()
    if not rows:
        raise _PASTE.refusal("paste_only_headings")
    titles = {
        index: title if headings.get(index) == given.get(index) else title_of(headings[index])
        for index, title in enumerate(header.cells)
        if title
    }
    table = sheet.like([*titles.values()])
    for name, earlier in counted(map(table.meaning, table.titles)):
        if earlier:
            raise _PASTE.refusal("paste_column_twice", title=name)
    if not table.key_columns():
        rows = _with_blanks(rows, header.number + 1 if rows[0] is below[0] else rows[0].number)
    table.rows = [Line(["".join(row.cells[i : i + 1]) for i in titles]) for row in rows]
    return table


def _has_number(row: Row) -> bool:
    return any(readings(cell) or duration(cell) is not None for cell in row.cells)


def _with_blanks(rows: list[Row], first: int) -> list[Row]:
    """The reader skips blank rows, but where rows have no names each holds a place."""
    every: list[Row] = []
    for row in rows:
        every += [*(Row(number, []) for number in range(first, row.number)), row]
        first = row.number + 1 + sum(cell.count("\n") for cell in row.cells)
    return every


def _paste_cells(sheet: Sheet, block: list[list[str]], top: int, left: int) -> list[str]:
    """With no headings of its own, a block has those above the cursor."""
    width = max(map(len, block), default=0)
    covered, keys = range(left, left + width), sheet.key_columns()
    is_keyed = sheet.schema and keys and all(index in covered for index in keys)
    notes: list[str] = []
    if is_keyed and width > len(keys):
        block = [cells for cells in block if any(cells)]
        rows = [Line(cells + [""] * (width - len(cells))) for cells in block]
        targets, notes = _rows_by_key(sheet, sheet.like(sheet.titles[left:][:width], rows))
    else:
        while len(sheet.rows) < top + len(block):
            sheet.add_row()
        targets = sheet.rows[top : top + len(block)]
    for row, cells in zip(targets, block, strict=True):
        # What spills over is shown under no heading, and refused there, instead of being dropped.
        while any(cells[len(sheet.titles) - left :]):
            for own in (sheet.titles, *(line.cells for line in sheet.rows)):
                own.append("")
        row.cells[left : left + len(cells)] = cells[: len(sheet.titles) - left]
    if is_keyed:
        sheet.sort_periods()
    return notes


def _rows_by_key(sheet: Sheet, table: Sheet) -> tuple[list[Line], list[str]]:
    """The sheet's row for each of the table's. A name given twice gets two, to be refused."""
    sheet.rows = list(filter(sheet.is_filled, sheet.rows))
    own, given, label = sheet.by_key(), table.by_key(), table.label
    targets = [(key[0] and own.get(key)) or sheet.add_row() for key in given]
    new = [row.cells[label] for key, row in given.items() if key not in own]
    stay = [row.cells[sheet.label] for key, row in own.items() if key not in given]
    notes = [say("New rows: {names}.", names=listing(new, 5))] if new and own else []
    if stay and (new or (sheet.role is Role.FIRE and _titles_of(table, c.PERIMETERS))):
        notes.append(
            say("These rows were not in the paste, and stay: {names}.", names=listing(stay, 5))
        )
    return targets, notes


def _rows_from(sheet: Sheet, count: int, top: int) -> list[Line]:
    """A whole column begins at the first row, wherever the cursor is."""
    filled = list(filter(sheet.is_filled, sheet.rows))
    if count == len(filled):
        return filled
    if not filled:
        sheet.rows = []
        return [sheet.add_row() for _ in range(count)]
    if top + count > len(sheet.rows):
        raise _PASTE.refusal("paste_overruns", count=count, room=len(sheet.rows) - top)
    return sheet.rows[top : top + count]


def _titles_of(sheet: Sheet, columns: tuple[c.Column, ...]) -> dict[c.Column, str]:
    found = ((column, sheet.find(column.name)) for column in columns)
    return {column: sheet.titles[index] for column, index in found if index is not None}


def _replace_forecast(sheet: Sheet, table: Sheet) -> list[str]:
    """Periods cannot be matched with clock times, so only a whole forecast will do."""
    old = sheet.filled()
    if old.rows and not _titles_of(table, c.PERIMETERS):
        raise _PASTE.refusal("paste_other_axis", title=table.titles[table.label])
    if lost := old.extras_not_in(table):
        raise _PASTE.refusal("paste_would_lose", lost=lost)
    sheet.become(table)
    return [say("The paste counts time in another way, so it replaces the forecast.")] * bool(
        old.rows
    )


def _drop_rivals(sheet: Sheet, table: Sheet, others: list[Line]) -> list[str]:
    """Running totals pasted beside increments, or the reverse, would not be read."""
    notes = []
    for family in (c.PERIMETERS, c.LOSSES):
        own, given = _titles_of(sheet, family), _titles_of(table, family)
        if not given or own.keys() & given.keys():
            continue
        for title in own.values():
            at = sheet.column(title)
            if any(row.cells[at] for row in others):
                raise _PASTE.refusal("paste_other_form", title=title)
            notes += [say("The paste gives {title} in another form, and replaces it.", title=title)]
            sheet.remove_columns([title])
    return notes


def _in_one_unit(
    sheet: Sheet, place: int, others: list[Line], title: str, cells: list[str]
) -> list[str]:
    """The pasted cells. Where two units must share a column, the cells state them."""
    if not any(row.cells[place] for row in others):
        sheet.titles[place] = title
        return cells
    if (own := sheet.heading(sheet.titles[place])) and any(own.unit):
        for row in others:
            row.cells[place] = with_unit(row.cells[place], own.unit)
        sheet.titles[place] = title_of(own._replace(unit=Unit()))
    return [with_unit(cell, sheet.unit(title)) for cell in cells]
