"""One fire's results on disk, with the record that lets a later run skip it."""

import json
from contextlib import suppress
from pathlib import Path

from wrm_cli.domain.errors import Finding
from wrm_cli.workflows.batch.job import Outcome, digests
from wrm_cli.workflows.destinations import RESULTS
from wrm_cli.workflows.store import commit, remove_if_empty

RECORD = ".wrm-batch.json"


def recall(folder: Path, fingerprint: str) -> Outcome | None:
    """The stored outcome, without its files, if it is of this job and they are untouched."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        record = json.loads((folder / RECORD).read_bytes())
        if record["fingerprint"] == fingerprint:
            present = {name: (folder / name).read_bytes() for name in record["files"]}
            if digests(present) == record["files"]:
                return Outcome(dict(record["row"]), warnings=tuple(record["warnings"]))
    return None


def store(folder: Path, fingerprint: str, outcome: Outcome) -> list[Finding]:
    """The record and the results are one write, so neither is ever trusted without the other."""
    changes, warnings = RESULTS.changes(folder, outcome.files)
    record = {
        "fingerprint": fingerprint,
        "files": digests({name: changes[name] or b"" for name in outcome.files}),
        "row": outcome.row,
        "warnings": outcome.warnings,
    }
    commit(folder, changes | {RECORD: json.dumps(record, indent=1).encode()})
    return warnings


def forget(folder: Path) -> None:
    """Remove what an earlier batch wrote for this fire."""
    if (folder / RECORD).exists():
        commit(folder, RESULTS.removal(folder) | {RECORD: None})
        remove_if_empty(folder)
