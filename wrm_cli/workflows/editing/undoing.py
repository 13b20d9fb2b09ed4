"""The earlier states of some sheets."""

from collections import deque
from collections.abc import Mapping
from typing import Generic, TypeVar

from wrm_cli.workflows.editing.sheet import Sheet

_K = TypeVar("_K")
_MOST_STEPS = 100


class Steps(Generic[_K]):
    def __init__(self, sheets: Mapping[_K, Sheet]) -> None:
        self._sheets = sheets
        self.last = {key: sheet.copy() for key, sheet in sheets.items()}
        """The sheets as they were at the last step."""
        self._earlier: deque[dict[_K, Sheet]] = deque(maxlen=_MOST_STEPS)

    def changed(self) -> list[_K]:
        """The sheets that have been edited since the last step."""
        return [key for key, sheet in self._sheets.items() if sheet != self.last[key]]

    def record(self) -> None:
        """Make one step of all that has been edited since the last."""
        if changed := self.changed():
            self._earlier.append({key: self.last[key] for key in changed})
            self.last |= {key: self._sheets[key].copy() for key in changed}

    def undo(self) -> list[_K]:
        """Take back the last step. Returns the sheets that it had changed."""
        step = self._earlier.pop() if self._earlier else {}
        self.last |= step
        for key, sheet in step.items():
            self._sheets[key].become(sheet.copy())
            self._sheets[key].fire = sheet.fire
        return [*step]
