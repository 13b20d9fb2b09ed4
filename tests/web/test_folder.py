"""Nothing outside the served folder is read or written, whatever a fire or an upload is called."""

from pathlib import Path

import pytest

from wrm_cli.bundle import limits, read_bundle
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.errors import InputError
from wrm_cli.web.folder import Folder, bundle_of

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
    files = bundle_of(uploads)
    assert list(files) == ["resources.csv", "initial_state.txt", "fire.csv", "regulations.yml"]
    folder.start("new", files)
    assert read_bundle(folder.path("new")).problem == read_bundle(folder.path("own")).problem
    assert bundle_of([File(Path("my fire.xlsx"), *starter_files("xlsx").values())]).keys() == {
        "bundle.xlsx"
    }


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
def test_an_upload_keeps_the_bundles_limits(name, content, told):
    with pytest.raises(InputError, match=told):
        bundle_of([File(Path("fire.csv"), FILES["fire.csv"]), File(Path(name), content)])
