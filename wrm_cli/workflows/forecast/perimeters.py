"""GIS files, on disk or uploaded, as the CSV file of a fire table."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import SHAPE_SUFFIXES, SIDE_SUFFIXES, File
from wrm_cli.bundle.shapes import Hints, Stage
from wrm_cli.bundle.shapes.table import PERIMETER, columns_of, read_shapes
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.language import say

_LAST_AREA = re.compile(rb"(?m)^([\d.]+,[\d.]+,\d+\.\d{4})(\d{4})?(.*\n)\Z")


class Perimeters(NamedTuple):
    stages: tuple[Stage, ...]
    warnings: tuple[Finding, ...]

    def summary(self) -> list[str]:
        """What was understood."""
        first, last = self.stages[0], self.stages[-1]
        if first is last:
            told = say(
                "One shape, taken as the fire now: {area:,.1f} ha and {km:,.2f} km of perimeter.",
                area=first.area,
                km=first.perimeter,
            )
            return [told]
        return [
            say("There are shapes for {count:,} times.", count=len(self.stages)),
            *map(_told, (first, last)),
        ]


def is_part_of_shapes(name: str) -> bool:
    return name.lower().endswith((*SHAPE_SUFFIXES, *SIDE_SUFFIXES, ".shp.xml"))


def perimeters_at(paths: Iterable[Path], hints: Hints) -> Perimeters:
    """Of files and folders on disk. A shell's * may bring others too, which are left out."""
    given = [File(path) for path in paths]
    if missing := [file for file in given if not file.path.exists()]:
        raise refusal("path_missing", missing[0].path)
    shapes = [file for file in given if file.is_shapes]
    others = [
        f for f in given if f not in shapes and not (shapes and is_part_of_shapes(f.path.name))
    ]
    strays = [file.place.finding("not_shapes") for file in others]
    if not shapes:
        raise InputError(strays)
    members = dict.fromkeys(member for file in shapes for member in file.members())
    found = perimeters_in(
        list(members), hints, (shapes[0].path.parent if shapes[1:] else shapes[0].path)
    )
    return found._replace(warnings=(*strays, *found.warnings))


def perimeters_in(files: Sequence[File], hints: Hints, name: Path) -> Perimeters:
    """Of these files alone. `name` stands for them all in messages."""
    findings = Findings()
    return Perimeters(read_shapes(files, Place(str(name)), findings, hints), findings.warnings)


def stages_csv(
    stages: Sequence[Stage],
    price: float | None = None,
    length_unit: str | None = None,
    *,
    clocks: bool = True,
    outlines: bool = True,
) -> bytes:
    """The perimeter's heading states km, unless that is known to be the bundle's `length_unit`."""
    columns = columns_of(stages, clocks, outlines)
    if price is not None:
        columns[c.TOTAL_LOSS.name] = [f"{stage.area * price:.2f}" for stage in stages]
    bare = {PERIMETER: c.TOTAL_PERIMETER.name} if length_unit in ("km", "") else {}
    return csv_bytes(
        [bare.get(title, title) for title in columns], zip(*columns.values(), strict=True)
    )


def sealed(table: bytes) -> bytes:
    """With a checksum in the last area's decimals, below a square metre, which any edit breaks.

    A visible mark would trouble other readers of the file, and outlive the user's corrections.
    """
    plain = _LAST_AREA.sub(rb"\1\3", table)
    return _LAST_AREA.sub(rb"\g<1>%04d\3" % (crc32(plain) % 10_000), plain)


def is_sealed(table: bytes) -> bool:
    return bool(_LAST_AREA.search(table)) and sealed(table) == table


def _told(stage: Stage) -> str:
    figures = {"minutes": stage.minutes, "area": stage.area, "km": stage.perimeter}
    if stage.clock is None:
        return say(
            "Minute {minutes:,.0f}: {area:,.1f} ha and {km:,.2f} km of perimeter.", **figures
        )
    forms = {"day": "%Y-%m-%d", "yearless": "%m-%d %H:%M", "time of day": "%H:%M"}
    return say(
        "Minute {minutes:,.0f}, at {time}: {area:,.1f} ha and {km:,.2f} km of perimeter.",
        time=format(stage.clock.moment, forms.get(stage.clock.tells, "%Y-%m-%d %H:%M%z")),
        **figures,
    )
