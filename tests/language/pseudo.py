"""A language that has every sentence of the source, with no Latin letter left in its words.

Whatever is then still English on a screen did not come through `wrm_cli.language`.
"""

import re
from functools import cache
from string import ascii_letters

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from translating.extractors import template

sentences = cache(template)

_CYRILLIC = str.maketrans(
    ascii_letters, "".join(map(chr, [*range(1072, 1098), *range(1040, 1066)]))
)
_KEPT = re.compile(r"(\{\{|\{[^{}]*\}|\[/?blue\])")
_DATA = re.compile(
    r"(?<!\w)--[\w-]+|<[^>]*\|[^>]*>|<br>|\S*[/\\_\d]\S*|\w+\.\w+|\b[A-Z]{2,3}\b|(\w)\1\1+"
)
"""Flags and their choices, paths, numbered names, files, symbols such as BPR, and bars."""
_NAMES = {"wrm", "aircraft", "engine", "brigade", "min", "cbc", "duty", "monte", "Español"}


def disguised(sentence):
    parts = _KEPT.split(sentence)
    return "".join(part if i % 2 else part.translate(_CYRILLIC) for i, part in enumerate(parts))


def write_pseudo(folder):
    catalog = Catalog(locale="en")
    for message in filter(lambda message: message.id, sentences()):
        forms = tuple(map(disguised, message.id)) if message.pluralizable else disguised(message.id)
        catalog.add(message.id, forms, context=message.context)
    with (folder / "xx.po").open("wb") as file:
        write_po(file, catalog, omit_header=True)
    return str(folder / "xx.po")


def english_in(text):
    return set(re.findall(r"[A-Za-zñ]{2,}", _DATA.sub(" ", text))) - _NAMES - {"km", "ha"}
