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


_ONE_FILE = {".xlsx": Format.XLSX, ".yaml": Format.YAML, ".yml": Format.YAML}
_NO_BUNDLE = (".csv", ".tsv", ".xls", ".ods")


def command(
    path: Annotated[
        Path,
        typer.Argument(metavar="DIR", help="A folder, or one file that ends in .xlsx or .yaml."),
    ],
    form: Annotated[
        Format | None,
        typer.Option(
            "--format", case_sensitive=False, help="The form of the tables.", show_default="csv"
        ),
    ] = None,
    excel: flags.ExcelCsv = False,
    quiet: flags.Quiet = False,
) -> None:
    """Write a small commented bundle, to fill in with your own fire. Never overwrites."""
    one_file = None if path.is_dir() else _ONE_FILE.get(path.suffix.lower())
    if one_file and form not in (None, one_file):
        raise refusal("name_not_for_format", path, form=form)
    if path.suffix.lower() in _NO_BUNDLE and not path.is_dir():
        raise refusal("bundle_suffix", path, suffix=path.suffix)
    form = one_file or form or Format.CSV
    if excel and form is not Format.CSV:
        raise refusal("excel_needs_csv", form=form)
    folder = path.parent if one_file else path
    nearest = next(p for p in (folder, *folder.parents) if p.exists() or p.is_symlink())
    if not nearest.is_dir():
        raise refusal("target_not_folder", nearest)
    folder.mkdir(parents=True, exist_ok=True)
    written = _write_file(path, form) if one_file else _write_folder(path, form, excel)
    if not quiet:
        print(f"Wrote {written}.")
        print("Its work and rest limits are examples: set your own agency's figures.")
        print(f"Put in your own fire, then run: wrm solve {quoted(str(path))}")


def _write_file(path: Path, form: Format) -> str:
    from wrm_cli.bundle.writing.starter import starter_file

    content = starter_file(workbook=form is Format.XLSX)
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError as error:
        raise refusal("target_exists", path) from error
    return str(path)


def _write_folder(folder: Path, form: Format, excel: bool) -> str:
    from wrm_cli.bundle.writing.starter import starter_files
    from wrm_cli.workflows import store

    files = starter_files("csv-es" if excel else form.value)
    with store.hold(folder):
        store.recover(folder)
        _refuse_if_taken(folder)
        store.commit(folder, files)
    return f"{', '.join(files)} to {folder}"


def _refuse_if_taken(folder: Path) -> None:
    from wrm_cli.bundle.layout import bundle_entries

    if taken := bundle_entries(folder):
        raise refusal("target_taken", folder, name=taken[0].name)
