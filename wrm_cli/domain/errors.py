"""The failures that wrm expects, each with its exit code, and the findings that explain them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from wrm_cli.language import ENGLISH, speaking

if TYPE_CHECKING:
    from wrm_cli.views.wording.catalogue import Wording


@dataclass(frozen=True, init=False, repr=False)
class Finding:
    """Something wrong or suspect, as data. `views.wording.catalogue` puts it into words.

    Its own `message`, `remedy` and text are always English, so that they can be stored.
    """

    code: str
    file: str | None
    row: int | None
    column: str | None
    fields: Mapping[str, Any] = field(hash=False)
    """What its sentences name: text, numbers, lists of them, or other findings."""

    def __init__(
        self,
        code: str,
        file: object = None,
        row: int | None = None,
        column: str | None = None,
        fields: Mapping[str, Any] | None = None,
        **named: Any,
    ) -> None:
        file = None if file is None else str(file)
        fields = {**(fields or {}), **named}
        vars(self).update(code=code, file=file, row=row, column=column, fields=fields)

    @property
    @speaking(ENGLISH)
    def message(self) -> str:
        return _wording().message(self)

    @property
    @speaking(ENGLISH)
    def remedy(self) -> str | None:
        return _wording().remedy(self)

    @speaking(ENGLISH)
    def __str__(self) -> str:
        return _wording().whole(self)

    def __repr__(self) -> str:
        return f"<Finding {self.code}: {self}>"


def _wording() -> "Wording":
    from wrm_cli.views.wording.catalogue import COMMAND

    return COMMAND


class WrmError(Exception):
    """The job failed. Its argument is the finding that says why."""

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


def refusal(code: str, file: object = None, **fields: Any) -> InputError:
    """An input error with a single finding."""
    return InputError([Finding(code, file, **fields)])
