"""The files that turn a bundle into the next one, keeping as much of the user's as possible.

Each way of writing it is read back before it is offered, so the result is always exact.
"""

from collections.abc import Iterator
from copy import copy
from itertools import product
from pathlib import Path

from wrm_cli.bundle.assembly import assemble, read_rules
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import Layout, arrange, locate
from wrm_cli.bundle.reader import Bundle
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.carried_remarks import fire_remarks, fleet_remarks, state_remarks
from wrm_cli.bundle.writing.comments import comment_lines
from wrm_cli.bundle.writing.drafts import Draft, Stating, own_file, table_file
from wrm_cli.bundle.writing.regulations_edit import edited
from wrm_cli.bundle.writing.remarks import Remarks, regulation_remarks
from wrm_cli.bundle.writing.yaml_text import regulations_yaml
from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.domain.problem import Problem


def updated_files(bundle: Bundle, problem: Problem, periods: int = 0) -> dict[str, bytes | None]:
    """Names in the bundle's folder, with their new content or None to remove them.

    With these changes to `bundle.files`, a folder reads back as exactly `problem`. A bundle in
    one file, or in the R application's layout, becomes four files. The fire table's remarks move
    up by `periods`, the number that have passed.
    """
    layout = locate(bundle.path, Findings())
    folder = bundle.path if bundle.path.is_dir() else bundle.path.parent
    drafts = _drafts if problem.province is None else _province_drafts
    reason = Finding("reads_back_differently").message
    for files in drafts(bundle, layout, problem, periods):
        try:
            if _is_same(_read_back(folder, files), problem):
                return _changes(layout, files)
        except InputError as error:
            reason = str(error.errors[0])
    raise WrmError(Finding("next_bundle_unwritable", reason=reason))


def _drafts(bundle: Bundle, layout: Layout, problem: Problem, periods: int) -> Iterator[Draft]:
    """From the one that keeps the most to the one that keeps the least."""
    in_order, on_states = state_remarks(layout, problem)
    on_fire = fire_remarks(bundle, layout, periods, problem.horizon)
    for kept in (copy, Remarks.as_notes):
        for rules in _regulations(bundle, layout, problem):
            states = tabulate.state_columns(in_order, minutes=rules.minutes)
            fire = tabulate.fire_columns(problem, rules.limits)
            files = rules.files | table_file(layout, Role.INITIAL_STATE, states, kept(on_states))
            files |= table_file(layout, Role.FIRE, fire, kept(on_fire))
            if own := own_file(layout, Role.RESOURCES):
                yield files | {own.path.name: own}
            fleet = tabulate.resource_columns(problem, minutes=rules.minutes)
            on_fleet = fleet_remarks(layout, problem)
            yield files | table_file(layout, Role.RESOURCES, fleet, kept(on_fleet))


def _province_drafts(
    bundle: Bundle, layout: Layout, problem: Problem, periods: int
) -> Iterator[Draft]:
    from wrm_cli.bundle.writing.province_update import Update

    for kept in (copy, Remarks.as_notes):
        for rules, keeps in product(_regulations(bundle, layout, problem), (True, False)):
            yield Update(bundle, layout, problem, periods, rules, kept, keeps).files()


def _regulations(bundle: Bundle, layout: Layout, problem: Problem) -> Iterator[Stating]:
    minutes = bundle.units == "minutes"
    own = own_file(layout, Role.REGULATIONS)
    if own and own.is_yaml and (rules := read_rules(layout, None, Findings())):
        text, limits = edited(own.text(Findings()), rules, bundle.problem, problem)
        files: Draft = {own.path.name: text.encode()}
        if own_groups := own_file(layout, Role.GROUPS):
            files[own_groups.path.name] = own_groups
        yield Stating(files, limits, minutes)
    groups = tabulate.group_rows(problem)
    name = own.path.name if own and own.is_yaml else "regulations.yaml"
    comment = comment_lines(regulation_remarks(layout))
    for in_minutes in dict.fromkeys((minutes, False)):
        settings = tabulate.settings(problem) | ({"units": "minutes"} if in_minutes else {})
        if bundle.loss_per_hectare is not None:
            settings["loss_per_hectare"] = bundle.loss_per_hectare
        content = (comment + regulations_yaml(settings, groups)).encode()
        yield Stating({name: content}, {g: dict(row) for g, row in groups.items()}, in_minutes)


def _read_back(folder: Path, files: Draft) -> Problem:
    findings = Findings()
    drafted = [f if isinstance(f, File) else File(folder / name, f) for name, f in files.items()]
    return assemble(arrange(folder, drafted, findings), None, findings)[0]


def _is_same(read: Problem, problem: Problem) -> bool:
    if problem.province is None:
        return read == problem
    from wrm_cli.bundle.writing.province_update import comparable

    return comparable(read) == comparable(problem)


def _changes(layout: Layout, files: Draft) -> dict[str, bytes | None]:
    """A file that stays keeps its side files too."""
    staying = {member for f in files.values() if isinstance(f, File) for member in f.members()}
    old = {name: file.read() for name, file in layout.members().items() if file not in staying}
    changed = {n: new for n, new in files.items() if isinstance(new, bytes) and old.get(n) != new}
    return {**dict.fromkeys(sorted(old.keys() - files.keys())), **changed}
