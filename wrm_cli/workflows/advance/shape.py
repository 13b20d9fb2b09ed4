"""A forecast file that holds a single shape is a report of the fire now."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from wrm_cli.bundle.forecast import read_sighting
from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.store import digest


def is_one_shape(request: Request) -> bool:
    return with_shape(request, "km")[0].seen is not None


def with_shape(request: Request, length_unit: str) -> tuple[Request, list[Finding]]:
    """With the area of a single shape in place of its file, and any warnings about that file."""
    path = request.forecast
    is_shapes = path is not None and File(path).is_shapes
    if request.hints and not is_shapes:
        raise refusal("hints_without_shapes", path)
    seen, warnings = None, tuple[Finding, ...]()
    with suppress(*() if is_shapes else [InputError]):  # A table's faults are told when it is read.
        seen, warnings = read_sighting(path, length_unit, request.hints) if path else (None, ())
    if seen is None:
        return request, []
    if request.area is not None:
        raise refusal("two_forecasts", path)
    return replace(request, forecast=None, area=f"{seen.area:.4f} ha", seen=seen), list(warnings)


def file_digest(path: Path) -> str:
    return digest(b"".join(file.read() for file in File(path).members()))
