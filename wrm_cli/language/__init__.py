"""Sentences for people. Each is whole, with named fields, so that it can be translated.

`say` is for what is only shown. What is also written to a file is made with `english`, and shown
with `retell`. `catalogue` reads the .po files beside it, and English never loads it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from wrm_cli.language.catalogue import Catalogue

ENGLISH = "en"
STORED, FINDING = "stored", "finding"
"""The contexts, in a catalogue, of the sentences of `english` and of those of findings."""

_T = TypeVar("_T")
_spoken: ContextVar["Catalogue | None"] = ContextVar("language", default=None)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """For this thread or task, and the tasks that it starts. It takes a code, or a .po file."""
    catalogue = None
    if language != ENGLISH:
        from wrm_cli.language.catalogue import load

        catalogue = load(language)
    token = _spoken.set(catalogue)
    try:
        yield
    finally:
        _spoken.reset(token)


def spoken() -> str:
    """The code of the language in use."""
    return catalogue.code if (catalogue := _spoken.get()) else ENGLISH


def say(sentence: str, /, **fields: object) -> str:
    return say_as("", sentence, **fields)


def say_as(context: str, sentence: str, /, **fields: object) -> str:
    """For English words that have more than one meaning."""
    if catalogue := _spoken.get():
        return catalogue.vformat(catalogue.text(sentence, context), (), fields)
    return sentence.format(**fields)


def say_n(one: str, many: str, count: int, /, **fields: object) -> str:
    """Both forms may name `{count}`."""
    if catalogue := _spoken.get():
        return catalogue.vformat(catalogue.form(one, many, count), (), fields | {"count": count})
    return (one if count == 1 else many).format(count=count, **fields)


def mark(sentences: _T, /) -> _T:
    """Lists a sentence for translation where it is too early to `say` it, as in a constant.

    Given a table, or the name of one, it lists every value but the indented lines of examples.
    """
    return sentences


def translated(text: str, context: str = "") -> str:
    """With any braces left as they are. Text that no catalogue has comes back unchanged."""
    return catalogue.text(text, context) if text and (catalogue := _spoken.get()) else text


def english(sentence: str, /, **fields: object) -> str:
    """For text that is stored, or read by scripts. With no fields it is left unfilled."""
    return sentence.format(**fields) if fields else sentence


def retell(text: str) -> str:
    """What `english` or a finding once said, perhaps in another run, in the language in use."""
    if (catalogue := _spoken.get()) is None:
        return text
    from wrm_cli.language.stored import retold

    return retold(catalogue, text)


def digits(value: object, spec: str = "") -> str:
    """As `format`, with the language's marks for decimals and thousands."""
    if catalogue := _spoken.get():
        return catalogue.format_field(value, spec)
    return format(value, spec)
