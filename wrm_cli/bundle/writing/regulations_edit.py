"""Changing values in a regulations file while its comments and layout stay."""

from itertools import accumulate

from wrm_cli.bundle.csv_text import Value
from wrm_cli.bundle.formats.yaml_nodes import Position
from wrm_cli.bundle.parts.groups import ceilings
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.comments import comment_lines, yaml_comments
from wrm_cli.bundle.writing.yaml_text import scalar, sequence
from wrm_cli.domain.problem import Problem

StatedLimits = dict[str, dict[str, object]]
"""By group, the nMin and nMax that a regulations file gives."""

_Edits = dict[tuple[Position, Position], str]
_WHEN_LEFT_OUT: dict[str, Value] = {"length_unit": "km", "currency": "EUR"}


def edited(text: str, rules: Regulations, old: Problem, new: Problem) -> tuple[str, StatedLimits]:
    """`text` with the settings of `new`, and its per-period limits wherever it has a list."""
    edits, limits = _limit_edits(rules, new)
    before, after = (_WHEN_LEFT_OUT | tabulate.settings(problem) for problem in (old, new))
    added = []
    for name in before | after:
        unstated_period = name == "period_minutes" and name not in rules.nodes
        if before.get(name) == after.get(name) and not unstated_period:
            continue
        if node := rules.nodes.get(name):
            edits[node.span] = " " * (node.span[0] == node.span[1]) + scalar(after.get(name))
        else:
            added.append(f"{name}: {scalar(after.get(name))}\n")
    return _applied(text, edits).rstrip("\n") + "\n" + "".join(added), limits


def _limit_edits(rules: Regulations, new: Problem) -> tuple[_Edits, StatedLimits]:
    edits: _Edits = {}
    limits: StatedLimits = {}
    for group in new.groups:
        stated = rules.groups[group.name].stated if group.name in rules.groups else {}
        limits[group.name] = {}
        for column, values in ((c.MINIMUM, group.minimum), (c.MAXIMUM, group.maximum)):
            if column not in stated:
                continue
            value, node = stated[column]
            if isinstance(value, tuple):
                edits[node.span] = sequence(values)
            limits[group.name][column.name] = (
                values if isinstance(value, tuple) else ceilings([value])[0]
            )
    return edits, limits


def _applied(text: str, edits: _Edits) -> str:
    line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    comments = yaml_comments(text)
    for span in sorted(edits, reverse=True):
        start, end = (line_starts[min(line, len(line_starts) - 1)] + at for line, at in span)
        # Dashes may stand level with their key, but a bracket may not.
        indent = "  " if text.startswith("- ", start) else ""
        # Comments inside a list of several lines follow the one line that it becomes.
        (first, _), (last, _) = span
        inside = comment_lines(one.text for one in comments if first < one.line <= last)
        line_end = end + len(text[end:].partition("\n")[0])
        rest = text[end:line_end] + f"\n{inside}".rstrip("\n") + text[line_end:]
        text = text[:start] + indent + edits[span] + rest
    return text
