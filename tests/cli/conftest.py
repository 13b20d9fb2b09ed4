import shutil
import sys
from math import inf
from types import SimpleNamespace

import pytest

from tests.builders import SAMPLES, fire, resource
from wrm_cli.bundle import bundle_files
from wrm_cli.cli import app
from wrm_cli.views.terminal import progress
from wrm_cli.workflows.store import commit


@pytest.fixture
def paper(tmp_path):
    ignore = shutil.ignore_patterns("results", "history")
    return shutil.copytree(SAMPLES / "paper_case", tmp_path / "fire 42", ignore=ignore)


@pytest.fixture
def tiny(tmp_path):
    folder = tmp_path / "fires" / "año 1"
    commit(folder, bundle_files(fire(resource("Camión"))))
    return folder


@pytest.fixture
def run(capsys, monkeypatch):
    """The command line, in this process."""

    def run(*arguments):
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as end:
            patch.setattr(sys, "argv", ["wrm", *map(str, arguments)])
            patch.setattr(app, "guard_streams", lambda: None)
            # Or standard error would depend on the speed of the machine.
            patch.setattr(progress, "_SILENT_SECONDS", inf)
            app.run()
        out, err = capsys.readouterr()
        return SimpleNamespace(code=end.value.code, out=out, err=err)

    return run
