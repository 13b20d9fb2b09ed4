"""python -m translating [CODE]: bring every .po file up to date, and start one for a new CODE."""

import sys

from translating.catalogues import faults, read, updated
from translating.extractors import template
from wrm_cli.language.choice import FOLDER, codes


def main(new: list[str]) -> None:
    sentences = template()
    for code in dict.fromkeys([*codes()[1:], *new]):
        file = FOLDER / f"{code}.po"
        file.write_bytes(updated(file, sentences))
        found = list(faults(read(file), sentences))
        print(*found, f"{file.name}: {len(sentences):,} sentences, {len(found):,} to do", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
