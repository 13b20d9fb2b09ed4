"""The short table that ends a batch."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from wrm_cli.views.wording.batch import count_header, count_rows, spread_header, spread_rows
from wrm_cli.views.wording.replay import many_replays
from wrm_cli.views.wording.words import Row

_TITLES_IN_A_LINE = 5


def print_batch(console: Console, rows: Sequence[Row]) -> None:
    header = count_header(rows)
    if len(header) > _TITLES_IN_A_LINE:
        header = [title.replace(" ", "\n") for title in header]
    console.print(_table(header, count_rows(rows)))
    if spreads := spread_rows(rows):
        console.print()
        console.print(_table(spread_header(), spreads))


def print_replays(console: Console, rows: Sequence[Row]) -> None:
    facts = Table.grid(padding=(0, 2))
    for label, text in many_replays(rows):
        facts.add_row(label, Text(text))
    console.print(facts)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        table.add_column(title, justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table
