"""One way of writing a bundle's files anew, under the names and in the forms that they have."""

from typing import NamedTuple

from wrm_cli.bundle.contents import Role, province_role, role_named
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout
from wrm_cli.bundle.writing.files import Form, suffix, table_bytes
from wrm_cli.bundle.writing.regulations_edit import StatedLimits
from wrm_cli.bundle.writing.remarks import Remarks
from wrm_cli.bundle.writing.tabulate import Columns

Draft = dict[str, bytes | File]
"""By name within the bundle, a new content or the file that stays."""


class Stating(NamedTuple):
    """A way of writing the regulations, and what the tables must then go by."""

    files: Draft
    limits: StatedLimits
    minutes: bool


def own_file(layout: Layout, role: Role) -> File | None:
    """The file that holds this part alone, under the part's usual name."""
    file = layout.files.get(role)
    if file is None or list(layout.files.values()).count(file) > 1:
        return None
    return file if role in (role_named(file.path.name), province_role(file.path.name)) else None


def table_file(
    layout: Layout, role: Role, columns: Columns, remarks: Remarks, stem: str = ""
) -> Draft:
    """In the form, and under the name, that the user's table has. `stem` is for a fire's."""
    own, grid = own_file(layout, role), layout.parts.get(role) or layout.parts[Role.RESOURCES]
    form: Form = "csv-es" if isinstance(grid, Grid) and grid.separator == ";" else "csv"
    if stem and (file := layout.files.get(role)) and list(layout.files.values()).count(file) == 1:
        own = file
    if own and own.is_yaml:
        form = "yaml"
    same_form = own and (own.is_yaml or own.path.suffix.lower() == ".csv")
    name = own.path.name if own and same_form and not stem else (stem or role) + suffix(form)
    return {name: table_bytes(columns, form, remarks)}
