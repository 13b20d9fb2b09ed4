"""A Problem as the files of a new bundle."""

from collections.abc import Mapping, Sequence
from typing import Literal

from wrm_cli.bundle.csv_text import Value
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.comments import comment_lines
from wrm_cli.bundle.writing.remarks import Remarks
from wrm_cli.bundle.writing.table_text import csv_table, yaml_table
from wrm_cli.bundle.writing.tabulate import Columns
from wrm_cli.bundle.writing.yaml_text import regulations_yaml
from wrm_cli.domain.problem import Problem

Form = Literal["csv", "csv-es", "yaml", "xlsx"]
"""csv-es is CSV for Spanish Excel."""
Notes = Mapping[str, Sequence[str]]
"""Comment lines to put above each table, by table name."""


def bundle_files(problem: Problem, form: Form = "csv") -> dict[str, bytes]:
    """File name to content. A folder with these files reads back as an equal Problem."""
    return render(problem, form, tabulate.settings(problem), {})


def render(
    problem: Problem, form: Form, settings: Mapping[str, Value], notes: Notes
) -> dict[str, bytes]:
    groups = tabulate.group_rows(problem)
    tables = {
        "resources": tabulate.resource_columns(problem),
        "initial_state": tabulate.state_columns(problem),
    }
    if problem.province:
        from wrm_cli.bundle.writing.province_tables import province_tables

        tables |= province_tables(problem, groups)
    else:
        tables["fire"] = tabulate.fire_columns(problem, groups)
    if form == "xlsx":
        from wrm_cli.bundle.writing.workbook import workbook_bytes

        return {"bundle.xlsx": workbook_bytes(tables | _regulation_sheets(settings, groups), notes)}
    files = {
        name + suffix(form): table_bytes(columns, form, Remarks(top=list(notes.get(name, ()))))
        for name, columns in tables.items()
    }
    comment = comment_lines([*notes.get("regulations", ()), *notes.get("groups", ())])
    return files | {"regulations.yaml": (comment + regulations_yaml(settings, groups)).encode()}


def suffix(form: Form) -> str:
    return "." + form.removesuffix("-es")


def table_bytes(columns: Columns, form: Form, remarks: Remarks) -> bytes:
    """As CSV or YAML."""
    if form == "yaml":
        return yaml_table(columns, remarks)
    return csv_table(columns, remarks, excel=form == "csv-es")


def _regulation_sheets(
    settings: Mapping[str, Value], groups: Mapping[str, Mapping[str, Value]]
) -> dict[str, Columns]:
    keys = ("nMin", "nMax", *(key for row in groups.values() for key in row))
    limits = {key: [row.get(key) for row in groups.values()] for key in keys}
    return {
        "regulations": {"setting": list(settings), "value": list(settings.values())},
        "groups": {"G": list(groups), **limits},
    }
