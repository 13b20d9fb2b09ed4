"""The files that turn a bundle into the next one, keeping as much of the user's as possible.

Each way of writing it is read back before it is offered, so the result is always exact.
"""

from collections.abc import Iterator
from copy import copy
from pathlib import Path
from typing import NamedTuple

from wrm_cli.bundle.assembly import assemble, read_rules
from wrm_cli.bundle.contents import Role, role_named
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout, arrange, locate
from wrm_cli.bundle.reader import Bundle
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.carried_remarks import fire_remarks, fleet_remarks, state_remarks
from wrm_cli.bundle.writing.comments import comment_lines
from wrm_cli.bundle.writing.files import Form, suffix, table_bytes
from wrm_cli.bundle.writing.regulations_edit import StatedLimits, edited
from wrm_cli.bundle.writing.remarks import Remarks, regulation_remarks
from wrm_cli.bundle.writing.tabulate import Columns
from wrm_cli.bundle.writing.yaml_text import regulations_yaml
from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.domain.problem import Problem

_Files = dict[str, bytes]


class _Rules(NamedTuple):
    files: _Files
    limits: StatedLimits
    minutes: bool


def updated_files(bundle: Bundle, problem: Problem, periods: int = 0) -> dict[str, bytes | None]:
    """Names in the bundle's folder, with their new content or None to remove them.

    With these changes to `bundle.files`, a folder reads back as exactly `problem`. A bundle in
    one file, or in the R application's layout, becomes four files. The fire table's remarks move
    up by `periods`, the number that have passed.
    """
    layout = locate(bundle.path, Findings())
    old = {name: file.read() for name, file in layout.members().items()}
    reason = Finding("reads_back_differently").message
    for files in _drafts(bundle, layout, problem, periods):
        try:
            if _read_back(files) == problem:
                changed = {name: new for name, new in files.items() if old.get(name) != new}
                return {**dict.fromkeys(sorted(old.keys() - files.keys())), **changed}
        except InputError as error:
            reason = str(error.errors[0])
    raise WrmError(Finding("next_bundle_unwritable", reason=reason))


def _drafts(bundle: Bundle, layout: Layout, problem: Problem, periods: int) -> Iterator[_Files]:
    """From the one that keeps the most to the one that keeps the least."""
    in_order, on_states = state_remarks(layout, problem)
    on_fire = fire_remarks(bundle, layout, periods, problem.horizon)
    for kept in (copy, Remarks.as_notes):
        for rules in _regulations(bundle, layout, problem):
            states = tabulate.state_columns(in_order, minutes=rules.minutes)
            fire = tabulate.fire_columns(problem, rules.limits)
            files = rules.files | _table(layout, Role.INITIAL_STATE, states, kept(on_states))
            files |= _table(layout, Role.FIRE, fire, kept(on_fire))
            if own := _own_file(layout, Role.RESOURCES):
                yield files | {own.path.name: own.read()}
            fleet = tabulate.resource_columns(problem, minutes=rules.minutes)
            on_fleet = fleet_remarks(layout, problem)
            yield files | _table(layout, Role.RESOURCES, fleet, kept(on_fleet))


def _regulations(bundle: Bundle, layout: Layout, problem: Problem) -> Iterator[_Rules]:
    minutes = bundle.units == "minutes"
    own = _own_file(layout, Role.REGULATIONS)
    if own and own.is_yaml and (rules := read_rules(layout, None, Findings())):
        text, limits = edited(own.text(Findings()), rules, bundle.problem, problem)
        files = {own.path.name: text.encode()}
        if own_groups := _own_file(layout, Role.GROUPS):
            files[own_groups.path.name] = own_groups.read()
        yield _Rules(files, limits, minutes)
    groups = tabulate.group_rows(problem)
    name = own.path.name if own and own.is_yaml else "regulations.yaml"
    comment = comment_lines(regulation_remarks(layout))
    for in_minutes in dict.fromkeys((minutes, False)):
        settings = tabulate.settings(problem) | ({"units": "minutes"} if in_minutes else {})
        if bundle.loss_per_hectare is not None:
            settings["loss_per_hectare"] = bundle.loss_per_hectare
        content = (comment + regulations_yaml(settings, groups)).encode()
        yield _Rules({name: content}, {g: dict(row) for g, row in groups.items()}, in_minutes)


def _own_file(layout: Layout, role: Role) -> File | None:
    """The file that holds this part alone, under the part's usual name."""
    file = layout.files.get(role)
    alone = file is not None and list(layout.files.values()).count(file) == 1
    return file if file and alone and role_named(file.path.name) is role else None


def _table(layout: Layout, role: Role, columns: Columns, remarks: Remarks) -> _Files:
    """In the form, and under the name, that the user's table has."""
    own, grid = _own_file(layout, role), layout.parts.get(role) or layout.parts[Role.RESOURCES]
    form: Form = "csv-es" if isinstance(grid, Grid) and grid.separator == ";" else "csv"
    if own and own.is_yaml:
        form = "yaml"
    same_form = own and (own.is_yaml or own.path.suffix.lower() == ".csv")
    name = own.path.name if own and same_form else role + suffix(form)
    return {name: table_bytes(columns, form, remarks)}


def _read_back(files: _Files) -> Problem:
    findings = Findings()
    drafted = [File(Path(name), content) for name, content in files.items()]
    return assemble(arrange(Path(), drafted, findings), None, findings)[0]
