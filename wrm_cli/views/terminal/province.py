"""A province in the terminal: its table of fires, each fire's facts, and its last screen."""

from collections.abc import Sequence
from math import inf

from rich.cells import cell_len
from rich.text import Text

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.language import say_n
from wrm_cli.views.terminal.gantt import fire_colour
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording.dangers import Notice
from wrm_cli.views.wording.fire_facts import fire_facts
from wrm_cli.views.wording.fire_rows import FireRow, fire_rows, most_urgent, titles
from wrm_cli.views.wording.places import place_name

_MOST_NAMES = 12
_NARROWEST = 8
_GAP = Text("  ")


def draw_fires(sheet: Sheet, plan: Plan, room: float = inf) -> None:
    """To fit `room` lines, cells are cut short, and then only the most urgent fires stay."""
    start = len(sheet.lines)
    if not (blocks := fire_rows(plan, 1 if sheet.width < 110 else 3)):
        return
    _table(sheet, plan, [row for rows in blocks for row in rows], wrap=True)
    if len(sheet.lines) - start <= room:
        return
    del sheet.lines[start:]
    rows = [row for rows in blocks for row in rows]
    if len(rows) >= room:
        rows = [rows[0] for rows in blocks]
    if len(rows) >= room:
        rows = most_urgent(blocks)[: max(1, int(room) - 2)]
    _table(sheet, plan, rows, wrap=False)
    if hidden := len(blocks) - sum(not row.is_sector for row in rows):
        more = say_n("and {count:,} more fire, above", "and {count:,} more fires, above", hidden)
        sheet.say(more, indent=1)


def draw_each_fire(sheet: Sheet, plan: Plan) -> None:
    for row in (row for rows in fire_rows(plan) for row in rows):
        if row.mark and (found := fire_facts(plan, row.name, most=_MOST_NAMES)):
            sheet.heading(f"{row.mark.key} {place_name(plan.problem, row.name)}: {row.end}")
            sheet.columns(found)


def first_dangers(sheet: Sheet, notices: Sequence[Notice], room: int) -> None:
    """As many as fit, but at least one, and how many more there are."""
    start, dangers = len(sheet.lines), [notice for notice in notices if notice.dangerous]
    for shown in range(min(room, len(dangers)), 0, -1):
        del sheet.lines[start:]
        sheet.notices(dangers[:shown])
        if hidden := len(dangers) - shown:
            more = say_n(
                "and {count:,} more DANGER, above", "and {count:,} more DANGERS, above", hidden
            )
            sheet.say(more, indent=1, style="bold red")
        if len(sheet.lines) - start <= room:
            return


def _table(sheet: Sheet, plan: Plan, rows: Sequence[FireRow], wrap: bool) -> None:
    key_width = max((len(row.mark.key) for row in rows if row.mark), default=1)
    table = [[Text(" " * key_width), *(Text(sheet.safe(t), "underline") for t in titles(plan))]]
    for row in rows:
        key = Text(row.mark.key, f"bold {fire_colour(row.mark)}") if row.mark else Text()
        name = Text(" " * row.is_sector + sheet.safe(row.name), "bold red" * row.alarming)
        table.append([key, name, *(Text(sheet.safe(t)) for t in (row.end, row.who, row.lacks))])
    widths = [max(cell.cell_len for cell in column) for column in zip(*table, strict=True)]
    room = sheet.width - 1 - 3 * _GAP.cell_len
    while sum(widths) > room and max(widths) > _NARROWEST:
        # The expected end is what a reader looks for first, so it is the last to give way.
        widest = max(range(1, 5), key=lambda i: widths[i] - 8 * (i == 2 and widths[i] < 28))
        widths[widest if widths[widest] > _NARROWEST else widths.index(max(widths))] -= 1
    for key, *cells in table:
        split = [_lines(sheet, c, w, wrap) for c, w in zip(cells, widths[1:], strict=True)]
        for index in range(max(map(len, split))):
            parts = [lines[index] if index < len(lines) else Text() for lines in split]
            line = _GAP.join(_padded(p, w) for p, w in zip(parts, widths[1:], strict=True))
            margin = _padded(Text() if index else key, key_width + 1)
            sheet.lines.append(Text.assemble(margin, line))


def _lines(sheet: Sheet, cell: Text, width: int, wrap: bool) -> list[Text]:
    if cell.cell_len <= width:
        return [cell]
    if wrap:
        lines = list(cell.wrap(sheet.console, width, overflow="fold"))
        for line in lines:
            line.rstrip()
        return lines
    # At a space if there is one, since part of a time or a figure would mislead.
    cell.truncate(cell.plain.rfind(" ", 0, width) if " " in cell.plain[1:width] else width - 1)
    cell.truncate(width - 1)
    return [cell.append("~" if sheet.ascii else "…")]


def _padded(text: Text, width: int) -> Text:
    return Text.assemble(text, " " * (width - cell_len(text.plain)))
