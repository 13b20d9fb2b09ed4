"""Files to Problem and back. Bad input is refused here, with its file, row and column."""

from wrm_cli.bundle.reader import Bundle, read_bundle
from wrm_cli.bundle.writer import bundle_files

__all__ = ["Bundle", "bundle_files", "read_bundle"]
