"""Loading Numba takes about half a second, so only a search that will repay it does."""

import sys
from enum import StrEnum
from functools import cache
from importlib import import_module
from types import ModuleType


class Kernels(StrEnum):
    PATHS = "wrm_cli.planning.kernels.paths"
    TOURS = "wrm_cli.planning.kernels.tours"
    PRICES = "wrm_cli.planning.kernels.prices"

    def load(self) -> bool:
        """False where Numba is missing or cannot run."""
        return _load(self.value)

    @property
    def module(self) -> ModuleType:
        return sys.modules[self.value]

    @property
    def loaded(self) -> bool:
        """Only for a kernel that gives exactly what its twin does, or plans would depend on it."""
        return self.value in sys.modules and self.load()


@cache
def _load(name: str) -> bool:
    try:
        import_module("numba")
    except (ImportError, OSError):
        return False
    return bool(import_module(name))
