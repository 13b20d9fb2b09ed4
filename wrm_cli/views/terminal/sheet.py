"""Lines of terminal text, wrapped to the width and safe to print whatever the names."""

import unicodedata
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from wrm_cli.domain.problem import Problem
from wrm_cli.views.wording.dangers import Notice
from wrm_cli.views.wording.facts import Verdict
from wrm_cli.views.wording.words import printable

_NARROWEST_TEXT = 20


class Sheet:
    def __init__(self, console: Console, problem: Problem) -> None:
        self.console, self.problem = console, problem
        self.width = console.width
        self.ascii = console.options.ascii_only
        self.lines: list[Text] = []
        """Each is safe, and fits."""
        fires = problem.province.by_name if problem.province else ()
        groups = (group.name for group in problem.groups)
        names = {*problem.by_name, *groups, *fires} if self.ascii else set()
        # "Camion" reads better than "Cami\xf3n", unless the accent is all that tells two apart.
        self._drops_accents = len(set(map(_unaccented, names))) == len(names)

    def safe(self, text: str) -> str:
        text = printable(text)
        if not self.ascii or text.isascii():
            return text
        text = _unaccented(text) if self._drops_accents else text
        return text.replace("€", "EUR").encode("ascii", "backslashreplace").decode()

    def verdict(self, verdict: Verdict) -> None:
        colour = "green" if verdict.contained else "red"
        word = (verdict.word, f"bold {colour}")
        self._hang(Text(), Text.assemble(word, (f" {self.safe(verdict.detail)}", "bold")))

    def notices(self, notices: Iterable[Notice]) -> None:
        for notice in notices:
            self.say(notice.text(), style="bold red" * notice.dangerous)

    def heading(self, title: str) -> None:
        self.blank()
        self.say(title, style="bold")

    def blank(self) -> None:
        self.lines.append(Text())

    def say(self, text: str, *, indent: int = 0, style: str = "") -> None:
        self._hang(Text(" " * indent), Text(self.safe(text), style))

    def columns(self, rows: Sequence[Sequence[str]], *, indent: int = 1) -> None:
        """Aligned rows, whose last cells wrap under themselves."""
        cells = [[self.safe(cell) for cell in row] for row in rows]
        widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)][:-1]
        aligned = indent + sum(widths) + 2 * len(widths) <= self.width - _NARROWEST_TEXT
        for *labels, text in cells:
            if aligned:
                margin = "".join(pad(label, w + 2) for label, w in zip(labels, widths, strict=True))
                self._hang(Text(" " * indent + margin), Text(text))
            else:
                self._hang(Text(" " * indent), Text("  ".join([*labels, text])))

    def print(self) -> None:
        for line in self.lines:
            line.rstrip()
        self.console.print(Text("\n").join(self.lines), soft_wrap=True)

    def _hang(self, margin: Text, text: Text) -> None:
        room = max(1, self.width - margin.cell_len)
        for line in [text] if text.cell_len <= room else text.wrap(self.console, room):
            self.lines.append(Text.assemble(margin, line))
            margin = Text(" " * margin.cell_len)


def pad(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))


def _unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
