"""A Problem as the files of a bundle."""

from collections.abc import Mapping, Sequence
from typing import Literal

from wrm_cli.bundle import tabulate
from wrm_cli.bundle.csv_text import Value, csv_bytes
from wrm_cli.bundle.tabulate import Columns
from wrm_cli.bundle.yaml_writer import regulations_yaml, table_yaml
from wrm_cli.domain.problem import Problem

Form = Literal["csv", "yaml", "xlsx"]
Notes = Mapping[str, Sequence[str]]
"""Comment lines to put above each table, by table name."""


def bundle_files(problem: Problem, form: Form = "csv") -> dict[str, bytes]:
    """File name to content. A folder with these files reads back as an equal Problem."""
    return render(problem, form, tabulate.settings(problem), tabulate.state_columns(problem), {})


def render(
    problem: Problem, form: Form, settings: Mapping[str, Value], state: Columns, notes: Notes
) -> dict[str, bytes]:
    groups = tabulate.steady_limits(problem)
    tables = {
        "resources": tabulate.resource_columns(problem),
        "initial_state": state,
        "fire": tabulate.fire_columns(problem, groups),
    }
    if form == "xlsx":
        from wrm_cli.bundle.workbook_writer import workbook_bytes

        sheets = tables | _regulation_sheets(settings, groups)
        return {"bundle.xlsx": workbook_bytes(sheets, notes)}
    files = {
        f"{name}.{form}": _comment(notes, name) + table_bytes(columns, form)
        for name, columns in tables.items()
    }
    comment = _comment(notes, "regulations") + _comment(notes, "groups")
    return files | {"regulations.yaml": comment + regulations_yaml(settings, groups).encode()}


def table_bytes(columns: Columns, form: str) -> bytes:
    if form == "yaml":
        return table_yaml(columns).encode()
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def _comment(notes: Notes, table: str) -> bytes:
    return "".join(f"# {line}\n" for line in notes.get(table, ())).encode()


def _regulation_sheets(
    settings: Mapping[str, Value], groups: Mapping[str, Mapping[str, Value]]
) -> dict[str, Columns]:
    limits = {key: [row.get(key) for row in groups.values()] for key in ("nMin", "nMax")}
    return {
        "regulations": {"setting": list(settings), "value": list(settings.values())},
        "groups": {"G": list(groups), **limits},
    }
