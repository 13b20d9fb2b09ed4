"""Nothing outside the served folder is read or written, whatever a fire or an upload is called."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from wrm_cli.bundle import limits, read_bundle
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.errors import BusyError, InputError
from wrm_cli.domain.settings import Settings
from wrm_cli.web.folder import Folder
from wrm_cli.web.jobs import Job, searches_of
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.editing.uploads import bundle_of
from wrm_cli.workflows.store import hold

CALC = Path(__file__).parents[1] / "libreoffice"
FILES = starter_files("csv")


@pytest.fixture
def folder(tmp_path):
    """With the fire `own`, beside the fire `outside`."""
    (tmp_path / "served").mkdir()
    Folder(tmp_path).start("outside", FILES)
    served = Folder(tmp_path / "served")
    served.start("own", FILES)
    return served


def link(path, target):
    try:
        path.symlink_to(target)
    except OSError:
        pytest.skip("needs the right to make links")


def test_a_name_leads_only_to_a_fire_inside(folder):
    outside = folder.root.parent / "outside"
    assert folder.path("own") == folder.root / "own"
    for name in ("..", "../outside", "own/../../outside", str(outside), "..\\outside", "", "a\0"):
        with pytest.raises(InputError, match="no such fire"):
            folder.path(name)


def test_a_new_fire_takes_only_a_plain_and_free_name(folder):
    before = set(folder.root.parent.rglob("*"))
    names = (
        "../x",
        "a/b",
        "a\\b",
        "C:x",
        ".x",
        "x.",
        "",
        "x" * 61,
        "a\nb",
        "NUL",
        "history",
        "own",
    )
    for name in names:
        with pytest.raises(InputError, match="That name"):
            folder.start(name, FILES)
    assert set(folder.root.parent.rglob("*")) == before
    folder.start("Río Miño & co", FILES)
    assert folder.names() == ["Río Miño & co", "own"]


@pytest.mark.parametrize("entry", ["fire.csv", "results", "history/0001", "results/result.json"])
def test_a_fire_with_a_link_outwards_is_refused_unread(folder, entry, monkeypatch):
    path = folder.root / "own" / entry
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True)
    link(path, folder.root.parent / "outside" / ("fire.csv" if path.suffix else ""))
    link(folder.root / "linked", folder.root.parent / "outside")
    link(folder.root / "linked.csv", folder.root.parent / "outside/resources.csv")
    read, real = [], File.read
    monkeypatch.setattr(File, "read", lambda file: read.append(file.path.resolve()) or real(file))
    assert folder.names() == ["own"]
    for name in ("own", "linked"):
        with pytest.raises(InputError):
            folder.path(name)
    assert read and all(path.is_relative_to(folder.root) for path in read)


def test_a_fleet_shared_within_the_folder_may_be_a_link(folder):
    fleet = folder.root / "own/resources.csv"
    link(fleet, fleet.rename(folder.root / "resources.csv"))
    assert folder.names() == ["own"] and folder.path("own")


def test_uploads_are_named_for_what_they_hold(folder):
    names = ("../../outside/x.CSV", "C:\\x.txt", "forecast.csv", "<b>.yml")
    uploads = [File(Path(name), text) for name, text in zip(names, FILES.values(), strict=True)]
    files = bundle_of(uploads, folder.root / "new")
    assert list(files) == ["resources.csv", "initial_state.txt", "fire.csv", "regulations.yml"]
    folder.start("new", files)
    assert read_bundle(folder.path("new")).problem == read_bundle(folder.path("own")).problem
    whole = File(Path("my fire.xlsx"), *starter_files("xlsx").values())
    assert bundle_of([whole], folder.root / "whole").keys() == {"bundle.xlsx"}


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("run.exe", b"MZ", "not a table"),
        ("list.csv", b"milk,eggs\n1,2\n", "holds no fleet"),
        ("fire.yaml", b"#" * (limits.YAML_BYTES + 1), "larger than the limit"),
        ("again.csv", FILES["fire.csv"], "holds the same"),
    ],
    ids=["suffix", "content", "size", "twice"],
)
def test_an_upload_keeps_the_bundles_limits(folder, name, content, told):
    with pytest.raises(InputError, match=told):
        folder.start_from("new", [upload("fire.csv"), File(Path(name), content)])
    assert [path.name for path in folder.root.iterdir()] == ["own"]


def upload(name):
    return File(Path(name), FILES.get(name) or (CALC / name).read_bytes())


@pytest.mark.parametrize("name", ["forecast.ods", "forecast.xls"])
def test_a_spreadsheet_that_cannot_be_read_is_refused_by_name(folder, name):
    with pytest.raises(InputError, match=f"^{name}: .*Save it as .xlsx"):
        folder.start_from("new", map(upload, [*FILES, name]))
    assert not (folder.root / "new").exists()


def test_workbooks_with_some_tables_each_are_combined(folder):
    names = ("fleet_and_state.xlsx", "groups_and_regulations.xlsx", "forecast.xlsx")
    folder.start_from("new", map(upload, names))
    problem = read_bundle(folder.path("new")).problem
    assert [(r.line_rate, r.period_cost) for r in problem.resources] == [(0.125, 100), (0.1, 10)]
    assert (problem.period_minutes, problem.shortfall_penalty, problem.horizon) == (15, 700, 3)
    assert [group.maximum[0] for group in problem.groups] == [2, 3]
    kept = {path.read_bytes() for path in folder.path("new").glob("history/originals/*")}
    assert kept == {upload(name).read() for name in names[:2]}


def test_a_table_given_twice_or_groups_alone_make_no_fire(folder):
    whole = File(Path("all.xlsx"), *starter_files("xlsx").values())
    with pytest.raises(InputError, match=r"forecast\.xlsx: holds the same as all\.xlsx"):
        folder.start_from("new", [whole, upload("forecast.xlsx")])
    with pytest.raises(InputError, match="only groups"):
        folder.start_from("new", [File(Path("limits.csv"), b"G,nMin,nMax\nair,1,2\n")])
    assert not (folder.root / "new").exists()


@pytest.fixture
def one_file(folder):
    (folder.root / "one.xlsx").write_bytes(*starter_files("xlsx").values())
    (folder.root / "one.results").mkdir()


def test_a_fire_in_one_file_gives_its_fleet(folder, one_file):
    folder.start_with_fleet("new", "one.xlsx")
    new, own = (Draft(folder.path(name)).sheets["resources"] for name in ("new", "own"))
    assert new.filled() == own.filled()


def test_a_fire_is_renamed_put_away_and_brought_back_with_its_results(folder, one_file):
    folder.rename("own", "Río")
    folder.rename("one.xlsx", "two")
    everything = set(folder.root.rglob("*"))
    assert {"Río", "two.xlsx", "two.results"} == {path.name for path in folder.root.iterdir()}
    for name in folder.names():
        folder.put_away(name)
    assert (folder.names(), folder.names_put_away()) == ([], ["Río", "two.xlsx"])
    for name in folder.names_put_away():
        folder.bring_back(name)
    assert set(folder.root.rglob("*")) == everything


def test_a_fire_is_not_moved_while_it_is_held_nor_onto_another(folder):
    with hold(folder.path("own")), ThreadPoolExecutor() as other:
        for move in (partial(folder.rename, "own", "x"), partial(folder.put_away, "own")):
            with pytest.raises(BusyError):
                other.submit(move).result()
    job = Job("Trying", Settings())
    searches_of(folder.path("own")).latest = job
    with pytest.raises(BusyError, match="search"):
        folder.put_away("own")
    job.ended.set()
    folder.put_away("own")
    folder.start("own", FILES)
    for move in (folder.put_away, folder.bring_back):
        with pytest.raises(InputError, match="has that name"):
            move("own")
    with pytest.raises(InputError, match="That name"):
        folder.rename("own", "../x")
    assert folder.names() == folder.names_put_away() == ["own"]
