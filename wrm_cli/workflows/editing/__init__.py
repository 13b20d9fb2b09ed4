"""A bundle's files as cells of text, to change by hand and write back. Start at `draft`.

Cells stay text, so only the reader ever says what they mean, and a bundle with errors can be
edited too.
"""

from wrm_cli.workflows.editing.draft import ChangedError, Draft
from wrm_cli.workflows.editing.marking import Mark
from wrm_cli.workflows.editing.merging import Clash
from wrm_cli.workflows.editing.pasting import paste, put_table
from wrm_cli.workflows.editing.sheet import Line, Part, Sheet, TableOf, setting_name
from wrm_cli.workflows.editing.undoing import Steps

__all__ = [
    "ChangedError",
    "Clash",
    "Draft",
    "Line",
    "Mark",
    "Part",
    "Sheet",
    "Steps",
    "TableOf",
    "paste",
    "put_table",
    "setting_name",
]
