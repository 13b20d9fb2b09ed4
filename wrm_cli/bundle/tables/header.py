"""Checking a header: repeated, misspelled and unknown columns."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import key, shown
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.established import is_established
from wrm_cli.bundle.tables.headings import (
    RESOURCES,
    Heading,
    Schema,
    respelled,
    split_target,
    split_unit,
)

_ALTERNATIVES = ((*c.TIME_AXES, c.DATE), c.PERIMETERS, c.LOSSES)
_RESTATED = (c.ELAPSED, c.CLOCK, c.TOTAL_PERIMETER, c.SOME_PERIMETER, c.BURNED_AREA)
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
    unknown = []
    for index, title in enumerate(titles):
        if not title or index in header.headings or schema.heading(title):
            continue
        here = place._replace(column=title if len(title) <= 60 else shown(title))
        name = split_unit(title)[0]
        if meant := _nearest_targeted(title, schema, findings):
            findings.error(here, "column_misspelled", table=schema.title, meant=meant)
        elif meant := _nearest(name, lacking, findings):
            findings.error(
                here, "column_misspelled", table=schema.title, meant=respelled(title, meant)
            )
            header.misspelled.add(lacking[meant])
        elif RESOURCES.heading(title):
            findings.warn(here, "column_of_another_table", table=schema.title)
            header.ignored.append(title)
        else:
            unknown.append(here)
            header.ignored.append(title)
    if unknown:
        others = [str(other.column) for other in unknown[1:]]
        findings.warn(
            unknown[0], "unknown_columns", table=schema.title, others=others, count=len(unknown)
        )
    return header


def _headings(
    titles: Sequence[str], schema: Schema, place: Place, findings: Findings
) -> dict[int, Heading]:
    headings: dict[int, Heading] = {}
    titled: dict[tuple[Column, str], str] = {}
    for index, title in sorted(enumerate(titles), key=lambda pair: not is_established(pair[1])):
        if not (heading := schema.heading(title)):
            continue
        first = titled.get((heading.column, heading.target))
        if first is None:
            titled[heading.column, heading.target] = title
            headings[index] = heading
        elif _is_restated(heading.column, first, title):
            findings.warn(place._replace(column=title), "column_restated", title=first)
        elif heading.column is not c.NOTES and is_established(first) > is_established(title):
            findings.warn(place._replace(column=title), "column_outranked", title=first)
        elif heading.column is not c.NOTES:
            findings.error(place._replace(column=title), "column_repeated", title=first)
    return dict(sorted(headings.items()))


def _is_restated(column: Column, first: str, second: str) -> bool:
    """Simulators give one total in several units. Hours beside Minutes may be halves of a time."""
    if column is c.ELAPSED and key(split_unit(first)[0]) != key(split_unit(second)[0]):
        return False
    return column in _RESTATED and key(first) != key(second)


def _lacking(schema: Schema, present: set[Column]) -> dict[str, Column]:
    """The spellings of the columns that the table could have meant to have."""
    needless = present | {c.NOTES, c.OPENING_GROWTH, c.OUTLINE, c.MONTH, c.DAY}
    needless.update(*(family for family in _ALTERNATIVES if present.intersection(family)))
    if schema.title == RESOURCES.title and present.isdisjoint(c.PAPER_STATE):
        needless.update(c.PAPER_STATE, c.FURTHER_STATE, [c.FIRE])
    if c.FIRE in schema.columns:
        needless.update((c.TRAVEL, c.ON_THIS_FIRE, c.ON_OTHER_FIRE))
    if c.ACTIVITY in schema.columns:
        needless.add(c.FIRE)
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
    """A simulator's "Max. speed" is left alone; "nMx.engine" and a bare "EF" are not."""
    prefix, target = split_target(title) or (title, "")
    statistic = target and key(prefix) in ("min", "max", "minimum", "maximum")
    if (
        (not target or "." in title)
        and not statistic
        and (near := _nearest(prefix, schema.prefixes, findings))
    ):
        return f"{near}.{target or '<name>'}"
    joined = (word for word in ("nMin", "nMax") if key(title).startswith(key(word)))
    return next((f"{word}.<group>" for word in joined if word in schema.prefixes), None)
