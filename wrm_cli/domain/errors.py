"""The failures that wrm expects, each with its exit code."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """Something wrong or suspect in the input: where, what, and the likely fix."""

    message: str
    file: str | None = None
    row: int | None = None
    column: str | None = None
    remedy: str | None = None
    tag: str | None = None
    """Names its kind, for code that must pick it out whatever its wording."""

    def __str__(self) -> str:
        place = [
            self.file,
            None if self.row is None else f"row {self.row}",
            None if self.column is None else f"column {self.column}",
        ]
        where = ", ".join(part for part in place if part)
        text = f"{where}: {self.message}" if where else self.message
        return f"{text.rstrip('.')}. {self.remedy}" if self.remedy else text


class WrmError(Exception):
    """The job failed."""

    exit_code = 1


class InputError(WrmError):
    """Bad input or usage. Holds every error found, and the warnings found beside them."""

    exit_code = 2

    def __init__(self, errors: Iterable[Finding], warnings: Iterable[Finding] = ()) -> None:
        self.errors = tuple(errors)
        self.warnings = tuple(warnings)
        super().__init__(self.errors, self.warnings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class NoPlanError(WrmError):
    """No plan meets the request, or none was found in time."""


class BusyError(WrmError):
    """Another run holds the bundle."""

    exit_code = 4


def refusal(message: str, remedy: str, file: object = None) -> InputError:
    """An input error with a single finding."""
    return InputError([Finding(message, None if file is None else str(file), remedy=remedy)])
