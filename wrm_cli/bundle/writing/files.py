"""A Problem as the files of a new bundle."""

from collections.abc import Mapping, Sequence
from typing import Literal

from wrm_cli.bundle.csv_text import Value, csv_bytes
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.tabulate import Columns, digits
from wrm_cli.bundle.writing.yaml_text import regulations_yaml, table_yaml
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
    groups = tabulate.steady_limits(problem)
    tables = {
        "resources": tabulate.resource_columns(problem),
        "initial_state": tabulate.state_columns(problem),
        "fire": tabulate.fire_columns(problem, groups),
    }
    if form == "xlsx":
        from wrm_cli.bundle.writing.workbook import workbook_bytes

        return {"bundle.xlsx": workbook_bytes(tables | _regulation_sheets(settings, groups), notes)}
    files = {
        name + suffix(form): table_bytes(columns, form, notes.get(name, ()))
        for name, columns in tables.items()
    }
    comment = _comment([*notes.get("regulations", ()), *notes.get("groups", ())])
    return files | {"regulations.yaml": (comment + regulations_yaml(settings, groups)).encode()}


def suffix(form: Form) -> str:
    return "." + form.removesuffix("-es")


def table_bytes(columns: Columns, form: Form, notes: Sequence[str] = ()) -> bytes:
    """As CSV or YAML."""
    if form == "yaml":
        return (_comment(notes) + table_yaml(columns)).encode()
    excel = form == "csv-es"
    rows = (
        [digits(v, "," if excel else ".") if isinstance(v, float) else v for v in row]
        for row in zip(*columns.values(), strict=True)
    )
    encoding = "utf-8-sig" if excel else "utf-8"
    table = csv_bytes(list(columns), rows, excel=excel).decode(encoding)
    return (_comment(notes) + table).encode(encoding)


def _comment(lines: Sequence[str]) -> str:
    return "".join(f"# {line}".rstrip() + "\n" for line in lines)


def _regulation_sheets(
    settings: Mapping[str, Value], groups: Mapping[str, Mapping[str, Value]]
) -> dict[str, Columns]:
    limits = {key: [row.get(key) for row in groups.values()] for key in ("nMin", "nMax")}
    return {
        "regulations": {"setting": list(settings), "value": list(settings.values())},
        "groups": {"G": list(groups), **limits},
    }
