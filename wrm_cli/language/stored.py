"""Translates English that is already filled in, by finding the sentence that it was made from.

Results, history and a batch's workers hold plain English, whatever the language and the version
that wrote them. So do the errors of the system and of libraries. Only a screen depends on this.
"""

import re
from functools import cache
from string import Formatter

from wrm_cli.language import FINDING, STORED
from wrm_cli.language.catalogue import Catalogue

_SENTENCES = {
    *("reason", "message", "violation", "breach", "doubt", "fault", "what", "said", "things"),
    "goal",
}
"""The fields that hold a sentence in their turn. Any other may be a name, and is left alone."""
_LIST = "reasons"
_FIGURE = re.compile(r",?(\.\d+)?[efg%]|,")
_WORD = re.compile(r"[A-Za-z]{3}(?![^{]*\})")
_LONGEST = 2000


def retold(catalogue: Catalogue, text: str) -> str:
    """A sentence, perhaps after its place and before its remedy. Other text is left as it is."""
    if len(text) > _LONGEST:
        return text
    for stop in re.finditer(r"\. ", text):
        remedy = _sentence(catalogue, text[stop.end() :])
        if remedy and (message := _placed(catalogue, text[: stop.start()])):
            return f"{message}. {remedy}"
    return _placed(catalogue, text) or text


def _placed(catalogue: Catalogue, text: str) -> str | None:
    for colon in re.finditer(": ", text):
        if message := _sentence(catalogue, text[colon.end() :]):
            if _is_lead(catalogue, text, colon.end()):
                break
            place = text[: colon.start()].split(", ")
            return f"{', '.join(_sentence(catalogue, p) or p for p in place)}: {message}"
    return _sentence(catalogue, text)


def _is_lead(catalogue: Catalogue, text: str, end: int) -> bool:
    """Whether the colon before `end` is a sentence's own, and so follows no place."""
    found = _match(catalogue, text)
    return found is not None and any(found[0].start(name) == end for name in found[0].groupdict())


def _sentence(catalogue: Catalogue, text: str) -> str | None:
    if not (found := _match(catalogue, text)):
        return None
    parts, translation = found
    said = ""
    for literal, field, spec, _ in Formatter().parse(translation):
        value = parts.groupdict().get(_group(field or ""), "")
        if field == _LIST:
            value = ", ".join(retold(catalogue, each) for each in value.split(", "))
        elif field in _SENTENCES:
            value = retold(catalogue, value)
        elif spec in ("the", "at"):
            value = catalogue.format_field(value, spec)
        elif _FIGURE.fullmatch(spec or ""):
            value = catalogue.marked(value)
        said += literal + value
    return said


def _match(catalogue: Catalogue, text: str) -> tuple[re.Match[str], str] | None:
    for literals, sentence, translation in _candidates(catalogue):
        if all(map(text.__contains__, literals)) and (parts := _pattern(sentence).fullmatch(text)):
            return parts, translation
    return None


@cache
def _candidates(catalogue: Catalogue) -> list[tuple[list[str], str, str]]:
    """The wordiest first. A finding with hardly a word of its own could fit a file's name."""
    found = [
        ([literal for literal, *_ in Formatter().parse(sentence)], sentence, forms[0])
        for (context, sentence), forms in catalogue.entries.items()
        if context == STORED or (context == FINDING and _WORD.search(sentence))
    ]
    return sorted(found, key=lambda each: -sum(map(len, each[0])))


@cache
def _pattern(sentence: str) -> re.Pattern[str]:
    pattern, seen = "", set()
    for literal, field, spec, _ in Formatter().parse(sentence):
        pattern += re.escape(literal)
        if field:
            name = _group(field)
            kind = r"-?\d[\d.,e+%-]*" if _FIGURE.fullmatch(spec or "") else ".*?"
            if spec == "quoted" or name == "count":
                kind = '".*"' if spec == "quoted" else r"\d[\d,]*"
            elif not pattern and kind == ".*?":
                kind = "(?:(?!: ).)*?"  # Or it would swallow the place.
            pattern += f"(?P={name})" if name in seen else f"(?P<{name}>{kind})"
            seen.add(name)
    return re.compile(pattern, re.DOTALL)


def _group(field: str) -> str:
    return re.sub(r"\W", "_", field)
