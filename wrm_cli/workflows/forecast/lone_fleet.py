"""The regulations and the initial state for a folder that holds only a fleet."""

from wrm_cli.bundle.assembly import assemble
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.csv_text import csv_bytes, number_text
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.layout import Layout, arrange
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import RESOURCES
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.language import say

_REGULATIONS = """\
period_minutes: 10
units: {units}  # {on_units}
rules: operational
containment: confirmed
daily_rest_minutes: 600
safety_margin: 10%
loss_per_hectare: {price}
# {on_groups}
# groups:
#   aircraft: {{nMin: 1, nMax: 3}}
"""


def missing_files(layout: Layout, price: float | None) -> tuple[dict[str, bytes], list[Finding]]:
    """The files that the folder lacks, and a warning of all that they assume."""
    files, assumed = {}, []
    if Role.INITIAL_STATE not in layout.files and (state := at_base(layout)):
        files["initial_state.csv"] = csv_bytes(state[0], state[1:])
        assumed.append(Finding("state_made_up", layout.path / "initial_state.csv"))
    if Role.REGULATIONS not in layout.files:
        comments = {
            "on_units": say("periods; or minutes, with BPR and C per hour"),
            "on_groups": say("How many of each group should and may work at once:"),
        }
        texts = {
            units: _REGULATIONS.format(
                units=units, price=number_text(price or 0), **comments
            ).encode()
            for units in ("minutes", "periods")
        }
        # The reader refuses times that belie their unit. In a tie, its own default holds.
        default = "periods" if files or Role.INITIAL_STATE in layout.files else "minutes"
        faults = {u: _faults(layout, files | {"regulations.yaml": texts[u]}) for u in texts}
        units = min(texts, key=lambda u: (faults[u], u != default))
        files["regulations.yaml"] = texts[units]
        read = Finding("fleet_in_periods" if units == "periods" else "fleet_in_minutes")
        code = "regulations_made_up_free" if price is None else "regulations_made_up"
        assumed.append(Finding(code, layout.path / "regulations.yaml", units=read))
    return files, assumed


def at_base(layout: Layout) -> list[list[str]] | None:
    """A header and a row for each resource. None if the fleet holds its state, or is unreadable."""
    grid = layout.parts.get(Role.RESOURCES)
    if not isinstance(grid, Grid) or not {c.NAME, c.TRAVEL} <= RESOURCES.header(grid)[1]:
        return None
    fleet = Table(grid, RESOURCES, Findings())
    if any(column in fleet for column in c.PAPER_STATE):
        return None
    # The arrival is the trip from base, as the fleet writes it and in the unit that it states.
    stated = fleet[c.TRAVEL].heading.unit
    unit = f" ({stated})" if any(stated) else ""
    header = [column.name + unit * (column is c.ARRIVAL) for column in (c.NAME, *c.PAPER_STATE)]
    trips = zip(fleet[c.NAME].texts, fleet[c.TRAVEL].texts, strict=True)
    return [header, *([name, "0", "0", trip, "0", "0", "0"] for name, trip in trips)]


def _faults(layout: Layout, added: dict[str, bytes]) -> int:
    findings = Findings()
    files = [*dict.fromkeys(layout.files.values())]
    files += [File(layout.path / name, content) for name, content in added.items()]
    try:
        assemble(arrange(layout.path, files, findings), None, findings)
    except InputError as error:
        return len(error.errors)
    return 0
