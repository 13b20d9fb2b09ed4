"""wrm init, wrm validate, and flags that take a quantity."""

import os
import subprocess
import sys
from importlib.metadata import version

import pytest
import typer
from typer.testing import CliRunner

from tests.builders import ROOT, wrm
from tests.bundle.folders import PAPER_CASE, Folder
from wrm_cli.bundle import read_bundle
from wrm_cli.bundle.writing.starter import starter_problem
from wrm_cli.cli import flags, init
from wrm_cli.domain.errors import InputError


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


@pytest.mark.parametrize("name", ["f.xlsx", "new/f.yaml", "f.YML"])
def test_init_with_a_files_name_writes_that_file_once(tmp_path, name):
    init.command(tmp_path / name)
    bundle = read_bundle(tmp_path / name)
    assert (bundle.problem, bundle.warnings) == (starter_problem(), ())
    assert bundle.files == (tmp_path / name,)
    with pytest.raises(InputError, match="already exists"):
        init.command(tmp_path / name)


@pytest.mark.parametrize(("name", "form"), [("f.csv", None), ("f.xlsx", init.Format.YAML)])
def test_init_refuses_a_name_that_belies_the_form(tmp_path, name, form):
    with pytest.raises(InputError):
        init.command(tmp_path / name, form)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("", "60 0 1 None"),
        ("--time-limit=2min --gap=1% --growth=20% --period-minutes=0.5h", "120 0.01 1.2 30.0"),
        ("--time-limit=1.125 --gap=0,05 --growth=1.5x --period-minutes=15", "1.125 0.05 1.5 15.0"),
        ("--growth=+150%", "60 0 2.5 None"),
        ("--growth=-10%", "60 0 0.9 None"),
        ("--growth=120%", "write 1.2 or +120%"),
        ("--contain-by=15.30", "15.30 is not a whole number of periods"),
        ("--contain-by=0", "periods from 1 up"),
        ("--contain-by=3periods", "by 3"),
        ("--time-limit=2km", "not a unit of time"),
    ],
)
def test_flags_take_units(given, said):
    app = typer.Typer(rich_markup_mode=None)

    @app.command()
    def show(
        time_limit: flags.TimeLimit = 60,
        gap: flags.Gap = 0,
        growth: flags.Growth = 1,
        period_minutes: flags.PeriodMinutes = None,
        contain_by: flags.ContainBy = None,
    ):
        print(f"{time_limit:g} {gap:g} {growth:g} {period_minutes} by {contain_by}")

    assert said in CliRunner().invoke(app, given.split()).output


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


def test_a_plain_solve_loads_nothing_that_it_does_not_need(tmp_path):
    env = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = wrm("solve", PAPER_CASE, "--out", tmp_path, cwd=ROOT, env=env)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    loaded |= {name.rpartition(".")[0] for name in loaded}  # import_module logs no package.
    needless = {"numpy.ma", "pandas", "openpyxl", "pydantic", "nicegui", "wrm_cli.bundle.writing"}
    if version("numpy").startswith("1."):
        needless.remove("numpy.ma")  # NumPy 1 loads it by itself.
    assert done.returncode == 0
    assert "wrm_cli.planning.runs" in loaded
    assert not loaded & needless
