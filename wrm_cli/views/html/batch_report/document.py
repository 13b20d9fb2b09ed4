"""What the page holds."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from wrm_cli.domain.settings import Settings
from wrm_cli.views.files.batch_table import Fate, fate
from wrm_cli.views.files.tables import Row
from wrm_cli.views.html.batch_report.figures import figures
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.page import Grid
from wrm_cli.views.terminal.batch_summary import (
    COUNT_HEADER,
    SPREAD_HEADER,
    count_rows,
    spread_rows,
)
from wrm_cli.views.wording import words


def batch_html(rows: Sequence[Row], settings: Settings, total: int) -> str:
    """`total` is how many fires the batch has, which is more than `rows` if it was stopped."""
    failures = [(str(row["fire"]), str(row["error"])) for row in rows if fate(row) is Fate.FAILED]
    return page.render(
        "batch_report/batch.html",
        title=f"A batch of {words.count(total, 'fire')}",
        unfinished=total - len(rows),
        counts=Grid(COUNT_HEADER, count_rows(rows)),
        spreads=Grid(SPREAD_HEADER, list(spread_rows(rows))),
        figures=figures(rows),
        failures=Grid(("Fire", "Reason"), failures, words=2),
        settings=Grid(("Option", "Value"), list(_options(settings)), words=2),
    )


def _options(settings: Settings) -> Iterator[tuple[str, str]]:
    for name, value in asdict(settings).items():
        if value not in (None, ()):
            text = ", ".join(value) if isinstance(value, tuple) else str(value).removesuffix(".0")
            yield f"--{name.replace('_', '-')}", text
