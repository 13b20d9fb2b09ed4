"""Telling when two spellings mean the same thing."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from wrm_cli.bundle.csv_text import unguard

_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


def tidy(text: str) -> str:
    """Without the space around it, and with accents stored in one way."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", text).strip().strip(_INVISIBLE).strip()


def loose(name: str) -> str:
    """A name without its letter case, accents and repeated spaces, and with _ as a space."""
    if not name.isascii():
        letters = unicodedata.normalize("NFKD", name)
        name = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(unguard(name).casefold().replace("_", " ").split())


def key(word: str) -> str:
    """One of wrm's own words, without its punctuation either: Line rate is line_rate."""
    return _NOT_ALPHANUMERIC.sub("", loose(word))


def shown(text: str) -> str:
    """A user's text, quoted and short enough for a message."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


class Names:
    """Resources or groups, found by their exact name or else by one that only they resemble."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._exact: dict[str, None] = {}
        self._loose: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        if name not in self._exact:
            self._exact[name] = None
            self._loose.setdefault(loose(name), []).append(name)

    def find(self, text: str) -> str | None:
        if text in self._exact:
            return text
        alike = self._loose.get(loose(text), [])
        return alike[0] if len(alike) == 1 else None

    def __contains__(self, name: object) -> bool:
        return name in self._exact

    def __iter__(self) -> Iterator[str]:
        return iter(self._exact)

    def __len__(self) -> int:
        return len(self._exact)
