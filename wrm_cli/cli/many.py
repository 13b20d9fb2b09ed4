"""What `wrm batch` and a `wrm replay` of many fires share."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wrm_cli.cli.messages import report_error, tell
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.language import mark, say

if TYPE_CHECKING:
    from wrm_cli.workflows.batch.job import Options
    from wrm_cli.workflows.batch.pool import Pool
    from wrm_cli.workflows.batch.season import Season

_WORKERS = mark("Workers")

Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH", help="Bundles, or folders to search for them.")
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        "-j",
        metavar="N",
        min=1,
        help="Fires to solve at once.",
        show_default="one per core",
        rich_help_panel=_WORKERS,
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS",
        help="Solve on the Dask cluster at tcp://HOST:PORT. Needs the dask extra.",
        rich_help_panel=_WORKERS,
    ),
]


def run(
    paths: list[Path],
    out: Path,
    options: Options,
    *,
    jobs: int | None,
    scheduler: str | None,
    json: bool,
    quiet: bool,
    html: bool = False,
    require_containment: bool = False,
) -> None:
    from wrm_cli.planning.solvers.installed import check_installed
    from wrm_cli.views.terminal.progress import Meter
    from wrm_cli.workflows.batch.fires import check_destination, find_fires
    from wrm_cli.workflows.batch.season import Season

    if scheduler is None:
        check_installed(options.settings.solver)
    fires = find_fires(paths)
    check_destination(out, fires)
    meter = Meter(not quiet)
    with stop_on_signals() as stop:
        season = Season(
            fires=fires, out=out, options=options, html=html, meter=meter, stopped=stop.is_set
        )
        season.run(lambda: _open_pool(jobs, scheduler, meter.warn))
    _show(season, json, quiet)
    raise typer.Exit(_exit_code(season, require_containment))


def _open_pool(jobs: int | None, scheduler: str | None, warn: Callable[[str], None]) -> Pool:
    from wrm_cli.workflows.batch.cluster import DaskPool
    from wrm_cli.workflows.batch.cores import usable_cores
    from wrm_cli.workflows.batch.pool import LocalPool

    if scheduler is not None:
        return DaskPool(scheduler, jobs, warn)
    cores = usable_cores()
    if jobs and jobs > cores:
        warn(
            say(
                "--jobs {jobs} on {cores} core(s) leaves each fire less of its time limit",
                jobs=jobs,
                cores=cores,
            )
        )
    return LocalPool(jobs or cores)


def _show(season: Season, json: bool, quiet: bool) -> None:
    from wrm_cli.views.files.batch_table import batch_json
    from wrm_cli.views.terminal.batch import print_batch, print_replays
    from wrm_cli.views.terminal.console import make_console
    from wrm_cli.workflows.destinations import REPORT, SUMMARY

    rows = season.rows
    if json:
        print(batch_json(rows, len(season.fires), season.skipped))
    elif not quiet:
        (print_replays if season.options.routine else print_batch)(make_console(), rows)
        names = [SUMMARY, REPORT] if season.html and rows else [SUMMARY]
        written = say(" and ").join(str(season.out / name) for name in names)
        skipped = (
            " " + say("Skipped as unchanged: {skipped:,}.", skipped=season.skipped)
            if season.skipped
            else ""
        )
        tell("", say("Wrote {written}.", written=written) + skipped)


def _exit_code(season: Season, require_containment: bool) -> int:
    statuses = [row["status"] for row in season.rows]
    if left := len(season.fires) - len(statuses):
        report_error(
            say(
                "stopped with {left:,} of the fires left. Run the batch again to resume.", left=left
            )
        )
        return 1
    if "error" in statuses:
        return 1
    return 3 if require_containment and "not_contained" in statuses else 0
