"""Gathering every error and warning of one reading, each with its place."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from wrm_cli.bundle import limits
from wrm_cli.bundle.names import loose
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.quantities import BadValueError

_T = TypeVar("_T")
_COMPARISONS = 50_000
"""Suggestions stop after this many, so that two unrelated tables are still refused quickly."""


class Place(NamedTuple):
    file: str
    row: int | None = None
    column: str | None = None

    def finding(self, code: str, **fields: Any) -> Finding:
        return Finding(code, *self, fields)

    def refusal(self, code: str, **fields: Any) -> InputError:
        """For a fault after which the rest of the file cannot be read."""
        return InputError([self.finding(code, **fields)])


class Findings:
    def __init__(self) -> None:
        self.errors: list[Finding] = []
        self._unlisted = 0
        self._faults: dict[object, Finding] = {}
        self._repeats: dict[Finding, list[int | None]] = {}
        self._warnings: dict[object, tuple[Finding, list[int | None]]] = {}
        self._comparisons = 0

    def error(self, place: Place, code: str, once: bool = False, **fields: Any) -> None:
        """A fault that recurs down a column is told once, with its rows.

        It recurs if only its numbers and its `text` differ or, with `once`, whatever differs.
        """
        finding = place.finding(code, **fields)
        fault = place.file, place.column, code if once else _gist(finding)
        if (place.column or once) and (first := self._faults.get(fault)) and first.row != place.row:
            self._repeats.setdefault(first, []).append(place.row)
        elif len(self.errors) < limits.ERRORS:
            self.errors.append(finding)
            self._faults.setdefault(fault, finding)
        else:
            self._unlisted += 1

    def warn(self, place: Place, code: str, once: bool = False, **fields: Any) -> None:
        """With `once`, warnings of one code in one column are told once, with their rows."""
        finding = place.finding(code, **fields)
        topic = (place.file, place.column, code) if once else finding
        if topic not in self._warnings:
            self._warnings[topic] = finding, []
        elif once:
            self._warnings[topic][1].append(place.row)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(_with_rows(*entry) for entry in self._warnings.values())

    def read(self, text: str, place: Place, parse: Callable[[str], _T]) -> _T | None:
        try:
            return parse(text)
        except BadValueError as bad:
            self.error(place, bad.code, **bad.fields)
            return None

    @contextmanager
    def despite_refusal(self) -> Iterator[None]:
        """Note that one file was refused, and go on to the next."""
        try:
            yield
        except InputError as refused:
            self.errors += refused.errors

    def absorb(self, other: "Findings") -> None:
        self.errors += other.errors
        self._repeats |= other._repeats
        self._warnings |= other._warnings

    def nearest(self, text: str, choices: Collection[str], cutoff: float = 0.6) -> str | None:
        """The choice that this text most likely misspells."""
        from difflib import get_close_matches

        if self._comparisons > _COMPARISONS:
            return None
        self._comparisons += len(choices)
        spelled = {loose(choice): choice for choice in choices}
        close = get_close_matches(loose(text[: limits.NAME_LENGTH]), spelled, 1, cutoff)
        return spelled[close[0]] if close else None

    def did_you_mean(self, text: str, choices: Collection[str], otherwise: Finding) -> Finding:
        near = self.nearest(text, choices)
        return Finding("did_you_mean", name=near) if near else otherwise

    def refusal(self) -> InputError:
        """Every error, in order of file and row."""
        files = {file: n for n, file in enumerate(dict.fromkeys(e.file for e in self.errors))}
        errors = sorted(
            dict.fromkeys(self.errors), key=lambda e: (files[e.file], e.row or math.inf)
        )
        errors = [_with_rows(error, self._repeats.get(error, [])) for error in errors]
        if self._unlisted:
            errors.append(Finding("more_errors", count=self._unlisted))
        return InputError(errors, self.warnings)

    def raise_errors(self) -> None:
        if self.errors:
            raise self.refusal()


def _gist(value: object) -> object:
    """A finding without the numbers and the typed text that differ from row to row."""
    if isinstance(value, Finding):
        return value.code, *(_gist(v) for name, v in value.fields.items() if name != "text")
    return None if isinstance(value, int | float) else str(value)


def _with_rows(first: Finding, others: list[int | None]) -> Finding:
    rows = [row for row in dict.fromkeys(others) if row not in (None, first.row)]
    return replace(first, fields={**first.fields, "likewise": rows}) if rows else first
