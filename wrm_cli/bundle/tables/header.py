"""Checking a header: repeated, misspelled and unknown columns."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import key, shown
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.headings import RESOURCES, Heading, Schema, split_target

_ALTERNATIVES = ((*c.TIME_AXES, c.DATE), c.PERIMETERS, c.LOSSES)
_SYMBOL_LENGTH = 4


class Header(NamedTuple):
    headings: dict[int, Heading]
    """By position."""
    misspelled: set[Column]
    ignored: list[str]


def read_header(titles: Sequence[str], schema: Schema, place: Place, findings: Findings) -> Header:
    """A misspelled column is an error, because ignoring it would put a default in its place."""
    header = Header(_headings(titles, schema, place, findings), set(), [])
    lacking = _lacking(schema, {heading.column for heading in header.headings.values()})
    message = f"is not a column of the {schema.title} table"
    for index, title in enumerate(titles):
        if not title or index in header.headings or schema.heading(title):
            continue
        here = place._replace(column=title if len(title) <= 60 else shown(title))
        meant = _nearest_targeted(title, schema, findings) or _nearest(title, lacking, findings)
        if meant:
            findings.error(here, message, f"Did you mean {meant}? If not, call it notes.")
            header.misspelled.update([lacking[meant]] if meant in lacking else [])
        else:
            elsewhere = RESOURCES.heading(title) and "It belongs in another table."
            findings.warn(here, f"{message}, and is ignored", elsewhere or "Call it notes.")
            header.ignored.append(title)
    return header


def _headings(
    titles: Sequence[str], schema: Schema, place: Place, findings: Findings
) -> dict[int, Heading]:
    headings: dict[int, Heading] = {}
    titled: dict[tuple[Column, str], str] = {}
    for index, title in enumerate(titles):
        if not (heading := schema.heading(title)):
            continue
        if (heading.column, heading.target) not in titled:
            titled[heading.column, heading.target] = title
            headings[index] = heading
        elif heading.column is not c.NOTES:
            message = f"repeats the column {titled[heading.column, heading.target]}"
            findings.error(place._replace(column=title), message, "Keep one of the two.")
    return headings


def _lacking(schema: Schema, present: set[Column]) -> dict[str, Column]:
    """The spellings of the columns that the table could have meant to have."""
    needless = present | {c.NOTES}
    needless.update(*(family for family in _ALTERNATIVES if present.intersection(family)))
    if schema is RESOURCES and present.isdisjoint(c.PAPER_STATE):
        needless.update(c.PAPER_STATE, c.FURTHER_STATE)
    return {word: h.column for word, h in schema.spellings.items() if h.column not in needless}


def _nearest(title: str, words: Collection[str], findings: Findings) -> str | None:
    """One wrong letter is much of a symbol, so symbols are compared more leniently."""
    swapped = (word for word in words if sorted(key(word)) == sorted(key(title)))
    symbols = [word for word in words if max(len(word), len(title)) <= _SYMBOL_LENGTH]
    return (
        next(swapped, None)
        or findings.nearest(title, symbols, 0.65)
        or findings.nearest(title, words, 0.75)
    )


def _nearest_targeted(title: str, schema: Schema, findings: Findings) -> str | None:
    """A simulator's "Max speed" is left alone; "nMx.engine" and a bare "EF" are not."""
    prefix, target = split_target(title) or (title, "")
    if (not target or "." in title) and (near := _nearest(prefix, schema.prefixes, findings)):
        return f"{near}.{target or '<name>'}"
    joined = (word for word in ("nMin", "nMax") if key(title).startswith(key(word)))
    return next((f"{word}.<group>" for word in joined if word in schema.prefixes), None)
