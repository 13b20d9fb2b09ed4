"""Types for the benchmarks' command lines."""

import math
from argparse import ArgumentTypeError


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError("give a number above 0")
    return float(text)


def count(text: str) -> int:
    if int(text) < 0:
        raise ArgumentTypeError("give a whole number, 0 or more")
    return int(text)
