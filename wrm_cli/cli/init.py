"""wrm init"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags
from wrm_cli.domain.errors import refusal
from wrm_cli.system import quoted


class Format(StrEnum):
    CSV = "csv"
    YAML = "yaml"
    XLSX = "xlsx"


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write the bundle.")],
    form: Annotated[
        Format,
        typer.Option("--format", case_sensitive=False, help="The form of the tables."),
    ] = Format.CSV,
    excel: flags.ExcelCsv = False,
    quiet: flags.Quiet = False,
) -> None:
    """Write a small commented bundle, to fill in with your own fire. Never overwrites."""
    from wrm_cli.bundle.writing.starter import starter_files
    from wrm_cli.workflows import store

    if excel and form is not Format.CSV:
        raise refusal(f"--excel-es writes CSV, not {form}", "Leave out one of the two.")
    files = starter_files("csv-es" if excel else form.value)
    nearest = next(p for p in (folder, *folder.parents) if p.exists() or p.is_symlink())
    if not nearest.is_dir():
        raise refusal("is not a folder", "Give a new or empty folder.", nearest)
    folder.mkdir(parents=True, exist_ok=True)
    with store.hold(folder):
        store.recover(folder)
        _refuse_if_taken(folder)
        store.commit(folder, files)
    if not quiet:
        print(f"Wrote {', '.join(files)} to {folder}.")
        print(f"Put in your own fire, then run: wrm solve {quoted(str(folder))}")


def _refuse_if_taken(folder: Path) -> None:
    from wrm_cli.bundle.layout import bundle_entries

    if taken := bundle_entries(folder):
        message = f"already holds {taken[0].name}, so nothing was written"
        raise refusal(message, "Give a new or empty folder.", folder)
