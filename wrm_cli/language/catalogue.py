"""One language's .po file. It is read as it is, so that there is no compiled copy to go stale."""

import json
import re
from collections.abc import Iterator
from functools import cache
from gettext import c2py
from pathlib import Path
from string import Formatter
from typing import Any

from wrm_cli.language import mark
from wrm_cli.language.choice import FOLDER

Key = tuple[str, str]
"""A context, and the English."""

_PART = re.compile(r'^(msgctxt|msgid|msgstr)(?:\[\d+\])? ((?:".*"\s*)+)', re.MULTILINE)
_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")
_MOMENT = re.compile(r"(?:(\d\d? \S+) )?(\d\d:\d\d.*)")
_SAMPLE = mark("12,345.6")
_TIMES = {
    "the": (mark("the time {time}"), mark("the date {date}, the time {time}")),
    "at": (mark("at the time {time}"), mark("on the date {date}, at the time {time}")),
}
"""A translation may write {when:the} or {when:at}, to give a clock time its article."""


class Catalogue(Formatter):
    def __init__(self, code: str, source: str) -> None:
        self.code, self.entries = code, dict(_entries(source))
        rule = re.search(r"plural=([^;\n]+)", self.text(""))
        self._plural = c2py(rule[1] if rule else "n != 1")
        marks = re.fullmatch(r"12(\D?)345(\D)6", self.text(_SAMPLE))
        self._thousands, self._decimal = (marks[1], marks[2]) if marks else (",", ".")

    def text(self, sentence: str, context: str = "") -> str:
        return self.entries.get((context, sentence), (sentence,))[0]

    def form(self, one: str, many: str, count: int) -> str:
        if forms := self.entries.get(("", one)):
            return forms[min(self._plural(count), len(forms) - 1)]
        return one if count == 1 else many

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in _TIMES:
            if not (parts := _MOMENT.fullmatch(value)):
                return str(value)
            form = self.text(_TIMES[format_spec][bool(parts[1])])
            return form.format(date=parts[1], time=parts[2])
        text = format(value, format_spec)
        return self.marked(text) if isinstance(value, int | float) else text

    def marked(self, figure: str) -> str:
        """An English figure with this language's marks. 1.500 could be misread, so it is 1500."""

        def swap(number: re.Match[str]) -> str:
            whole, _, decimals = number[0].partition(".")
            whole = whole.replace(",", self._thousands if len(whole) > len("1,500") else "")
            return whole + self._decimal + decimals if decimals else whole

        return _NUMBER.sub(swap, figure)


@cache
def load(language: str) -> Catalogue:
    file = Path(language) if language.endswith(".po") else FOLDER / f"{language}.po"
    return Catalogue(file.stem, file.read_text("utf-8-sig"))


def _entries(source: str) -> Iterator[tuple[Key, list[str]]]:
    """Those that are translated in full, and not marked as fuzzy."""
    for block in re.split(r"\n\s*\n", source):
        parts: dict[str, list[str]] = {"msgctxt": [], "msgid": [], "msgstr": []}
        for keyword, lines in _PART.findall(block):
            text = "".join(line.strip()[1:-1] for line in lines.splitlines())
            parts[keyword].append(json.loads(f'"{text}"', strict=False) if "\\" in text else text)
        forms = parts["msgstr"]
        if forms and all(forms) and not re.search(r"^#,.*fuzzy", block, re.MULTILINE):
            yield ("".join(parts["msgctxt"]), parts["msgid"][0]), forms
