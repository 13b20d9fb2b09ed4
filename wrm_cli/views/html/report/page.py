"""The shell of every HTML page: its style, its scripts and plotly.js, all inlined.

A page's template extends `base.html`, fills the block `content`, and shows a `Chart` or a
`TextTable` with the macros of `parts.html`. All are in `templates/`.
"""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from wrm_cli.language import digits, mark, say, spoken
from wrm_cli.views.wording.places import WorkAt
from wrm_cli.views.wording.words import printable

# Okabe and Ito's palette, which the common kinds of colour blindness can tell apart.
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
VERMILION = "#d55e00"
SKY = "#56b4e9"
PURPLE = "#cc79a7"
INK = "#1b1f24"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION)
PATTERNS = ("", "/", ".", "x", "\\", "-", "|")
"""Fills that tell bars apart with no colour at all."""

_PLOTLY = (
    mark("Download plot as a PNG"),
    mark("Zoom"),
    mark("Pan"),
    mark("Reset axes"),
    mark("Double-click to zoom back out"),
    mark("Double-click on legend to isolate one trace"),
    mark("Taking snapshot - this may take a few seconds"),
    mark("Snapshot succeeded"),
    *(mark("min:"), mark("max:"), mark("median:"), mark("lower fence:"), mark("upper fence:")),
)

_FIRES = (*PALETTE, "#332288", "#999933", "#882255", "#44aa99", "#f0e442", "#661100")
"""With some of Paul Tol's. They repeat, so a fire's key is always beside its colour."""

Spec = dict[str, Any]
"""A trace, a layout or a part of one, as plotly.js takes it."""


@dataclass(frozen=True)
class Chart:
    description: str
    """What a screen reader says in its place."""
    traces: Sequence[Spec]
    layout: Spec = field(default_factory=dict)
    height: int = 320


@dataclass(frozen=True)
class TextTable:
    """A table of text."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: int = 1
    """How many of the first columns hold words. The others hold numbers, and align right."""

    @classmethod
    def of(cls, records: Sequence[Mapping[str, str]], words: int = 1) -> "TextTable":
        return cls(list(records[0]) if records else [], [list(r.values()) for r in records], words)

    def split(self, rows: int) -> tuple["TextTable", "TextTable"]:
        """The first rows, and the others."""
        return replace(self, rows=self.rows[:rows]), replace(self, rows=self.rows[rows:])

    def body(self) -> Markup:
        """The rows as HTML. A template's loop takes seconds over a large fleet's cells."""
        tags = ["<td>"] * self.words + ['<td class="number">'] * (len(self.columns) - self.words)
        cell = cache(lambda tag, text: f"{tag}{escape(_shown(text))}</td>")
        return Markup("".join(f"<tr>{''.join(map(cell, tags, row))}</tr>\n" for row in self.rows))


def fill(colour: str, pattern: str) -> Spec:
    return {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}}


def fire_colour(mark: WorkAt) -> str:
    return _FIRES[mark.number % len(_FIRES)]


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#000" if 0.3 * red + 0.59 * green + 0.11 * blue > 130 else "#fff"


def chart_text(text: str) -> str:
    """A user's text for a chart, where plotly.js would otherwise obey tags and templates."""
    return html.escape(printable(text), quote=False).replace("%{", "&#37;{")


def render(template: str, *, title: str, **context: object) -> str:
    page = _environment().get_template(template)
    shell = {"plotly": lambda: Markup(get_plotlyjs()), "plotly_words": _plotly_words}
    return page.render(title=title, language=spoken(), **shell, **context)


def _plotly_words() -> Spec:
    """Its locale: the buttons' titles, its notices, and the marks in its numbers."""
    thousands, decimal = digits(99999, ",").strip("9"), digits(9.9).strip("9")
    return {
        "dictionary": {text: say(text) for text in _PLOTLY},
        "format": {"decimal": decimal, "thousands": thousands},
    }


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("wrm_cli.views.html.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["say"] = say
    return environment


def _shown(value: object) -> object:
    """Spell out control characters, which could hide or reorder the text around a name."""
    return printable(value) if type(value) is str else value
