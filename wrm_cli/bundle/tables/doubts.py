"""Warnings for numbers such as 1.234, wherever the reading chosen might not be the one meant."""

from collections.abc import Sequence

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import shown
from wrm_cli.bundle.tables.numerals import MARK_NAMES, Numerals, is_ambiguous, readings


def warn_of_doubts(
    texts: Sequence[str],
    rows: Sequence[int | None],
    column: Place,
    numerals: Numerals,
    findings: Findings,
) -> None:
    """Only a decimal that the table's other numbers bear out passes without a word."""
    doubtful = {text for text in set(texts) if is_ambiguous(text)}
    if not doubtful:
        return
    others = [min(readings(text).values(), default=0) for text in set(texts) - doubtful]
    usual = min(filter(None, others), default=0), max(others, default=0)
    for text, row in zip(texts, rows, strict=True):
        if text not in doubtful or not (mark := numerals.mark_for(text)):
            continue
        small, large = sorted(readings(text).values())
        place = column._replace(row=row)
        if mark not in text:
            reason = f"{shown(numerals.evidence[mark])} has a decimal {MARK_NAMES[mark]}"
            message = f"{shown(text)} is read as {large:.0f}, because {reason}"
            findings.warn(place, message, "If it is a decimal, change its mark.", "thousands")
        elif not numerals.evidence or (small < usual[0] and large <= 10 * usual[1]):
            message = f"{shown(text)} is read as a decimal, not as {large:.0f}"
            remedy = f"Write {large:.0f} if that is meant, or {text}0 to confirm the decimal."
            findings.warn(place, message, remedy, "decimal")
