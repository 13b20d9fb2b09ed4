"""Warnings for numbers such as 1.234, wherever the reading chosen might not be the one meant."""

import re
from collections.abc import Sequence

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.tables.numerals import Numerals, is_ambiguous
from wrm_cli.quantities.notation import both_ways, readings, split
from wrm_cli.quantities.units import is_money


def warn_of_doubts(
    texts: Sequence[str],
    rows: Sequence[int | None],
    column: Place,
    numerals: Numerals,
    findings: Findings,
    money: bool = False,
) -> None:
    """Only a decimal that the table's other numbers bear out passes without a word."""
    doubtful = {text for text in set(texts) if is_ambiguous(text)}
    if not doubtful:
        return
    plain = set(texts) - doubtful
    others = [min(readings(text).values(), default=0) for text in plain]
    usual = min(filter(None, others), default=0), max(others, default=0)
    in_cents = money and not any(re.search(r"[.,]\d{3}$", split(text)[0]) for text in plain)
    for text, row in zip(texts, rows, strict=True):
        if text not in doubtful or not (mark := numerals.mark_for(text)):
            continue
        digits = split(text)[0]
        small, large = sorted(readings(digits).values())
        place = column._replace(row=row)
        out_of_line = small < usual[0] and large <= 10 * usual[1]
        priced = is_money(split(text)[1].of)
        if mark not in digits:
            findings.warn(
                place,
                "thousands_by_point" if mark == "." else "thousands_by_comma",
                once=True,
                text=text,
                large=large,
                other=numerals.evidence[mark],
            )
        elif (
            not numerals.evidence
            or out_of_line
            or (priced and not money)
            or (in_cents and (priced or digits.endswith("00")))
        ):
            findings.warn(
                place, "read_as_decimal", once=True, text=text, large=large, ways=both_ways(text)
            )
