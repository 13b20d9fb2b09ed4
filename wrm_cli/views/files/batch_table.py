"""A batch's table, with a row for each fire, and the same as JSON."""

import json
from collections.abc import Mapping, Sequence

from wrm_cli.views.files.replay import REPLAY_COLUMNS
from wrm_cli.views.files.tables import LAST_COLUMNS, PROVINCE_COLUMNS, SUMMARY_COLUMNS
from wrm_cli.views.wording import words
from wrm_cli.views.wording.batch import RARE_STOPS, Fate, fate
from wrm_cli.views.wording.words import Cell, Row

_ERROR_AT = SUMMARY_COLUMNS.index("currency") + 1
"""New columns go after `error`, for scripts that count them."""
BATCH_COLUMNS = (
    *("fire", "case", "resources", "periods"),
    *(*SUMMARY_COLUMNS[:_ERROR_AT], "error", *SUMMARY_COLUMNS[_ERROR_AT:]),
)


def batch_columns(replayed: bool, provinces: bool = False) -> tuple[str, ...]:
    columns = (*BATCH_COLUMNS, *REPLAY_COLUMNS * replayed, "whole_cost", *LAST_COLUMNS)
    return tuple(dict.fromkeys((*columns, *PROVINCE_COLUMNS * provinces)))


def batch_row(name: str, cells: Mapping[str, Cell], replayed: bool = False) -> Row:
    """A fire's case is the folder it is in, which is empty at the top.

    Its whole cost is that of its plan and of the steps already taken.
    """
    fire = words.printable(name)
    named = {**cells, "fire": fire, "case": fire.rpartition("/")[0] or None}
    if isinstance(cost := cells.get("total_cost"), int | float):
        named["whole_cost"] = words.tidy(cost + float(cells.get("cost_so_far") or 0))
    return {column: named.get(column) for column in batch_columns(replayed, "fires" in cells)}


def batch_json(rows: Sequence[Row], total: int, skipped: int) -> str:
    counts = {kind.name.lower(): sum(fate(row) is kind for row in rows) for kind in Fate}
    counts |= {"proved": sum(row["optimal"] is True for row in rows)}
    counts |= {stop: sum(row["stopped"] == stop for row in rows) for stop in RARE_STOPS}
    counts |= {"skipped": skipped, "unfinished": total - len(rows)}
    return json.dumps({**counts, "fires": rows}, allow_nan=False)
