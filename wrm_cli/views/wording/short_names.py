"""Names cut to fit the margin of a chart."""

from collections import Counter
from collections.abc import Sequence

from rich.cells import cell_len, set_cell_size


def fit_names(names: Sequence[str], width: int, ellipsis: str) -> dict[str, str]:
    """Names cut in the middle to a width. Those that would then look alike are left whole."""
    short = {name: _shorten(name, width, ellipsis) for name in names}
    uses = Counter(short.values())
    return {name: cut if uses[cut] == 1 else name for name, cut in short.items()}


def _shorten(name: str, width: int, ellipsis: str) -> str:
    if cell_len(name) <= width:
        return name
    tail = name[-((width - 1) // 2) :]
    while cell_len(tail) > (width - 1) // 2:
        tail = tail[1:]
    return set_cell_size(name, width - 1 - cell_len(tail)).rstrip() + ellipsis + tail
