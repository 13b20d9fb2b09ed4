"""wrm init"""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem.clock import after
from wrm_cli.language import say
from wrm_cli.quantities import BadValueError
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
    start: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="When period 1 begins: now, 15:20, or 2026-08-14 15:20."),
    ] = None,
    loss_per_hectare: Annotated[
        str | None,
        typer.Option(metavar="PRICE", help="What a burned hectare costs, for reports of the area."),
    ] = None,
    province: Annotated[
        bool,
        typer.Option("--province", help="Write a standing fleet with bases, and no fire yet."),
    ] = False,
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
    moment, price = None if start is None else _start(start), _price(loss_per_hectare)
    folder = path.parent if one_file else path
    nearest = next(p for p in (folder, *folder.parents) if p.exists() or p.is_symlink())
    if not nearest.is_dir():
        raise refusal("target_not_folder", nearest)
    folder.mkdir(parents=True, exist_ok=True)
    if one_file:
        written = _write_file(path, form, province, moment, price)
    else:
        written = _write_folder(path, form, province, excel, moment, price)
    if not quiet:
        tell(say("Wrote {written}.", written=written))
        tell(say("Its work and rest limits are examples: set your own agency's figures."))
        tell(_next_step(quoted(str(path)), province))


def _next_step(path: str, province: bool) -> str:
    if province:
        return say("Put in your own bases and fleet, then run: wrm add-fire {path} NAME", path=path)
    return say("Put in your own fire, then run: wrm solve {path}", path=path)


def _start(text: str) -> datetime:
    from wrm_cli.bundle.tables import clock

    now, text = after(datetime.now(), 0).replace(second=0, microsecond=0), text.strip()
    if text.lower() in ("now", "ahora", say("now")):
        return now
    if today := clock.time_of_day(text):
        return datetime.combine(now.date(), today)
    try:
        return clock.moment(text)
    except BadValueError as bad:
        raise refusal("bad_start", text=text) from bad


def _price(text: str | None) -> float | None:
    from wrm_cli.workflows.forecast import price_of

    return None if text is None else price_of(text, "EUR")


def _write_file(
    path: Path, form: Format, province: bool, start: datetime | None, price: float | None
) -> str:
    from wrm_cli.bundle.writing.province_starter import province_files
    from wrm_cli.bundle.writing.starter import starter_file, starter_files

    content = starter_file(
        form is Format.XLSX, start, price, province_files if province else starter_files
    )
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError as error:
        raise refusal("target_exists", path) from error
    return str(path)


def _write_folder(
    folder: Path,
    form: Format,
    province: bool,
    excel: bool,
    start: datetime | None,
    price: float | None,
) -> str:
    from wrm_cli.bundle.writing.province_starter import province_files
    from wrm_cli.bundle.writing.starter import starter_files
    from wrm_cli.workflows import store

    starter = province_files if province else starter_files
    files = starter("csv-es" if excel else form.value, start, price)
    with store.hold(folder):
        store.recover(folder)
        _refuse_if_taken(folder, province)
        store.commit(folder, files)
    return say("{names} to {folder}", names=", ".join(files), folder=folder)


def _refuse_if_taken(folder: Path, province: bool) -> None:
    from wrm_cli.bundle.contents import province_role
    from wrm_cli.bundle.layout import bundle_entries

    places = [entry for entry in sorted(folder.iterdir()) if province and province_role(entry.name)]
    if taken := bundle_entries(folder) or places:
        raise refusal("target_taken", folder, name=taken[0].name)
