"""Arguments and options that several commands share."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli.messages import told, warn
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.settings import Formulation, Settings, Solver
from wrm_cli.language import mark, say
from wrm_cli.quantities import BadValueError, parse_quantity
from wrm_cli.quantities.notation import states_unit

_SEARCH = mark("Search")
_WHAT_IF = mark("What if")
_IN_PERIODS = mark("With 10-minute periods, half an hour is 3")
_OR_A_TIME = mark("Or give a time, such as 30min or 17:30")
_PERIODS = re.compile(r"\+?(\d{1,18}) ?(?:per[ií]odo?s?)?", re.IGNORECASE)


def quantity(unit: str) -> Callable[[str | float], float]:
    """A parser for an option in this unit, which also takes any other unit of its kind."""

    def parse(text: str | float) -> float:
        try:
            return parse_quantity(text, unit) if isinstance(text, str) else text
        except BadValueError as bad:
            raise typer.BadParameter(told(bad.finding)) from bad

    return parse


def periods(least: int, hint: str = _IN_PERIODS) -> Callable[[str], int]:
    """A parser for an option that counts periods, whose length only the bundle knows."""

    def parse(text: str) -> int:
        if not (parts := _PERIODS.fullmatch(str(text).strip())) or int(parts[1]) < least:
            raise typer.BadParameter(
                say(
                    "{text} is not a whole number of periods from {least} up. {hint}",
                    text=text,
                    least=least,
                    hint=say(hint),
                )
            )
        return int(parts[1])

    return parse


def periods_or_time(least: int) -> Callable[[str], str]:
    """A parser that also lets a length of time or a clock time by, for `periods_until` to place."""

    def parse(text: str) -> str:
        text = text.strip()
        if re.search(r"\d:\d\d", text):
            return text
        if _PERIODS.fullmatch(text) or not states_unit(text):
            return str(periods(least, _OR_A_TIME)(text))
        quantity("min")(text)
        return text

    return parse


def _growth(text: str | float) -> float:
    """A factor, or by how many per cent faster."""
    if not isinstance(text, str) or "%" not in text:
        return quantity("")(text.strip("xX") if isinstance(text, str) else text)
    change = quantity("")(text)
    if change >= 1 and not text.startswith("+"):
        raise typer.BadParameter(
            say(
                "{text} could be a factor or a rise; write {factor:g} or +{text}",
                text=text,
                factor=change,
            )
        )
    return round(1 + change, 12)


def _margin(text: str) -> float:
    value = quantity("")(text)
    if value >= 1 and "%" not in text:
        meant = (value - 1) * 100 if 1 < value < 2 else value
        raise typer.BadParameter(
            say(
                "{text} could be {meant:g}% or {percent:g}%; add the % sign",
                text=text,
                meant=meant,
                percent=value * 100,
            )
        )
    if not 0 <= value <= 100:
        raise typer.BadParameter(say("give from 0 to 10000%, such as 30%"))
    return value


def _positive(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise typer.BadParameter(say("give a number above 0"))
    return value


def _fraction(value: float | None) -> float | None:
    if value is not None and not 0 <= value < 1:
        raise typer.BadParameter(say("give a fraction from 0 to below 1, such as 0.01 for 1%"))
    return value


BundlePath = Annotated[
    Path,
    typer.Argument(
        metavar="BUNDLE", help="The fire: a folder of tables, a workbook or a YAML file."
    ),
]
PeriodMinutes = Annotated[
    float | None,
    typer.Option(
        metavar="M",
        parser=quantity("min"),
        callback=_positive,
        help="Period length for a bundle in the R application's layout (default 10).",
    ),
]
RulesName = Annotated[
    Rules | None,
    typer.Option(
        "--rules",
        case_sensitive=False,
        help="Operational rules allow reliefs, early rests and further days.",
        show_default="the bundle's",
    ),
]
SafetyMargin = Annotated[
    float | None,
    typer.Option(
        metavar="M",
        parser=_margin,
        help="Contain the fire even if it grows this much faster: 30% or 0.3.",
        show_default="the bundle's",
    ),
]
NoLearning = Annotated[
    bool,
    typer.Option("--no-learning", help="Do not correct the forecast by the reported growth."),
]
Results = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", help="Where wrm solve --out put the plan.", show_default="BUNDLE/results"
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print only warnings and errors.")]
Excel = Annotated[
    bool, typer.Option("--excel", help="Mark the CSV as UTF-8, so that Excel shows its accents.")
]
ExcelCsv = Annotated[
    bool,
    typer.Option(
        "--excel-es", help="Write CSV for Spanish Excel: semicolons, decimal commas, UTF-8 mark."
    ),
]
TimeLimit = Annotated[
    float | None,
    typer.Option(
        metavar="S",
        parser=quantity("s"),
        callback=_positive,
        help="Seconds, or a time such as 2min, before the best plan so far is taken.",
        show_default=str(Settings.time_limit),
        rich_help_panel=_SEARCH,
    ),
]
Gap = Annotated[
    float | None,
    typer.Option(
        metavar="G",
        parser=quantity(""),
        callback=_fraction,
        help="Stop within this fraction of the best: 0.01 or 1%.",
        show_default="0.5% if no proof is in sight; 0 with --time-limit",
        rich_help_panel=_SEARCH,
    ),
]
SolverName = Annotated[
    Solver,
    typer.Option(
        "--solver",
        case_sensitive=False,
        help="HiGHS needs the highs extra.",
        rich_help_panel=_SEARCH,
    ),
]
FormulationName = Annotated[
    Formulation,
    typer.Option(
        "--formulation",
        case_sensitive=False,
        help="The paper's is the slow reference.",
        rich_help_panel=_SEARCH,
    ),
]
ContainBy = Annotated[
    str | None,
    typer.Option(
        metavar="T",
        parser=periods_or_time(1),
        help="Contain the fire by period T, or by a time: 2h or 17:30.",
        rich_help_panel=_WHAT_IF,
    ),
]
Without = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME", help="Plan without this resource. Repeatable.", rich_help_panel=_WHAT_IF
    ),
]
With = Annotated[
    list[Path] | None,
    typer.Option(
        "--with",
        metavar="FILE",
        help="Add the resources in this table. The bundle is not changed. Repeatable.",
        rich_help_panel=_WHAT_IF,
    ),
]
WhichFire = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="In a province, the fire that --contain-by and --growth are for.",
        show_default="every fire",
        rich_help_panel=_WHAT_IF,
    ),
]
Require = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME", help="Make this resource work. Repeatable.", rich_help_panel=_WHAT_IF
    ),
]
Growth = Annotated[
    float,
    typer.Option(
        metavar="FACTOR",
        parser=_growth,
        callback=_positive,
        help="Multiply the perimeter's growth after period 1: 1.2 or 20% is a fifth faster.",
        rich_help_panel=_WHAT_IF,
    ),
]
LineSlowsFire = Annotated[
    bool | None,
    typer.Option(
        "--line-slows-fire/--no-line-slows-fire",
        help="Only the open part of the perimeter grows and does damage.",
        show_default="the bundle's",
        rich_help_panel=_WHAT_IF,
    ),
]
Faster = Annotated[
    float,
    typer.Option(
        metavar="F",
        parser=_growth,
        callback=_positive,
        help="The fire outruns each forecast by this factor: 1.3 or 30%. 0.75 is slower.",
    ),
]


def settings(
    time_limit: float | None,
    gap: float | None,
    solver: Solver,
    formulation: Formulation,
    contain_by: str | None,
    without: list[str] | None,
    require: list[str] | None,
    growth: float,
    rules: Rules | None = None,
    safety_margin: float | None = None,
    no_learning: bool = False,
    line_slows_fire: bool | None = None,
) -> Settings:
    """A deadline that is a time is left out, until `with_deadline` has the bundle."""
    if growth < 1:
        warn(
            [
                say(
                    "--growth {growth:g} is slower than forecast; 20% faster would be 1.2, or 20%",
                    growth=growth,
                )
            ]
        )
    return Settings.given(
        time_limit=time_limit,
        gap=gap,
        solver=solver,
        formulation=formulation,
        contain_by=int(contain_by) if contain_by and contain_by.isdecimal() else None,
        without=tuple(sorted(set(without or ()))),
        require=tuple(sorted(set(require or ()))),
        growth=growth,
        rules=rules,
        safety_margin=safety_margin,
        learning=False if no_learning else None,
        line_slows_fire=line_slows_fire,
    )


SHAPES = mark("Perimeters in GIS files")
Crs = Annotated[
    str | None,
    typer.Option(
        metavar="CODE",
        help="The shapes' coordinate system, such as EPSG:25829, or local for plain metres.",
        rich_help_panel=SHAPES,
    ),
]
TimeField = Annotated[
    str | None,
    typer.Option(
        metavar="FIELD",
        help='The field with the time, and any unit: "level (min)". Or file, for its name.',
        rich_help_panel=SHAPES,
    ),
]
ShapeStep = Annotated[
    str | None,
    typer.Option(
        metavar="TIME", help="The time from one shape to the next: 30min.", rich_help_panel=SHAPES
    ),
]
Where = Annotated[
    list[str] | None,
    typer.Option(
        metavar="FIELD=VALUE", help="Only these shapes. Repeatable.", rich_help_panel=SHAPES
    ),
]
