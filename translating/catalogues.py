"""Merging the source's sentences into a .po file, and what is still wrong with one."""

import re
from collections.abc import Iterator
from copy import deepcopy
from io import BytesIO
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

_HEADER = """\
# wrm in another language. See docs/languages.md, which has the glossary.
msgid ""
msgstr ""
"Language: {catalog.locale}\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: {catalog.plural_forms}\\n"

"""
_FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")


def read(file: Path) -> Catalog:
    if not file.exists():
        return Catalog(locale=file.stem)
    with file.open("rb") as source:
        return read_po(source, locale=file.stem, abort_invalid=True)


def updated(file: Path, sentences: Catalog) -> bytes:
    """With no dates, line numbers or dropped sentences, so that only real changes show."""
    catalog, written = read(file), BytesIO()
    catalog.update(deepcopy(sentences), no_fuzzy_matching=True)
    for message in catalog:
        message.flags &= {"fuzzy"}
    write_po(written, catalog, width=0, omit_header=True, ignore_obsolete=True)
    return _HEADER.format(catalog=catalog).encode() + written.getvalue().rstrip() + b"\n"


def faults(catalog: Catalog, sentences: Catalog) -> Iterator[str]:
    for wanted in (message for message in sentences if message.id):
        message = catalog.get(_forms(wanted.id)[0], wanted.context)
        if fault := _fault(wanted, message):
            yield f"{wanted.locations[0][0]}: {fault}: {wanted.id!r}"


def _fault(wanted: Message, message: Message | None) -> str | None:
    if message is None or not all(forms := _forms(message.string)):
        return "no translation"
    if message.fuzzy:
        return "fuzzy"
    # A language may have more plural forms than English, or one whose singular needs {count}.
    originals = _forms(wanted.id)
    original = originals[-1]
    try:
        if any(_fields(form) not in map(_fields, originals) for form in forms):
            return "other fields"
    except ValueError:
        return "a stray brace"
    if any(set(_FLAG.findall(form)) != set(_FLAG.findall(original)) for form in forms):
        return "other flags"
    return None


def _forms(text: object) -> list[str]:
    return [*text] if isinstance(text, list | tuple) else [str(text or "")]


def _fields(sentence: str) -> set[tuple[str, str]]:
    """Each name, and its format but for what a language may change: a date's, and the marks."""
    return {
        (name, "date" if re.search("%[A-Za-z]", spec or "") else re.sub("^(,|the$|at$)", "", spec))
        for _, name, spec, _ in Formatter().parse(sentence)
        if name is not None and spec is not None
    }
