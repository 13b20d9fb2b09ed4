"""YAML as a person would type it: a line per row or group."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from wrm_cli.bundle.csv_text import Value
from wrm_cli.bundle.writing.tabulate import digits

_PLAIN = re.compile(r"[^\W\d][\w.-]*|\d{4}-\d\d-\d\d \d[\d:.+-]*|\d[\d.]*(?:%| min| h)")
_UNSEEN = re.compile("[\xa0\u2028\u2029\ufeff]")
_KEYWORDS = {"true", "false", "yes", "no", "on", "off", "null"}


def regulations_yaml(
    settings: Mapping[str, Value], groups: Mapping[str, Mapping[str, Value]]
) -> str:
    lines = [f"{key}: {scalar(value)}" for key, value in settings.items()]
    lines += ["groups:", *(f"  {scalar(name)}: {_group(row)}" for name, row in groups.items())]
    return "\n".join(lines) + "\n"


def _group(row: Mapping[str, Value]) -> str:
    """The two columns of its guard become one mapping."""
    rest = dict(row)
    guard = {"count": rest.pop("guard_count", None), "for": rest.pop("guard_for", None)}
    parts = mapping(rest.items())[1:-1], f"guard: {mapping(guard.items())}" * any(guard.values())
    return f"{{{', '.join(filter(None, parts))}}}"


def sequence(values: Sequence[Value]) -> str:
    return f"[{', '.join(map(scalar, values))}]"


def scalar(value: Value) -> str:
    """Text is quoted unless every YAML reader would take it as it stands."""
    if value is None:
        return "null"
    if not isinstance(value, str):
        return digits(value)
    if _PLAIN.fullmatch(value) and value.lower() not in _KEYWORDS:
        return value
    return _UNSEEN.sub(lambda c: f"\\u{ord(c[0]):04x}", json.dumps(value, ensure_ascii=False))


def mapping(pairs: Iterable[tuple[str, Any]], write: Callable[[Any], str] = scalar) -> str:
    """On one line, without the keys whose value is None."""
    written = (f"{scalar(key)}: {write(value)}" for key, value in pairs if value is not None)
    return f"{{{', '.join(written)}}}"
