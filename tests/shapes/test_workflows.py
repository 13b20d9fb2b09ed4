"""Shapes wherever a fire table is taken."""

import csv
import math
from datetime import datetime

import pytest

import wrm_cli as wrm
from tests.builders import fire, resource
from tests.maps import CENTRE, circle, geojson, growing, save
from wrm_cli.bundle import bundle_files, find_bundles
from wrm_cli.bundle.contents import Role
from wrm_cli.workflows.batch.parcel import pack
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.store import commit

RADII = (300, 310, 320, 330, 340, 350, 360)
PLACE = pytest.approx(CENTRE[::-1], abs=1e-4)


@pytest.fixture
def bundle(tmp_path):
    """All but the fire table."""
    start = datetime.fromisoformat("2026-08-14 15:00+02:00")
    files = bundle_files(fire(resource(line_rate=0.5), start=start))
    files["regulations.yaml"] += b"loss_per_hectare: 100\n"
    commit(tmp_path / "b", files | {"fire.csv": None})
    return tmp_path / "b"


@pytest.fixture
def solved(bundle):
    save(bundle / "fire.geojson", growing(*RADII, step=10))
    solve(bundle)
    return bundle


def solve(bundle):
    wrm.write_results(bundle, wrm.solve(bundle))


def contents(folder):
    files = (f for f in folder.rglob("*") if f.is_file() and not f.name.startswith("."))
    names = {file.relative_to(folder).as_posix(): file for file in files}
    return {n: f.read_bytes() for n, f in names.items() if not n.startswith(("history", "results"))}


def km(radius):
    return pytest.approx(2e-3 * math.pi * radius, abs=2e-3)


@pytest.mark.parametrize("name", ["fire.shp", "incendio.kmz", "fire/run.shp"])
def test_shapes_are_a_bundles_fire_through_a_batch_an_advance_and_an_undo(bundle, tmp_path, name):
    save(bundle / name, growing(*RADII, step=10), "EPSG:25829")
    (bundle / "roads.geojson").write_text("not even JSON")
    before, read = contents(bundle), wrm.read_bundle(bundle)
    first = read.problem.fire
    assert (first.perimeter[0], first.centre, read.warnings) == (km(310), PLACE, ())
    assert (first.latitude, first.longitude) == first.centre
    assert find_bundles(tmp_path) == [bundle]
    assert wrm.read_bundle(pack(bundle).unpack(tmp_path)).problem == read.problem

    solve(bundle)
    assert name in str(wrm.advance(bundle, 1).warnings[-1])
    later = wrm.read_bundle(bundle)
    assert (later.problem.fire.outline, later.problem.latitude) == (first.outline, first.latitude)
    assert later.warnings == ()
    assert contents(bundle).keys() - before.keys() == {"fire.csv"}
    assert contents(bundle / "history/0001/inputs").keys() == before.keys() - {"roads.geojson"}
    wrm.undo(bundle)
    assert contents(bundle) == before


def test_a_table_and_a_stated_place_outrank_shapes(solved, run):
    assert (
        run("forecast", "--perimeters", solved / "fire.geojson", "--out", solved / "fire.csv").code
        == 0
    )
    (solved / "fire.zip").write_text("a backup")
    with (solved / "regulations.yaml").open("a") as file:
        file.write("rules: operational\ndaily_rest_minutes: 600\nlatitude: 42\nlongitude: -7\n")
    read = wrm.read_bundle(solved)
    assert [warning.code for warning in read.warnings] == ["table_not_read"]
    assert (read.problem.latitude, read.problem.fire.centre) == (42, PLACE)


def test_shapes_of_another_name_or_of_one_time_are_no_fire_table(bundle, run):
    path = save(bundle / "flight.kml", growing(300))
    assert "flight.kml: is not read" in run("validate", bundle).err
    path.rename(bundle / "fire.kml")
    assert "not how it will grow" in run("validate", bundle).err


def test_a_new_forecast_goes_by_its_clock_and_moves_the_outline(solved, tmp_path, run):
    shapes = [
        (circle(r * k, east=50), {"date": f"2026-08-14T13:{n}0:00Z", "case": k})
        for n, r in enumerate(RADII[:6])
        for k in (1, 2)
    ]
    command = "advance", solved, "--periods", 2, "--forecast", save(tmp_path / "a.gpkg", shapes)
    assert "--where" in run(*command).err
    assert run(*command, "--where", "case=1").code == 0
    read = wrm.read_bundle(solved)
    assert read.problem.perimeter[0] + read.past.so_far.line_built == km(330)
    assert read.problem.longitude == pytest.approx(CENTRE[0] + 0.0006, abs=1e-4)
    assert "latitude" not in (solved / "regulations.yaml").read_text()


def test_shapes_dated_far_from_the_start_go_by_elapsed_time_with_a_warning(bundle):
    shapes = [(circle(r), {"date": f"2019-06-01 12:{n}0"}) for n, r in enumerate(RADII[:6])]
    (bundle / "fire.json").write_bytes(geojson(shapes))
    read = wrm.read_bundle(bundle)
    assert (read.problem.horizon, [w.code for w in read.warnings]) == (5, ["shapes_of_another_day"])


def test_a_single_shape_is_a_report_of_the_area_and_the_perimeter(solved, tmp_path, run):
    flight = save(tmp_path / "flight.kml", [(circle(350).union(circle(100, east=900)), {})])
    assert run("advance", solved, "--forecast", flight, "--area", 3).code == 2
    assert run("advance", solved, "--forecast", flight).code == 0
    read = wrm.read_bundle(solved)
    assert (read.problem.perimeter[0], len(read.problem.fire.outline)) == (km(350 + 100 + 10), 2)
    assert read.past.reports[0][:2] == ("area", pytest.approx(41.6, abs=0.1))
    assert read.past.so_far.fire_cost == pytest.approx(4160, abs=10)


def test_the_shape_of_a_fire_elsewhere_gets_a_warning(solved, tmp_path):
    flight = save(tmp_path / "flight.kml", [(circle(400, east=40_400), {})])
    warnings = {w.code: w.fields for w in wrm.advance(solved, 0, forecast=flight).warnings}
    assert warnings["shapes_elsewhere"] == {"distance": pytest.approx(40, abs=0.5)}


def test_a_replay_takes_shapes_as_what_was_forecast(solved):
    save(solved / "told" / "a.geojson", growing(*RADII, step=10))
    assert wrm.replay(solved, 2, forecast="told").history.totals.contained


def test_an_edit_puts_the_shapes_aside_and_keeps_the_outline(bundle):
    save(bundle / "fire.shp", growing(*RADII, step=10))
    before, draft = wrm.read_bundle(bundle).problem, Draft(bundle)
    draft.sheets[Role.FIRE].rows.pop()
    draft.save()
    after = wrm.read_bundle(bundle).problem
    assert (after.fire.outline, after.horizon) == (before.fire.outline, before.horizon - 1)
    assert [path.name for path in bundle.glob("fire*")] == ["fire.csv"]
    assert (bundle / "history/originals/1-fire.dbf").exists()


def test_the_command_writes_the_usual_columns_and_replaces_only_its_own_file(tmp_path, run):
    paths = [save(tmp_path / f"{r}.kml", [(circle(r), {})]) for r in (100, 200)]
    out = tmp_path / "out.csv"
    command = "forecast", "--perimeters", *paths, "--out", out
    assert run(*command).code == 2
    assert run(*command, "--every", "1h", "--spread", 3).code == 2
    assert run(*command, "--every", "1h").code == run(*command, "--every", "30").code == 0
    header, *rows = csv.reader(out.read_text().splitlines())
    assert header == ["elapsed_minutes", "total_perimeter", "burned_area"]
    assert [(row[0], float(row[1])) for row in rows] == [("30", km(100)), ("60", km(200))]
    out.write_text(out.read_text().replace("0.6280", "0.7280"))
    assert "left alone" in run(*command, "--every", "1h").err


def test_a_single_shape_takes_the_place_of_the_area_in_a_first_report(bundle, tmp_path, run):
    flight = save(tmp_path / "flight.kml", growing(300))
    command = "forecast", "--perimeters", flight, "--out", bundle / "fire.csv"
    assert "not how it will grow" in run(*command).err
    assert "needs --hours" in run(*command, "--spread", 2, "--length-ratio", 1).err
    assert run(*command, "--spread", 2, "--length-ratio", 1, "--hours", 1).code == 0
    problem = wrm.read_bundle(bundle).problem
    assert (problem.perimeter[-1], (problem.latitude, problem.longitude)) == (km(420), PLACE)


def test_a_lone_fires_report_draws_its_outline(solved):
    wrm.write_results(solved, wrm.solve(solved), html=True)
    assert (solved / "results/report.html").read_text("utf-8").count('<path class="outline"') == 1


def test_a_provinces_fire_may_be_shapes(tmp_path, run):
    rows = "Name,latitude,longitude\nAlto,,\nBaixo,42.3,-7.8\n"
    fleet = "Name,G,BPR,P,C,WP,RP,UP,base,speed\na,g,0.5,0,10,48,0,48,Home,120\n"
    rules = "rules: operational\nperiod_minutes: 10\nloss_per_hectare: 100\nlookahead_hours: 0\n"
    files = {"fires.csv": rows, "resources.csv": fleet, "regulations.yaml": rules}
    files["bases.csv"] = "Name,latitude,longitude\nHome,42.35,-7.85\n"
    files["fires/Baixo.csv"] = "Period,PER,NVC\n" + "".join(f"{t},0.1,1\n" for t in range(1, 7))
    commit(folder := tmp_path / "p", {name: text.encode() for name, text in files.items()})
    save(folder / "fires/Alto.shp", growing(*RADII, step=10))
    before = contents(folder)
    assert run("solve", folder, "--html").code == 0
    assert '<path class="outline"' in (folder / "results/report.html").read_text("utf-8")
    flight = save(tmp_path / "flight.kml", [(circle(60, centre=(-7.8, 42.3)), {})])
    wrm.advance(folder, 1, fire="Baixo", forecast=flight)
    alto, baixo = (site.fire for site in wrm.read_bundle(folder).problem.province.sites)
    assert ((alto.latitude, alto.longitude), baixo.centre) == (PLACE, (42.3, -7.8))
    assert alto.centre == PLACE
    wrm.undo(folder)
    assert contents(folder) == before
