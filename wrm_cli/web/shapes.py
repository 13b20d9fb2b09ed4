"""Uploaded GIS files as a fire table. What they leave in doubt is asked for."""

import asyncio
from pathlib import Path

from nicegui import ui

from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.shapes import Hints
from wrm_cli.domain.errors import InputError
from wrm_cli.language import mark, say
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.web import parts
from wrm_cli.web.parts import button, text
from wrm_cli.workflows.forecast.perimeters import Perimeters, perimeters_in, stages_csv

_FIELDS = {
    "crs": (mark("Coordinate system"), mark("such as EPSG:25829, or local")),
    "time_field": (mark("Field of the time"), mark("such as date, or level (min)")),
    "every": (mark("Time between shapes"), mark("such as 30min")),
    "where": (mark("Only the shapes with"), mark("such as threshold=0.5; run=2")),
}
_ANSWERABLE = (
    *("no_crs", "off_the_earth", "several_scenarios", "shapes_far_apart", "shapes_shrink"),
    *("shapes_shrink_by_field", "shapes_have_no_time", "time_without_unit", "times_disagree"),
    *("shapes_without_time", "dates_in_doubt", "some_times_zoned"),
)


async def table_of(files: list[File]) -> File | None:
    """None if the user gives up. Raises InputError for a fault that no answer could mend."""
    name = next((file for file in files if file.is_shapes), files[0]).path
    typed = dict.fromkeys(_FIELDS, "")
    read = await asyncio.to_thread(_read, files, name, typed)
    if isinstance(read, InputError) and read.errors[0].code not in _ANSWERABLE:
        raise read
    while isinstance(read, InputError) or read.warnings:
        before = dict(typed)
        if not await _ask(read, typed):
            return None
        if typed == before and isinstance(read, Perimeters):
            break
        read = await asyncio.to_thread(_read, files, name, typed)
    return File(Path(f"{name.name}.csv"), stages_csv(read.stages))


def _read(files: list[File], name: Path, typed: dict[str, str]) -> Perimeters | InputError:
    where = tuple(filter(str.strip, typed["where"].split(";")))
    hints = Hints(
        crs=typed["crs"], time_field=typed["time_field"], every=typed["every"], where=where
    )
    try:
        return perimeters_in(files, hints, name)
    except InputError as error:
        return error


async def _ask(read: Perimeters | InputError, typed: dict[str, str]) -> bool:
    with ui.dialog().props("persistent") as dialog, ui.card().style("align-items: stretch"):
        text("h2", say("Perimeters in GIS files"))
        if isinstance(read, InputError):
            for error in read.errors:
                text("p", PAGE.whole(error), "finding error")
        else:
            text("p", " ".join(read.summary()))
        for warning in read.warnings:
            text("p", PAGE.whole(warning), "finding warning")
        with ui.element().classes("form"):
            for key, (label, hint) in _FIELDS.items():
                parts.field(say(label), typed, key, say(hint))
        with parts.bar():
            button(say("Use the shapes"), lambda: dialog.submit(True), main=True)
            button(say("Cancel"), dialog.close)
    answer = bool(await dialog)
    dialog.delete()
    return answer
