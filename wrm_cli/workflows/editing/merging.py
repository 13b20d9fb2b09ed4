"""Carries edits over to a sheet that somebody else has changed meanwhile."""

from collections.abc import Iterator

from wrm_cli.bundle.contents import Role
from wrm_cli.workflows.editing.sheet import Sheet


def carry_over(base: Sheet, mine: Sheet, theirs: Sheet) -> Iterator[str]:
    """Make in `theirs` the edits that led from `base` to `mine`. Yields what that overrides."""
    if mine.role is Role.FIRE or base.filled() == theirs.filled():
        # A forecast's rows have no names: after an advance, period 1 is another period.
        if base.filled() != theirs.filled():
            yield "The forecast was changed there too, and yours replaces it whole."
        theirs.titles, theirs.rows, theirs.offered = mine.titles, mine.rows, mine.offered
        return
    theirs.remove_columns(title for title in base.titles if title not in mine.titles)
    before = {row.number: row for row in base.rows if row.number}
    for row in filter(lambda row: row.number or mine.is_filled(row), mine.rows):
        old = before.pop(row.number, None) if row.number else None
        was = dict(zip(base.titles, old.cells, strict=True)) if old else {}
        name = old.cells[base.label] if old else row.cells[mine.label]
        now = dict(zip(mine.titles, row.cells, strict=True))
        edits = {title: cell for title, cell in now.items() if cell != was.get(title, "")}
        if edits and old and theirs.named(name) is None:
            yield f"{name} was removed there, and comes back."
            edits, was = now, {}
        target = theirs.row_for(name) if edits else row
        for title, cell in edits.items():
            column = theirs.column(title)
            own, given = theirs.heading(theirs.titles[column]), theirs.heading(title)
            if own and given and own.unit != given.unit:
                yield f"{name}: check the unit, since {title} is {theirs.titles[column]} there."
            if target.cells[column] not in (was.get(title, ""), cell):
                yield f"{name}, {title}: your {cell or 'blank'} replaces {target.cells[column]}."
            target.cells[column] = cell
    for old in before.values():
        if gone := theirs.named(old.cells[base.label]):
            theirs.rows = [row for row in theirs.rows if row is not gone]
            if gone.cells[: len(old.cells)] != old.cells:
                yield f"{old.cells[base.label]} was changed there, and you remove it."
