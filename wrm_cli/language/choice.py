"""Which language a name, a locale or a browser asks for."""

import re
from collections.abc import Iterable
from pathlib import Path

from wrm_cli.language import ENGLISH

FOLDER = Path(__file__).parent


def codes() -> list[str]:
    return [ENGLISH, *sorted(file.stem for file in FOLDER.glob("*.po"))]


def first_known(names: Iterable[str]) -> str | None:
    """Of names such as es, es-ES;q=0.9 and es_ES.UTF-8."""
    for name in names:
        code = re.split("[^a-z]", name.strip().lower())[0]
        if code == ENGLISH or (code and (FOLDER / f"{code}.po").is_file()):
            return code
    return None
