"""One fire's results on disk, with the record that lets a later run skip it."""

import json
from contextlib import suppress
from pathlib import Path

from wrm_cli.workflows.batch.job import Outcome, digests
from wrm_cli.workflows.store import commit, recover

RECORD = ".wrm-batch.json"
_RESULTS = ("schedule.csv", "summary.csv", "periods.csv")


def recall(folder: Path, fingerprint: str) -> Outcome | None:
    """The stored outcome, without its files, if it is of this job and they are untouched."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        recover(folder)
        record = json.loads((folder / RECORD).read_bytes())
        if record["fingerprint"] == fingerprint:
            present = {name: (folder / name).read_bytes() for name in record["files"]}
            if digests(present) == record["files"]:
                return Outcome(dict(record["row"]), warnings=tuple(record["warnings"]))
    return None


def store(folder: Path, fingerprint: str, outcome: Outcome) -> None:
    """The record and the results are one write, so neither is ever trusted without the other."""
    written = {name: content for name, content in outcome.files.items() if content is not None}
    record = {
        "fingerprint": fingerprint,
        "files": digests(written),
        "row": outcome.row,
        "warnings": outcome.warnings,
    }
    commit(folder, {**outcome.files, RECORD: json.dumps(record, indent=1).encode()})


def forget(folder: Path) -> None:
    """Remove what an earlier batch wrote for this fire."""
    if not (folder / RECORD).exists():
        return
    names = set(_RESULTS)
    with suppress(ValueError, LookupError, TypeError):
        names.update(json.loads((folder / RECORD).read_bytes())["files"])
    commit(folder, dict.fromkeys([*(name for name in names if Path(name).name == name), RECORD]))
    with suppress(OSError):
        folder.rmdir()
