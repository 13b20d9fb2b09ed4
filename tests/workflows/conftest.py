import pytest

from tests.builders import tune
from tests.cli.conftest import run  # noqa: F401
from wrm_cli.planning.tuning import PROVINCE


@pytest.fixture
def brief_search(monkeypatch):
    """A province's search ends after a few tries. A time limit's plan would vary by machine."""
    tune(monkeypatch, PROVINCE, most_arcs=0, exact_arcs=0, patience=2, idle_turns=1)
