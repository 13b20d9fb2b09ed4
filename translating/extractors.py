"""Babel's extractors for the places where wrm keeps its sentences."""

import ast
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from jinja2 import Environment, nodes

from wrm_cli.language import FINDING, STORED

ROOT = Path(__file__).parent.parent
Found = Iterator[tuple[int, str, tuple[str, ...], list[str]]]
"""The line, the gettext function that fits, its arguments, and comments."""

_HELP = ("help", "metavar", "rich_help_panel", "show_default")


def from_python(file: IO[bytes], *_: Any, **__: Any) -> Found:
    """The calls of `wrm_cli.language`, the nouns that are counted, the terms, and Typer's help."""
    tree, is_command = ast.parse(file.read()), Path(file.name).parent.name == "cli"
    constants = {
        ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0]): node.value
        for node in tree.body
        if isinstance(node, ast.Assign | ast.AnnAssign)
    }
    helpers = {
        node.name: [argument.arg for argument in node.args.args]
        for node in tree.body
        if is_command and isinstance(node, ast.FunctionDef)
    }

    def texts(node: ast.AST | None) -> list[str]:
        match node:
            case ast.Constant(value=str(text)):
                return [text] * (not text.startswith("  "))
            case ast.Name(id=name):
                return texts(constants.get(name))
            case ast.IfExp(body=one, orelse=other):
                return texts(one) + texts(other)
            case ast.Tuple(elts=items) | ast.List(elts=items) | ast.Dict(values=items):
                return [text for item in items for text in texts(item)]
            case ast.Starred(value=items):
                return texts(items)
        return []

    def messages(node: ast.AST) -> Iterator[tuple[str, tuple[str, ...]]]:
        if is_command and isinstance(node, ast.FunctionDef) and node.name in ("command", "_main"):
            yield "gettext", (ast.get_docstring(node) or "",)
        if not isinstance(node, ast.Call):
            return
        name, given = ast.unparse(node.func).removeprefix("language."), [*map(texts, node.args)]
        match name, given:
            case "say" | "mark", [sentences, *_]:
                yield from (("gettext", (sentence,)) for sentence in sentences)
            case "say_as", [[context], sentences, *_]:
                yield from (("pgettext", (context, sentence)) for sentence in sentences)
            case "english", [sentences]:
                yield from (("pgettext", (STORED, sentence)) for sentence in sentences)
            case "say_n", [[one], [many], *_]:
                yield "ngettext", (one, many)
            case "words.count" | "count", [_, [noun]]:
                yield "ngettext", (f"{{count:,}} {noun}", f"{{count:,}} {noun}s")
        named = [*zip(helpers.get(name, ()), node.args, strict=False)]
        named += [(keyword.arg or "", keyword.value) for keyword in node.keywords]
        for key, value in named if is_command else ():
            yield from (("gettext", (text,)) for text in texts(value) if key in _HELP)

    found = [(getattr(node, "lineno", 0), *m) for node in ast.walk(tree) for m in messages(node)]
    found += [(0, "pgettext", ("term", term)) for term in texts(constants.get("TERMS"))]
    yield from ((*each, []) for each in found if re.search(r"[^\d]", each[2][-1]))


def from_findings(file: IO[bytes], *_: Any, **__: Any) -> Found:
    for entry in tomllib.load(file).values():
        yield from ((0, "pgettext", (FINDING, sentence), []) for sentence in entry.values())


def from_template(file: IO[bytes], *_: Any, **__: Any) -> Found:
    for call in Environment().parse(file.read().decode()).find_all(nodes.Call):
        name = getattr(call.node, "name", "")
        texts = tuple(each.value for each in call.args if isinstance(each, nodes.Const))
        if name == "say" and texts:
            yield call.lineno, "gettext", texts[:1], []


def from_list(file: IO[bytes], *_: Any, **__: Any) -> Found:
    lines = file.read().decode().splitlines()
    yield from ((0, "pgettext", (STORED, line), []) for line in lines if not line.startswith("#"))


def template() -> Catalog:
    """Every sentence, by file and in each file by line. Its place is only the file."""
    methods = {
        ".py": from_python,
        ".toml": from_findings,
        ".html": from_template,
        ".txt": from_list,
    }
    keywords: Any = {"gettext": (1,), "ngettext": (1, 2), "pgettext": ((1, "c"), 2)}
    files = {path.relative_to(ROOT).as_posix(): path for path in (ROOT / "wrm_cli").rglob("*")}
    files["translating/foreign.txt"] = Path(__file__).with_name("foreign.txt")
    catalog = Catalog()
    for name, path in sorted(files.items()):
        method: Any = methods.get(path.suffix)
        if method:
            with path.open("rb") as file:
                found = sorted(extract(method, file, keywords), key=lambda each: each[0])
            for _, sentence, _, context in found:
                place: Any = name.removeprefix("wrm_cli/"), None
                catalog.add(sentence, locations=[place], context=context).flags.clear()
    return catalog
