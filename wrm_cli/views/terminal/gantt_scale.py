"""How periods and names share the width of the terminal's Gantt chart."""

import math
from collections.abc import Iterable
from typing import NamedTuple

_NAME_WIDTHS = (18, 36)
"""What names may take from the periods, and what they may take when there is room."""
_WIDEST_CELL = 3
_TICK_STEPS = (1, 2, 3, 5, 6, 10, 12, 15, 20, 30, 60)


class Scale(NamedTuple):
    name_width: int
    cell_width: int
    cells: tuple[range, ...]
    """The periods in each cell: one, unless there are more periods than columns."""
    marked: int | None
    """How many cells come before the containment mark."""

    @classmethod
    def fit(cls, width: int, longest_name: int, last: int, containment: int | None) -> "Scale":
        room = width - 2  # A space follows the name, and a mark takes one column.
        columns = max(4, room - min(longest_name, _NAME_WIDTHS[0], width // 3))
        cells, marked = _cells(last, containment, math.ceil(last / columns))
        if len(cells) > columns:
            cells, marked = _cells(last, containment, math.ceil(last / (columns - 1)))
        name_width = max(4, min(longest_name, _NAME_WIDTHS[1], room - len(cells)))
        cell_width = max(1, min(_WIDEST_CELL, (room - name_width) // len(cells)))
        return cls(name_width, cell_width, cells, marked)

    @property
    def width(self) -> int:
        return self.cell_width * len(self.cells) + 1

    def offset(self, cell: int) -> int:
        return cell * self.cell_width + (self.marked is not None and cell >= self.marked)

    def ticks(self, label_width: int) -> range:
        """Cells far enough apart for labels of this width, on round periods where possible."""
        needed = (label_width + 1) / self.cell_width
        if len(self.cells[0]) == 1 and needed > 1:
            needed = max(needed, 2 if self.cell_width > 1 else 5)
        return range(0, len(self.cells), next((s for s in _TICK_STEPS if s >= needed), 60))

    def axis(self, labels: Iterable[tuple[int, str]]) -> str:
        """Each label starts over its cell, if there is room."""
        line = ""
        for cell, label in labels:
            start = self.offset(cell)
            if (not line or start > len(line)) and start + len(label) <= self.width:
                line = line.ljust(start) + label
        return line


def _cells(last: int, containment: int | None, size: int) -> tuple[tuple[range, ...], int | None]:
    """No cell straddles the containment mark."""
    before = _split(range(1, (containment or last) + 1), size)
    after = _split(range((containment or last) + 1, last + 1), size)
    return (*before, *after), None if containment is None else len(before)


def _split(periods: range, size: int) -> list[range]:
    return [periods[start : start + size] for start in range(0, len(periods), size)]
