"""The source and the catalogue of messages agree, and a page never speaks of the command line."""

import ast
import pickle
import re
import tomllib
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

import wrm_cli
from wrm_cli.domain.errors import Finding, InputError, NoPlanError, refusal
from wrm_cli.quantities import BadValueError, parse_quantity
from wrm_cli.views.wording import catalogue as module
from wrm_cli.views.wording.catalogue import PAGE

SOURCE = Path(wrm_cli.__file__).parent
MESSAGES = Path(module.__file__).with_name("messages")
PARTS = {form + part for form in ("", "one_", "page_") for part in ("message", "remedy")}
CODE_AT = {"Finding": 0, "refusal": 0, "finding": 0, "BadValueError": 0, "error": 1, "warn": 1}
"""Which argument of each function is the code."""
NOT_FIELDS = {"file", "row", "column", "once", "remedy"}
COMMANDS = "advance|check|forecast|generate|init|options|replay|report|solve|validate"
COMMAND_LINE = re.compile(rf"--[a-z]|\bwrm ({COMMANDS})\b|[Rr]un wrm|pip install|\.given-")


@cache
def catalogue():
    return tomllib.loads("\n".join(file.read_text("utf-8") for file in MESSAGES.glob("*.toml")))


def test_each_entry_is_read_alone_as_it_is_among_all():
    assert {code: module.sentences(code) for code in catalogue()} == catalogue()


def fields_of(code):
    sentences = catalogue()[code].values()
    names = (name for text in sentences for _, name, _, _ in Formatter().parse(text) if name)
    return {re.match(r"\w+", name)[0] for name in names}


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return [ast.unparse(node)]
    return [node.value] if isinstance(node, ast.Constant) else []


@cache
def trees():
    return {path: ast.parse(path.read_text("utf-8")) for path in SOURCE.rglob("*.py")}


def calls():
    """Where each finding is made, the codes that it may have, and the fields that it is given."""
    for path, tree in trees().items():
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            at = CODE_AT.get(getattr(call.func, "attr", None) or getattr(call.func, "id", None))
            if at is None or len(call.args) <= at:
                continue
            codes = literals(call.args[at]) or codes_behind(call.args[at], call, tree)
            given = {keyword.arg for keyword in call.keywords} - NOT_FIELDS
            if codes and None not in given:
                yield f"{path.relative_to(SOURCE)}:{call.lineno}", codes, given


def codes_behind(name, call, tree):
    """Those of the nearest assignment to the variable, above the call in its function."""
    around = (
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef) and node.lineno <= call.lineno <= node.end_lineno
    )
    assigned = [
        node
        for function in around
        for node in ast.walk(function)
        if isinstance(node, ast.Assign)
        and ast.unparse(node.targets[0]) == ast.unparse(name)
        and node.lineno < call.lineno
    ]
    return literals(max(assigned, key=lambda node: node.lineno).value) if assigned else []


def test_every_code_in_the_source_has_sentences_with_the_same_fields():
    found = list(calls())
    assert len(found) > 300
    assert [(where, c) for where, codes, _ in found for c in codes if c not in catalogue()] == []
    for where, codes, given in found:
        named = set().union(*map(fields_of, codes))
        counted = {"count"} if any("one_" in part for c in codes for part in catalogue()[c]) else ()
        assert named.union(counted) == given - {"role"} | (named & given), where


def test_every_entry_is_used_and_has_only_known_parts():
    nodes = (node for tree in trees().values() for node in ast.walk(tree))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    assert catalogue().keys() - texts == set()
    assert {part for entry in catalogue().values() for part in entry} <= PARTS


class Anything(dict):
    """Stands for every field, and for any value of one."""

    def __missing__(self, name):
        return self

    def __format__(self, spec):
        return "x"


@pytest.mark.parametrize("count", [1, 2])
def test_no_page_speaks_of_a_flag_or_a_command(count):
    only_commands = set(re.findall(r"^\w+", (MESSAGES / "commands.toml").read_text("utf-8"), re.M))
    told = {}
    for code in catalogue().keys() - only_commands:
        fields = dict.fromkeys(fields_of(code), Anything()) | {"count": count}
        told[code] = f"{PAGE.message(Finding(code, fields=fields))} "
        told[code] += PAGE.remedy(Finding(code, fields=fields)) or ""
    assert len(told) > 300
    assert {code: text for code, text in told.items() if COMMAND_LINE.search(text)} == {}


def test_a_finding_has_its_released_attributes_after_pickling():
    finding = Finding("not_whole", Path("fire.csv"), 3, "Period", text="1.5", likewise=[4, 5])
    (copy,) = pickle.loads(pickle.dumps(InputError([finding]))).errors
    assert copy == finding
    assert (copy.file, copy.row, copy.column, copy.remedy) == ("fire.csv", 3, "Period", "Round it.")
    assert copy.message == '"1.5" is not a whole number (likewise rows 4, 5)'
    assert str(copy) == f"fire.csv, row 3, column Period: {copy.message}. Round it."


def test_other_failures_keep_their_words_after_pickling():
    with pytest.raises(BadValueError) as bad:
        parse_quantity("3 km", "h")
    for error in (bad.value, NoPlanError(Finding("search_running")), refusal("fleet_empty")):
        assert str(pickle.loads(pickle.dumps(error))) == str(error)
    assert str(bad.value) == '"3 km" is in km, not a unit of time. Give it in min, h, s or d.'


def test_a_page_begins_with_a_capital_unless_with_a_name():
    assert PAGE.whole(Finding("figure_blank", what=Finding("the_area"))).startswith("The area is")
    assert PAGE.whole(Finding("figure_blank", what="heli1")).startswith("heli1 is")
