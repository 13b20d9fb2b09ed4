"""wrm init and wrm validate."""

import subprocess
import sys

import pytest

from tests.builders import ROOT, wrm
from tests.bundle.folders import PAPER_CASE, Folder
from wrm_cli.bundle.writing.starter import starter_problem


@pytest.mark.parametrize("option", ["--excel-es", "--format=csv", "--format=yaml", "--format=xlsx"])
def test_init_writes_a_bundle_with_no_warning(tmp_path, option):
    assert wrm("init", tmp_path / "new fire", option).returncode == 0
    bundle = Folder(tmp_path / "new fire").read()
    assert (bundle.problem, bundle.warnings) == (starter_problem(), ())


def test_init_leaves_a_folder_with_any_part_of_a_bundle_alone(tmp_path):
    Folder(tmp_path).put({"Fire.yaml": b"mine"})
    done = wrm("init", tmp_path)
    assert (done.returncode, "already holds Fire.yaml" in done.stderr) == (2, True)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"Fire.yaml": b"mine"}


def test_validate_says_what_it_read(in_minutes):
    done = wrm("validate", in_minutes.replace("initial_state", "20", "15").path)
    assert done.returncode == 0
    assert "tiny is valid, with 1 warning." in done.stdout
    assert "minutes; BPR and C per hour" in done.stdout
    assert "rounded up to 20 minutes" in done.stderr


def test_validate_lists_every_error(paper):
    done = wrm("validate", paper.replace("fire", "230", "x").replace("resources", "0.6", "").path)
    assert (done.returncode, done.stdout, done.stderr.count("error: ")) == (2, "", 2)


def test_reading_csv_loads_no_slow_library():
    code = (
        "import sys, wrm_cli.bundle as b; b.read_bundle(sys.argv[1]);"
        "print({'pandas', 'numpy', 'openpyxl', 'rich'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, PAPER_CASE], cwd=ROOT) == b"set()\n"
