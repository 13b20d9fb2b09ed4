"""Checking a header: repeated, misspelled and unknown columns."""

from collections.abc import Collection, Sequence

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import key, shown
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.headings import RESOURCES, Heading, Schema, split_target


def known_columns(
    titles: Sequence[str], schema: Schema, header: Place, findings: Findings
) -> tuple[dict[int, Heading], set[Column]]:
    """The headings by position, and the columns that seem to be there under a wrong spelling.

    A misspelled column is an error, because ignoring it would put a default in its place.
    """
    headings: dict[int, Heading] = {}
    titled: dict[tuple[Column, str], str] = {}
    unknown = []
    for index, title in enumerate(titles):
        if not (heading := schema.heading(title)):
            unknown += [title] if title else []
        elif (heading.column, heading.target) not in titled:
            titled[heading.column, heading.target] = title
            headings[index] = heading
        elif heading.column.name != "notes":
            message = f"repeats the column {titled[heading.column, heading.target]}"
            findings.error(header._replace(column=title), message, "Keep one of the two.")
    present = {column for column, _ in titled}
    absent = {word: h.column for word, h in schema.spellings.items() if h.column not in present}
    meant = (_report(title, schema, absent, header, findings) for title in unknown)
    return headings, {absent[word] for word in meant if word in absent}


def _report(
    title: str, schema: Schema, absent: Collection[str], header: Place, findings: Findings
) -> str | None:
    place = header._replace(column=title if len(title) <= 60 else shown(title))
    message = f"is not a column of the {schema.title} table"
    meant = _nearest_targeted(title, schema, findings) or _nearest(title, absent, findings)
    if meant and schema.heading(meant) != schema.heading("notes"):
        findings.error(place, message, f"Did you mean {meant}? If not, call it notes.")
        return meant
    if schema.title == "initial state" and RESOURCES.heading(title):
        findings.warn(place, f"{message}, and is ignored", "It belongs in the resources table.")
    else:
        findings.warn(place, f"{message}, and is ignored", "Remove it, or call it notes.")
    return None


def _nearest(title: str, words: Collection[str], findings: Findings) -> str | None:
    swapped = (word for word in words if sorted(key(word)) == sorted(key(title)))
    cutoff = 0.65 if len(title) <= 4 else 0.75
    return next(swapped, None) or findings.nearest(title, words, cutoff)


def _nearest_targeted(title: str, schema: Schema, findings: Findings) -> str | None:
    prefix, target = split_target(title) or (title, "")
    if near := _nearest(prefix, schema.prefixes, findings):
        return f"{near}.{target or '<name>'}"
    joined = (word for word in ("nMin", "nMax") if key(title).startswith(key(word)))
    return next((f"{word}.<group>" for word in joined if word in schema.prefixes), None)
