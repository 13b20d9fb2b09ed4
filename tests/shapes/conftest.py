import pytest

from tests.cli.conftest import paper, run  # noqa: F401
from wrm_cli.bundle.shapes import Hints
from wrm_cli.domain.errors import InputError
from wrm_cli.workflows.forecast.perimeters import perimeters_at


@pytest.fixture
def read(tmp_path):
    """Writes files, by name, and reads their folder."""

    def read(files=None, **hints):
        for name, content in (files or {}).items():
            (tmp_path / name).write_bytes(content)
        return perimeters_at([tmp_path], Hints(**hints))

    return read


@pytest.fixture
def refused(read):
    def refused(files=None, **hints):
        with pytest.raises(InputError) as refusal:
            read(files, **hints)
        (error,) = refusal.value.errors
        assert error.remedy
        return error

    return refused
