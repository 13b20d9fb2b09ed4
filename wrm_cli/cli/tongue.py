"""Chooses the command line's language, and puts Typer's own words into it."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from inspect import cleandoc
from pathlib import Path
from typing import Any

from wrm_cli.cli.messages import warn
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.language import ENGLISH, mark, retell, say, spoken, translated
from wrm_cli.language.choice import codes, first_known
from wrm_cli.system import user_locales

_TYPER = {
    "DEFAULT_STRING": mark("[default: {}]"),
    "REQUIRED_LONG_STRING": mark("[required]"),
    "ARGUMENTS_PANEL_TITLE": mark("Arguments"),
    "OPTIONS_PANEL_TITLE": mark("Options"),
    "COMMANDS_PANEL_TITLE": mark("Commands"),
    "ERRORS_PANEL_TITLE": mark("Error"),
    "ABORTED_TEXT": mark("Aborted."),
    "RICH_HELP": mark("Try [blue]'{command_path} {help_option}'[/] for help."),
}
_USAGE = (mark("Usage:"), mark("[OPTIONS]"), mark("COMMAND [ARGS]..."))
mark(("path", "str"))  # The types of arguments, which the help shows.
_HELP = mark("Show this message and exit.")

asked: str | None = None
"""The language that --lang or WRM_LANG named. A browser's own preference gives way to it."""


def chosen(words: Sequence[str]) -> tuple[str, list[str]]:
    """The language, and the words without --lang. The locale counts only on a terminal."""
    global asked
    rest, given, ahead = [], None, iter(words)
    for word in ahead:
        if word == "--":
            rest += [word, *ahead]
        elif word.partition("=")[0] == "--lang":
            given = word.partition("=")[2] if "=" in word else next(ahead, "")
        else:
            rest.append(word)
    name = os.environ.get("WRM_LANG") or None if given is None else given
    asked = name if name and name.endswith(".po") and Path(name).is_file() else None
    if name is not None and not (asked := asked or first_known([name] * (".po" not in name))):
        unknown = Finding("unknown_language", text=name, codes=codes())
        if given is not None:
            raise InputError([unknown])
        warn([f"WRM_LANG: {unknown}"])
    at_terminal = all(stream and stream.isatty() for stream in (sys.stdout, sys.stderr))
    return asked or first_known(user_locales() if at_terminal else ()) or ENGLISH, rest


def translate_command(command: Any, context: Any) -> None:
    """Its description, its line of usage, its --help and the types of its arguments."""
    if spoken() == ENGLISH:
        return
    usage, help_option = command.get_usage, command.get_help_option(context)

    def get_usage(context: Any) -> str:
        text: str = usage(context)
        for word in _USAGE:
            text = text.replace(word, say(word))
        return text

    for parameter in command.params:
        if parameter.param_type_name == "argument":
            parameter.type = copy(parameter.type)
            parameter.type.name = translated(parameter.type.name)
    help_option.help = say(_HELP)
    command.help = translated(cleandoc(command.help))
    command.get_usage, command.get_help_option = get_usage, lambda _: help_option


@contextmanager
def typer_translated() -> Iterator[None]:
    """Its titles are constants, and its errors are worded before they reach us."""
    if spoken() == ENGLISH:
        yield
        return
    from typer import rich_utils

    show = rich_utils.rich_format_error

    def show_retold(error: Any) -> None:
        message = retell(error.format_message())
        error.format_message = lambda: message
        show(error)

    new = {name: translated(text) for name, text in _TYPER.items()}
    before = {name: getattr(rich_utils, name, None) for name in (*new, "rich_format_error")}
    vars(rich_utils).update(new, rich_format_error=show_retold)
    try:
        yield
    finally:
        vars(rich_utils).update(before)
