"""Findings put into words, from the sentences in messages/*.toml. See docs/contributing.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from wrm_cli.domain.errors import Finding, WrmError
from wrm_cli.language import (
    ENGLISH,
    FINDING,
    digits,
    english,
    mark,
    retell,
    say,
    spoken,
    translated,
)
from wrm_cli.views.wording.words import TERMS, Later, listing, term

_JOINS = {"and": mark(" and "), "or": mark(" or "), ";": "; "}
_STORED = ("reason", "notes", "violation", "violations", "example")
"""The fields that may hold stored English."""


@cache
def sentences(code: str) -> dict[str, str]:
    """Each is on one line. Parsing all the others too would slow every run that has a warning."""
    import tomllib

    own = "\n".join(line for line in _lines() if line.startswith(f"{code}."))
    return dict(tomllib.loads(own)[code])


@cache
def _lines() -> list[str]:
    files = sorted(Path(__file__).with_name("messages").glob("*.toml"))
    return [line for file in files for line in file.read_text("utf-8").splitlines()]


@dataclass(frozen=True)
class Wording(Formatter):
    page: bool = False
    """Whether the reader is at the browser, where there are no commands or flags."""

    def whole(self, finding: Finding) -> str:
        """Where, what, and the likely fix."""
        row = finding.row is not None and english("row {row}", row=finding.row)
        column = finding.column is not None and english("column {column}", column=finding.column)
        where = ", ".join(part for part in (finding.file, row, column) if part)
        where = ", ".join(map(retell, where.split(", ")))
        text, remedy = self.message(finding), self.remedy(finding)
        if where:
            text = f"{where}: {text}"
        elif self.page and not self._begins_with_data(finding):
            text = text[:1].upper() + text[1:]
        return f"{text.rstrip('.')}. {remedy}" if remedy else text

    def told(self, what: object) -> str:
        """A finding, a failure, a violation or any stored text, for the screen."""
        cause = what.args[0] if isinstance(what, WrmError) and what.args else what
        cause = getattr(what, "finding", cause)
        return self.whole(cause) if isinstance(cause, Finding) else retell(str(what))

    def message(self, finding: Finding) -> str:
        text = self.vformat(self._template(finding, "message"), (), finding.fields)
        if rows := finding.fields.get("likewise"):
            return self.message(Finding("likewise", said=text, rows=rows, count=len(rows)))
        return text

    def remedy(self, finding: Finding) -> str | None:
        if given := finding.fields.get("remedy"):
            return self.remedy(given)
        return self.vformat(self._template(finding, "remedy"), (), finding.fields) or None

    def _template(self, finding: Finding, part: str) -> str:
        entry = sentences(finding.code)
        forms = [f"page_{part}"] * self.page + [f"one_{part}"] * (finding.fields.get("count") == 1)
        found = next((entry[form] for form in [*forms, part] if form in entry), "")
        return translated(found, FINDING)

    def _begins_with_data(self, finding: Finding) -> bool:
        """A name from the user's tables must not be given a capital."""
        literal, name, *_ = next(iter(self.parse(self._template(finding, "message"))))
        first = finding.fields.get(name or "")
        return not literal and (not isinstance(first, Finding) or self._begins_with_data(first))

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        value = super().get_value(key, args, kwargs)
        if spoken() == ENGLISH:
            return value
        if key not in _STORED:
            return term(value) if key in ("table", "unit") and value in TERMS else value
        return [*map(self.told, value)] if isinstance(value, list | tuple) else self.told(value)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Finding):
            return self.message(value)
        if isinstance(value, Later):
            value = value.again()
        if isinstance(value, list | tuple):
            items = [self.format_field(item, "") for item in value]
            if format_spec in _JOINS:
                return say(_JOINS[format_spec]).join(items)
            return listing(items, int(format_spec or len(items)))
        if format_spec == "quoted":
            return f'"{value if len(value) <= 60 else value[:57] + "..."}"'
        return digits(value, format_spec)


COMMAND, PAGE = Wording(), Wording(page=True)
