"""A batch's table: its columns, and what a row says became of its fire."""

import json
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum

from wrm_cli.views.files.tables import SUMMARY_COLUMNS, Cell, Row
from wrm_cli.views.wording import words

BATCH_COLUMNS = ("fire", "case", "resources", "periods", *SUMMARY_COLUMNS, "error")


class Fate(StrEnum):
    """Each fire has exactly one."""

    CONTAINED = "Contained"
    NOT_CONTAINABLE = "Not containable"
    UNDECIDED = "No containment found in time"
    FAILED = "Failed"


def batch_row(name: str, cells: Mapping[str, Cell]) -> Row:
    """A fire's case is the folder it is in, which is empty at the top."""
    fire = words.printable(name)
    named = {**cells, "fire": fire, "case": fire.rpartition("/")[0] or None}
    return {column: named.get(column) for column in BATCH_COLUMNS}


def fate(row: Row) -> Fate:
    if row["status"] == "error":
        return Fate.FAILED
    if row["status"] == "contained":
        return Fate.CONTAINED
    return Fate.NOT_CONTAINABLE if row["containment"] == "impossible" else Fate.UNDECIDED


def values(rows: Iterable[Row], column: str) -> list[float]:
    """The numbers in a column. A failed fire has none."""
    return [float(cell) for row in rows if isinstance(cell := row[column], int | float)]


def by_currency(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """Costs are compared only within one currency. An unstated one is empty."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(str(row["currency"] or ""), []).append(row)
    return groups


def cost_label(currency: str) -> str:
    return f"Cost ({words.printable(currency)})" if currency else "Cost"


def batch_json(rows: Sequence[Row], total: int, skipped: int) -> str:
    counts = {kind.name.lower(): sum(fate(row) is kind for row in rows) for kind in Fate}
    counts |= {"proved": sum(row["optimal"] is True for row in rows)}
    counts |= {"skipped": skipped, "unfinished": total - len(rows)}
    return json.dumps({**counts, "fires": rows}, allow_nan=False)
