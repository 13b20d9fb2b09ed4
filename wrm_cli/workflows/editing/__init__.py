"""A bundle's files as cells of text, to change by hand and write back. Start at `draft`.

Cells stay text, so only the reader ever says what they mean, and a bundle with errors can be
edited too.
"""

from wrm_cli.workflows.editing.draft import ChangedError, Draft, Mark
from wrm_cli.workflows.editing.sheet import Line, Sheet, setting_name

__all__ = ["ChangedError", "Draft", "Line", "Mark", "Sheet", "setting_name"]
