"""Reading follows nothing that a file names, and stays within its limits."""

import os
import random
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

import pytest

from tests.builders import WRM
from tests.maps import circle, figures, geojson, growing, kml, pyproj, save, shapely, zipped
from wrm_cli import InputError
from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.shapes import Hints
from wrm_cli.workflows.forecast.perimeters import perimeters_in

ONE = [(circle(100), {"id": 1})]


@pytest.fixture
def url():
    """Of a server on loopback, which must be asked for nothing."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
    assert asked == []


@pytest.fixture
def outside(tmp_path_factory):
    return save(tmp_path_factory.mktemp("outside") / "other.geojson", [(circle(900), {"id": 1})])


def size(found):
    (stage,) = found.stages
    return stage.perimeter, stage.area


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".json", ".kml", ".kmz", ".zip"])
def test_no_other_format_passes_under_a_known_suffix(refused, url, outside, suffix):
    layers = "".join(
        f'<OGRVRTLayer name="other"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
        for source in (outside, f"/vsicurl/{url}/a.geojson")
    )
    files = {f"a{suffix}": f"<OGRVRTDataSource>{layers}</OGRVRTDataSource>".encode(), "a.shx": b""}
    assert refused(files).code in (
        "shapes_damaged",
        "bad_markup",
        "no_shapes",
        "archive_unreadable",
    )


def test_kml_links_and_entities_are_not_followed(read, refused, url, outside):
    links = "".join(
        f"<NetworkLink><Link><href>{to}</href></Link></NetworkLink>" for to in (url, outside)
    )
    found = read({"a.kml": kml(ONE, links)})
    assert (size(found), found.warnings[0].code) == (figures(100), "links_not_followed")
    for doctype in (f'[<!ENTITY x SYSTEM "{outside.as_uri()}">]', f'SYSTEM "{url}/a.dtd"'):
        content = f"<!DOCTYPE kml {doctype}>".encode() + kml(ONE)
        assert refused({"a.kml": content}).code == "kml_with_doctype"


def test_a_coordinate_system_is_never_fetched_and_names_no_file(tmp_path, refused, url):
    for crs in ({"type": "link", "properties": {"href": url}}, {"properties": {"name": url}}):
        assert refused({"a.json": geojson(ONE, crs=crs)}).code == "no_crs"
    (tmp_path / "a.json").unlink()
    save(tmp_path / "a.shp", ONE)
    grids = f"+proj=longlat +ellps=WGS84 +nadgrids={url}/a.tif"
    embedded = (tmp_path / "a.prj").read_text()[:-1] + f',EXTENSION["PROJ4","{grids}"]]'
    for text in (url, grids, embedded, pyproj.CRS(grids).to_wkt()):
        assert refused({"a.prj": text.encode()}).code == "no_crs"


def test_proj_fetches_no_grid_even_where_it_is_allowed_to(tmp_path, url):
    """Spain's ED50 has a grid on PROJ's server."""
    path = save(tmp_path / "a.shp", growing(100, 200), "EPSG:23029")
    allowed = {"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": url, "no_proxy": "127.0.0.1"}
    allowed["PROJ_USER_WRITABLE_DIRECTORY"] = str(tmp_path)
    command = [*WRM, "forecast", "--perimeters", path, "--out", tmp_path / "a.csv"]
    assert subprocess.run(command, env=os.environ | allowed, capture_output=True).returncode == 0


def test_a_geopackage_is_read_without_its_views_and_virtual_tables(tmp_path, read, url, outside):
    with closing(sqlite3.connect(save(tmp_path / "a.gpkg", ONE))) as database, database:
        database.execute("CREATE VIEW seen AS SELECT * FROM linked")
        database.execute("CREATE TABLE made (fid INTEGER PRIMARY KEY, geom AS (zeroblob(1e9)))")
        for name in ("seen", "linked", "fetched", "made"):
            database.execute(
                "INSERT INTO gpkg_contents (table_name, data_type) VALUES (?, 'features')", [name]
            )
            database.execute(
                "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 'POLYGON', 4326, 0, 0)",
                [name],
            )
        database.execute("PRAGMA writable_schema = ON")
        for name, source in (("linked", outside), ("fetched", f"{url}/a.geojson")):
            sql = f"CREATE VIRTUAL TABLE {name} USING VirtualOGR('{source}')"
            database.execute(
                "INSERT INTO sqlite_master VALUES ('table', ?, ?, 0, ?)", [name, name, sql]
            )
    found = read()
    assert size(found) == figures(100)
    assert sorted(w.fields["name"] for w in found.warnings) == ["fetched", "linked", "made", "seen"]


def test_an_archives_paths_and_links_never_meet_the_disk(tmp_path, read, refused, outside):
    before = outside.read_bytes()
    names = (str(outside), f"../{outside.parent.name}/{outside.name}")
    for name in names:
        assert size(read({"a.zip": zipped({name: geojson(ONE)})})) == figures(100)
    assert (outside.read_bytes(), os.listdir(tmp_path)) == (before, ["a.zip"])  # noqa: PTH208
    link = zipfile.ZipInfo("a.geojson")
    link.external_attr = 0o120777 << 16
    assert refused({"a.zip": zipped({link: str(outside)})}).code == "bad_markup"


def test_an_upload_has_only_the_side_files_that_came_with_it(tmp_path, monkeypatch):
    save(tmp_path / "a.shp", ONE)
    monkeypatch.chdir(tmp_path)
    files = [File(Path(name), Path(name).read_bytes()) for name in ("a.shp", "a.shx")]
    with pytest.raises(InputError, match="no coordinate system"):
        perimeters_in(files, Hints(), Path("a.shp"))


def test_the_limits_cover_archives_and_vertices(tmp_path, refused, monkeypatch):
    monkeypatch.setattr(limits, "SHAPE_BYTES", 2**20)
    monkeypatch.setattr(limits, "VERTICES", 200)
    inner = zipped({"doc.kml": b" " * 600_000})
    assert refused({"a.zip": zipped({"a.kmz": inner, "b.kmz": inner})}).code == "shapes_too_large"
    assert (
        refused({"a.zip": zipped({"b.zip": zipped({"c.zip": inner})})}).code == "archive_too_deep"
    )
    assert refused({"a.zip": zipped({"a.kml": kml(growing(1, 2))})}).code == "too_many_vertices"
    (tmp_path / "a.zip").unlink()
    index = save(tmp_path / "a.shp", ONE).with_suffix(".shx").read_bytes()
    assert refused({"a.shx": index + index[100:] * 1000}).code == "shapes_damaged"


def test_a_scribble_is_refused_before_it_is_repaired(refused):
    dice = random.Random(1)
    scribble = shapely.Polygon([(dice.random() * 1e3, dice.random() * 1e3) for _ in range(5000)])
    assert refused({"a.json": geojson([(scribble, {})])}, crs="local").code == "ring_is_scribble"


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".kml", ".kmz"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, refused, suffix):
    content = save(tmp_path / f"a{suffix}", growing(100, 200, 300)).read_bytes()
    error = refused({f"a{suffix}": content[: len(content) * 3 // 4]})
    assert error.code in ("shapes_damaged", "bad_markup", "archive_unreadable")


def test_without_the_extra_it_says_how_to_get_it(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    assert 'pip install ".[gis]"' in refused({"a.geojson": geojson(ONE)}).remedy
