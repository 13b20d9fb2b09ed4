"""Writes a forecast so that the fire in its folder can be planned with nothing more."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from wrm_cli.bundle import limits
from wrm_cli.bundle.assembly import read_rules
from wrm_cli.bundle.contents import Role, province_role, role_named
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout, arrange, candidates_in, locate
from wrm_cli.bundle.names import loose
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.tables.table import Table
from wrm_cli.bundle.writing.starter import is_example_fire
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.workflows.forecast.ellipse import FirstReport
from wrm_cli.workflows.forecast.lone_fleet import missing_files
from wrm_cli.workflows.forecast.perimeters import Perimeters, sealed, stages_csv
from wrm_cli.workflows.forecast.table import forecast_csv, is_own
from wrm_cli.workflows.forecast.typed import price_of
from wrm_cli.workflows.store import commit, hold, settle, write_file

_STEP_MINUTES = 5
"""It divides every usual period."""
_ANY_FORECAST = b"elapsed_minutes,total_perimeter,burned_area\n0,1,1\n60,2,4\n"


@dataclass(frozen=True)
class Written:
    bundle: Path | None
    """The folder, if the forecast is now its fire table."""
    priced: bool
    """The file or its folder is known to give burned land a price."""
    warnings: tuple[Finding, ...]


def write_forecast(
    report: FirstReport | Perimeters, out: Path, loss: str | None = None, step: float | None = None
) -> Written:
    """`loss` is the price of a hectare as it was typed, and `step` the minutes between rows."""
    _check_name(out)
    layout = _province_of(out) or _layout_with(File(out, _ANY_FORECAST))
    has_fleet, fire = Role.RESOURCES in layout.files, layout.files.get(Role.FIRE)
    if layout.fires is not None:
        fire = _fire_of_province(layout, out)
    is_its_fire = has_fleet and fire is not None and fire.path == out
    rules = _rules(layout) if has_fleet else None
    price = price_of(loss, rules.units.currency if rules else "") if loss else None
    files, warnings = (
        missing_files(layout, price) if is_its_fire and layout.fires is None else ({}, [])
    )
    if is_its_fire and Role.REGULATIONS not in layout.files:
        price = None  # It is in the new regulations, where later forecasts find it.
    elif has_fleet and price is None and (rules is None or rules.loss_per_hectare is None):
        price = 0
        warnings.append(Finding("land_without_price", out))
    if has_fleet and fire is None and layout.fires is None:
        warnings.append(Finding("forecast_name_not_read", out))
    if is_its_fire and isinstance(report, Perimeters) and len(report.stages) == 1:
        raise refusal("single_shape", out, area=report.stages[0].area)
    content = _table(report, step, price, rules, has_fleet)
    if is_its_fire:
        with hold(layout.path):
            _refuse_if_taken(out)
            commit(layout.path, {**files, out.relative_to(layout.path).as_posix(): content})
    else:
        _refuse_if_taken(out)
        write_file(out, content)
    priced = has_fleet or price is not None
    return Written(layout.path if is_its_fire else None, priced, tuple(warnings))


def _table(
    report: FirstReport | Perimeters,
    step: float | None,
    price: float | None,
    rules: Regulations | None,
    in_bundle: bool,
) -> bytes:
    """Only a bundle has a use for outlines, and only one with a start for clock times."""
    unit = rules.units.length if rules else "km"
    if isinstance(report, Perimeters):
        clocks = bool(rules and rules.units.start)
        return sealed(stages_csv(report.stages, price, unit, clocks=clocks, outlines=in_bundle))
    step = step or (rules.units.period_minutes if rules else _STEP_MINUTES)
    if report.hours * 60 / step > limits.CELLS / 10:
        raise refusal("forecast_too_many_rows")
    return forecast_csv(report, step, price, unit, outlines=in_bundle)


def _check_name(out: Path) -> None:
    if out.suffix.lower() != ".csv" and (out.is_file() or not out.exists()):
        raise refusal("not_a_csv_name", out)
    if role_named(out.name) not in (None, Role.FIRE):
        raise refusal("name_of_another_table", out)


def _refuse_if_taken(out: Path) -> None:
    if out.is_file() and not (is_own(content := File(out).read()) or is_example_fire(content)):
        raise refusal("not_our_forecast", out)


def _province_of(out: Path) -> Layout | None:
    """The province in whose folder of fires this file would lie."""
    if province_role(out.parent.name) is Role.FIRES:
        with suppress(InputError, OSError):
            settle(out.parent.parent)
            layout = locate(out.parent.parent, Findings())
            return None if layout.fires is None else layout
    return None


def _fire_of_province(layout: Layout, out: Path) -> File | None:
    """The file, if it is to be a fire's table. Refused if the province could then not be read."""
    from wrm_cli.bundle.province.fire_list import read_fire_list
    from wrm_cli.bundle.province.schemas import SCHEMAS

    if out.parent == layout.path:
        if role_named(out.name) or province_role(out.name):
            raise refusal("forecast_of_no_fire", out)
        return None
    grid = layout.parts.get(Role.FIRES)
    table = Table(grid, SCHEMAS[Role.FIRES], Findings()) if isinstance(grid, Grid) else None
    if table is None or not read_fire_list(table, ()).names.find(out.stem):
        raise refusal("forecast_of_no_fire", out)
    for name, (file, _) in (layout.fires or {}).items():
        if loose(name) == loose(out.stem) and file.path != out:
            raise refusal("second_forecast", out, used=file.path.name)
    return File(out)


def _layout_with(forecast: File) -> Layout:
    """How the reader would see the forecast's folder. Refused if that spoils a bundle."""
    folder = forecast.path.parent
    others: list[File] = []
    with suppress(InputError, OSError):
        settle(folder)
        others = [file for file in candidates_in(folder.iterdir()) if file.path != forecast.path]
    before, faults = _arranged(folder, others)
    layout, more = _arranged(folder, [*others, forecast])
    if more > faults and {Role.RESOURCES, Role.FIRE} <= before.files.keys():
        raise refusal("second_forecast", forecast.path, used=before.files[Role.FIRE].path.name)
    return layout


def _arranged(folder: Path, files: list[File]) -> tuple[Layout, int]:
    """With the number of its faults."""
    findings = Findings()
    with suppress(InputError, OSError):
        return arrange(folder, files, findings), len(findings.errors)
    return Layout(folder, {}, {}), 1


def _rules(layout: Layout) -> Regulations | None:
    with suppress(InputError):
        return read_rules(layout, None, Findings())
    return None
