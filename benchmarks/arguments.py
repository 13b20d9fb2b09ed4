"""Types for the benchmarks' command lines."""

import math
from argparse import ArgumentTypeError
from pathlib import Path


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError("give a number above 0")
    return float(text)


def count(text: str) -> int:
    if int(text) < 0:
        raise ArgumentTypeError("give a whole number, 0 or more")
    return int(text)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ArgumentTypeError("give a whole number, 1 or more")
    return int(text)


def checkout(text: str) -> Path:
    if not Path(text, "wrm_cli", "__main__.py").is_file():
        raise ArgumentTypeError("give the folder that holds another version's wrm_cli")
    return Path(text)
