"""How a province's fires are named: in full, and by a key in charts and on the map."""

import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import chain, count
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from wrm_cli.domain.problem import Problem

_KEYS = ascii_uppercase + "123456789" + "".join(sorted(set(ascii_lowercase) - set("hloz")))
"""None is another mark of the terminal's chart, or looks like another key."""


class WorkAt(NamedTuple):
    """What a province's charts show in place of work."""

    fire: str
    key: str
    number: int
    """Its place among the fires, which gives its colour."""


def marks_of(problem: Problem) -> Mapping[str, WorkAt]:
    """By name. A fire keeps its own when later ones are added."""
    return _marks(tuple(problem.province.by_name) if problem.province else ())


def place_name(problem: Problem, name: str) -> str:
    """A sector's comes with its fire's, unless it holds that."""
    site = problem.province.by_name.get(name) if problem.province else None
    if site is None or site.part_of.casefold() in name.casefold():
        return name
    return f"{name} ({site.part_of})"


@lru_cache(maxsize=8)
def _marks(names: tuple[str, ...]) -> dict[str, WorkAt]:
    """A key is the name's number or one of its initials, where that is free."""
    marks, taken = {}, set()
    for number, name in enumerate(names):
        plain = unicodedata.normalize("NFKD", name).upper()
        words = plain.replace("-", " ").replace("_", " ").split()
        last = plain[-1:] if plain[-1:].isdigit() and not plain[-2:-1].isdigit() else ""
        own = (last, *(word[0] for word in words if len(word) > 2), *plain)
        pairs = (f"{ascii_uppercase[n // 10 % 26]}{n % 10}" + "+" * (n // 260) for n in count())
        choices = chain((key for key in own if key and key in _KEYS), _KEYS, pairs)
        taken.add(key := next(key for key in choices if key not in taken))
        marks[name] = WorkAt(name, key, number)
    return marks
