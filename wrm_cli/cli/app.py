"""The list of commands, and how their failures reach the user."""

import sys
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from wrm_cli.cli import tongue
from wrm_cli.cli.messages import guard_streams, report_error
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.settings import LargeMarginWarning
from wrm_cli.language import say, speaking, translated

_HELP = ["-h", "--help"]

_COMMANDS = (
    *("init", "forecast", "validate", "solve", "options", "report", "check", "advance"),
    *("add-fire", "undo", "serve", "batch", "replay", "generate"),
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"wrm {version('wrm-cli')}")
        raise typer.Exit


def _main(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks.")] = False,
    # Only listed here: `tongue.chosen` has already taken it, from anywhere on the line.
    lang: Annotated[
        str | None,
        typer.Option(
            metavar="CODE",
            help="The language: en or es.",
            show_default="WRM_LANG, or a terminal's locale",
        ),
    ] = None,
) -> None:
    """Plan which aircraft, engines and brigades to send to a wildfire, within the rest rules.

    Start with: wrm init fire42, then wrm solve fire42.
    """


def _application(names: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        name="wrm",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": _HELP},
    )
    app.callback()(_main)
    for name in names:
        app.command(name)(import_module("wrm_cli.cli." + name.replace("-", "_")).command)
    return app


def _command(words: Sequence[str]) -> Callable[..., object]:
    """Only the command that is asked for is built, which saves time at every start."""
    app = _application([word for word in words[:1] if word in _COMMANDS] or _COMMANDS)
    group = typer.main.get_command(app)
    for command in (group, *getattr(group, "commands", {}).values()):
        context = typer.Context(command, help_option_names=_HELP)
        for parameter in command.get_params(context):
            _tidy_help(parameter)
        tongue.translate_command(command, context)
    return group


def _tidy_help(parameter: Any) -> None:
    """Typer would show <bool> beside a flag, {BUNDLE} in the usage, and [default: (all)]."""
    for part in ("help", "metavar", "rich_help_panel", "show_default"):
        if isinstance(text := getattr(parameter, part, None), str) and text:
            setattr(parameter, part, translated(text))
    if getattr(parameter, "is_flag", False):
        parameter.metavar = ""
    if parameter.param_type_name == "argument":
        name = (parameter.metavar or parameter.name.upper()) + "..." * (parameter.nargs == -1)
        parameter.get_usage_pieces = lambda _: [name if parameter.required else f"[{name}]"]
    if isinstance(parameter.show_default, str):
        parameter.help = say(
            "{help} Default: {default}.", help=parameter.help, default=parameter.show_default
        )
        parameter.show_default = False


def run() -> None:
    """Run the command line. Every failure becomes a message and an exit code."""
    guard_streams()
    # On the command line a margin of 100% or more needs its % sign, so it is meant.
    warnings.simplefilter("ignore", LargeMarginWarning)
    try:
        language, words = tongue.chosen(sys.argv[1:])
    except WrmError as error:
        report_error(error)
        sys.exit(error.exit_code)
    with speaking(language), tongue.typer_translated():
        _run(words)


def _run(words: Sequence[str]) -> None:
    try:
        _command(words)(words, prog_name="wrm")
    except Exception as error:
        if "--debug" in sys.argv:
            raise
        if isinstance(error, WrmError):
            report_error(error)
            sys.exit(error.exit_code)
        if isinstance(error, OSError):
            report_error(error)
        else:
            report_error(
                say("a fault in wrm: {error!r}. Run wrm --debug ... to see where.", error=error)
            )
        sys.exit(1)
