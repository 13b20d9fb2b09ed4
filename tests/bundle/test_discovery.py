from tests.builders import fire, resource
from tests.bundle.folders import Folder
from wrm_cli.bundle import bundle_files, find_bundles

FILES = bundle_files(fire(resource()))
WORKBOOK = bundle_files(fire(resource()), "xlsx")
R_TABLES = {"a.csv": b"Name;G;ITW;IOW;A;BPR;P;C\n", "b.csv": b"Period;PER;NVC\n"}


def found(root, folders):
    for name, files in folders.items():
        Folder(root / name).put(files)
    return [path.relative_to(root).as_posix() for path in find_bundles(root)]


def test_every_layout_is_found_in_order(tmp_path):
    files = {"x.xlsx": WORKBOOK["bundle.xlsx"], "y.yaml": b"fire: [{PER: 1}]\nunits: periods"}
    folders = {"d/r": R_TABLES, "b": WORKBOOK, "a": FILES, "c": files, "a/next": FILES}
    assert found(tmp_path, folders) == ["a", "a/next", "b", "c/x.xlsx", "c/y.yaml", "d/r"]


def test_broken_bundles_are_found(tmp_path):
    files = {"x.xlsx": b"PK", "y.yaml": b"resources:\n- {", "other.yaml": b"{"}
    assert found(tmp_path, {"a": {"fire.csv": b""}, "b": files}) == ["a", "b/x.xlsx", "b/y.yaml"]


def test_outputs_and_shared_tables_are_not_bundles(tmp_path):
    top = {
        "resources.csv": b"",
        "expected.csv": b"Period,PER,NVC",
        "x.xlsx": WORKBOOK["bundle.xlsx"],
    }
    hidden = dict.fromkeys(["a/history/1", "a/results", "x.results/history/1", ".git"], FILES)
    tables = {"out": {"periods.csv": b"period,perimeter,line_built,cost\n"}}
    assert found(tmp_path, {".": top, "a": FILES} | hidden | tables) == ["a", "x.xlsx"]


def test_a_link_back_up_is_not_followed(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    assert found(tmp_path, {"a": FILES}) == ["a"]
