"""The short table that ends a batch."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from wrm_cli.views.wording.batch import COUNT_HEADER, SPREAD_HEADER, count_rows, spread_rows
from wrm_cli.views.wording.words import Row


def print_batch(console: Console, rows: Sequence[Row]) -> None:
    console.print(_table(COUNT_HEADER, count_rows(rows)))
    if spreads := spread_rows(rows):
        console.print()
        console.print(_table(SPREAD_HEADER, spreads))


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        table.add_column(title, justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table
