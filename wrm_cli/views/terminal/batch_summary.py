"""The short table that ends a batch."""

from collections.abc import Iterator, Sequence
from statistics import quantiles

from rich import box
from rich.console import Console
from rich.table import Table

from wrm_cli.views.files.batch_table import Fate, by_currency, cost_label, fate, values
from wrm_cli.views.files.tables import Row

COUNT_HEADER = ("Result", "Fires", "Proved best", "Within --gap", "Timed out")
SPREAD_HEADER = ("Spread", "Least", "25%", "Median", "75%", "Most")


def print_batch(console: Console, rows: Sequence[Row]) -> None:
    console.print(_table(COUNT_HEADER, count_rows(rows)))
    if spreads := list(spread_rows(rows)):
        console.print()
        console.print(_table(SPREAD_HEADER, spreads))


def count_rows(rows: Sequence[Row]) -> list[list[str]]:
    """Why a search ended is counted apart from what it found, so that neither hides the other."""
    groups = {kind.value: [row for row in rows if fate(row) is kind] for kind in Fate}
    return [[label, *_counts(group)] for label, group in {**groups, "All": rows}.items()]


def spread_rows(rows: Sequence[Row]) -> Iterator[list[str]]:
    solved = [row for row in rows if fate(row) is not Fate.FAILED]
    for currency, priced in by_currency(solved).items():
        yield [cost_label(currency), *five_numbers(values(priced, "total_cost"), 0)]
    if solved:
        yield ["Time (s)", *five_numbers(values(solved, "seconds"), 2)]


def five_numbers(numbers: list[float], decimals: int) -> list[str]:
    quartiles = quantiles(numbers, method="inclusive") if len(numbers) > 1 else numbers * 3
    return [f"{number:,.{decimals}f}" for number in (min(numbers), *quartiles, max(numbers))]


def _counts(rows: Sequence[Row]) -> list[str]:
    stops = [row["stopped"] for row in rows]
    return [f"{n:,}" for n in (len(rows), *map(stops.count, ("proved", "gap", "time_limit")))]


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        table.add_column(title, justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table
