"""The fires table: where each fire is, its priority, and the sectors that make up one."""

import re
from collections.abc import Container
from dataclasses import dataclass, replace
from functools import partial
from math import fsum

from wrm_cli.bundle import limits
from wrm_cli.bundle.contents import stem_of
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.formats.files import SHAPE_SUFFIXES
from wrm_cli.bundle.names import Names, loose, tidy
from wrm_cli.bundle.province.places import Spot, distinct_names, read_spots
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.bundle.tables.table import Table
from wrm_cli.quantities import BadValueError

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\[\]]')
_DEVICE = re.compile(r"(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\..*)?", re.I)
_SHARE_SLACK = 0.0101
"""Three sectors of 33% are a whole fire."""


@dataclass(frozen=True)
class FireRow:
    name: str
    index: int
    """In the table."""
    place: Place
    spot: Spot
    priority: int | None
    part_of: str
    share: float | None


@dataclass(frozen=True)
class FireList:
    sites: dict[str, FireRow]
    """The fires and sectors that resources are sent to, with what their whole fire gives them."""
    wholes: dict[str, FireRow | None]
    """The fires that have sectors, each with its own row if it has one."""
    table: Table | None = None

    @property
    def names(self) -> Names:
        return Names((*self.sites, *self.wholes))


def fire_name(text: str) -> str:
    """It is also the name of a file, on any system. Raises BadValueError if it cannot be."""
    name = tidy(words.name(text))
    if len(name) > limits.FIRE_NAME_LENGTH:
        raise BadValueError("name_too_long", text=name, limit=limits.FIRE_NAME_LENGTH)
    if forbidden := _FORBIDDEN.search(name):
        raise BadValueError("fire_name_character", text=name, character=forbidden[0])
    hidden = name.startswith((".", "~$")) or name.endswith(".")
    if not name or hidden or _DEVICE.fullmatch(name) or stem_of(name, SHAPE_SUFFIXES) != name:
        raise BadValueError("fire_name_unsafe", text=name)
    return name


def read_fire_list(table: Table, bases: Container[str]) -> FireList:
    """`bases` holds their names as `loose` spells them."""
    table.require([c.PLACE])
    rows, findings = _rows(table), table.findings
    wholes = {row.part_of: rows.get(row.part_of) for row in rows.values() if row.part_of}
    sites = {name: row for name, row in rows.items() if name not in wholes}
    if len(sites) > limits.FIRES:
        raise table.place.refusal("too_many_fires", count=len(sites), limit=limits.FIRES)
    for row in rows.values():
        for name, column in ((row.name, c.PLACE), (row.part_of, c.PART_OF)):
            if loose(name) in bases and (column is c.PLACE or name not in rows):
                findings.error(table[column].place(row.index), "fire_named_as_base", text=name)
        if row.part_of and row.name in wholes:
            findings.error(table[c.PART_OF].place(row.index), "sector_of_sector", text=row.name)
        if row.share is not None and not row.part_of:
            findings.error(table[c.SHARE].place(row.index), "share_without_whole", text=row.name)
    for name, whole in wholes.items():
        sectors = [row for row in sites.values() if row.part_of == name]
        sites |= {row.name: row for row in _sectors(name, whole, sectors, table)}
    return FireList(_ranked(sites, table), wholes, table)


def _rows(table: Table) -> dict[str, FireRow]:
    series, numerals = table[c.PLACE], table.numerals
    series.read(fire_name)
    indexes, spots = distinct_names(series), read_spots(table)
    priorities = table[c.PRIORITY].read(partial(_priority, numerals))
    shares = table[c.SHARE].read(partial(numerals.share, assumed=table[c.SHARE].heading.unit))
    known, parents = Names(indexes), []
    for text in table[c.PART_OF].read(fire_name):
        parents.append(known.find(text) or text if text else "")
        known.add(parents[-1])
    return {
        name: FireRow(name, n, series.place(n), spots[n], priorities[n], parents[n], shares[n])
        for name, n in indexes.items()
    }


def _priority(numerals: Numerals, text: str) -> int:
    if not (priority := numerals.whole(text)):
        raise BadValueError("priority_0")
    return priority


def _sectors(
    name: str, whole: FireRow | None, sectors: list[FireRow], table: Table
) -> list[FireRow]:
    """With their fire's priority, its place if they have none, and shares that add up exactly."""
    ranked = [row for row in (whole, *sectors) if row and row.priority]
    priority = ranked[0].priority if ranked else None
    for row in ranked:
        if row.priority != priority:
            place = table[c.PRIORITY].place(row.index)
            table.findings.error(place, "sector_priority", text=row.name, whole=name)
    total = _total_share(name, sectors, table)
    return [
        replace(
            row,
            priority=priority,
            spot=whole.spot if whole and not row.spot.point else row.spot,
            share=None if row.share is None else row.share / total,
        )
        for row in sectors
    ]


def _total_share(name: str, sectors: list[FireRow], table: Table) -> float:
    """A sector with a table of its own may stand for what the shares leave."""
    shared = [row for row in sectors if row.share is not None]
    total = fsum(row.share or 0 for row in shared)
    if shared and abs(total - 1) <= _SHARE_SLACK:
        return total
    if total > 1 or (shared and len(shared) == len(sectors)):
        place = table[c.SHARE].place(shared[-1].index)
        table.findings.error(place, "shares_not_whole", text=name, percent=total * 100)
    return 1


def _ranked(sites: dict[str, FireRow], table: Table) -> dict[str, FireRow]:
    """Beside a fire that is marked as first, one that is not marked comes last."""
    given = {row.priority for row in sites.values() if row.priority}
    rest = max(given) + 1 if 1 in given else 1
    for row in sites.values():
        if given and not row.priority:
            place = table[c.PRIORITY].place(row.index)
            table.findings.warn(place, "priority_blank", once=True, priority=rest)
    return {name: replace(row, priority=row.priority or rest) for name, row in sites.items()}
