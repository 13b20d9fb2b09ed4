"""Findings put into words, from the sentences in messages/*.toml. See docs/contributing.md."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from wrm_cli.domain.errors import Finding
from wrm_cli.views.wording.words import listing

_JOINS = {"and": " and ", "or": " or ", ";": "; "}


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
        row = finding.row is not None and f"row {finding.row}"
        column = finding.column is not None and f"column {finding.column}"
        where = ", ".join(part for part in (finding.file, row, column) if part)
        text, remedy = self.message(finding), self.remedy(finding)
        if where:
            text = f"{where}: {text}"
        elif self.page and not self._begins_with_data(finding):
            text = text[:1].upper() + text[1:]
        return f"{text.rstrip('.')}. {remedy}" if remedy else text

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
        return next((entry[form] for form in [*forms, part] if form in entry), "")

    def _begins_with_data(self, finding: Finding) -> bool:
        """A name from the user's tables must not be given a capital."""
        literal, name, *_ = next(iter(self.parse(self._template(finding, "message"))))
        first = finding.fields.get(name or "")
        return not literal and (not isinstance(first, Finding) or self._begins_with_data(first))

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Finding):
            return self.message(value)
        if isinstance(value, list | tuple):
            items = [self.format_field(item, "") for item in value]
            if format_spec in _JOINS:
                return _JOINS[format_spec].join(items)
            return listing(items, int(format_spec or len(items)))
        if format_spec == "quoted":
            return f'"{value if len(value) <= 60 else value[:57] + "..."}"'
        return format(value, format_spec)


COMMAND, PAGE = Wording(), Wording(page=True)
