"""Compiles a function for the types of its annotations, and keeps the result on disk."""

import atexit
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numpy.typing import NDArray

Vector = Annotated[NDArray[np.float64], numba.float64[::1]]
Table = Annotated[NDArray[np.float64], numba.float64[:, ::1]]
Cube = Annotated[NDArray[np.float64], numba.float64[:, :, ::1]]
Counts = Annotated[NDArray[np.int64], numba.int64[::1]]
CountTable = Annotated[NDArray[np.int64], numba.int64[:, ::1]]
IndexCube = Annotated[NDArray[np.uint32], numba.uint32[:, :, ::1]]
"""Unsigned, so that no look-up tests for a negative index."""

_NUMBERS = {int: numba.int64, float: numba.float64}
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
_F = TypeVar("_F", bound=Callable[..., object])

# A search may be stopped while it compiles, and LLVM must not be unloaded under it.
atexit.register(global_compiler_lock.acquire)


def compiled(function: _F) -> _F:
    """It runs without the interpreter's lock, so the watchdog keeps time meanwhile."""
    hints = get_type_hints(function, include_extras=True)
    del hints["return"]
    types = tuple(_NUMBERS.get(hint) or hint.__metadata__[0] for hint in hints.values())
    try:
        dispatcher = numba.njit(function, cache=True, **_OPTIONS)
        dispatcher.compile(types)
    except (RuntimeError, OSError):  # No folder can be written to.
        dispatcher = numba.njit(types, **_OPTIONS)(function)
    dispatcher.disable_compile()
    return cast(_F, dispatcher)
