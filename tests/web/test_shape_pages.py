"""GIS files in each of the browser's uploads, in Chromium."""

from playwright.sync_api import expect

from tests.maps import circle, geojson, growing, kml, save
from tests.web.test_pages import click, tab, upload
from wrm_cli import read_bundle
from wrm_cli.bundle.writing.starter import starter_files


def test_shapes_start_a_fire_make_a_first_report_and_move_it_on(page, server, tmp_path):
    alert, dialog = page.get_by_role("alert").first, page.get_by_role("dialog")
    page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Charts are slow to draw.
    save(tmp_path / "run.shp", growing(100, 120, 140), "EPSG:25829").with_suffix(".prj").unlink()
    tables = {name: data for name, data in starter_files("csv").items() if name != "fire.csv"}
    tables["regulations.yaml"] += b"loss_per_hectare: 900\n"
    page.goto(server.link)
    page.get_by_label("Name").fill("Mapped")
    upload(page, "Upload files", tables | {f.name: f.read_bytes() for f in tmp_path.iterdir()})
    expect(dialog).to_contain_text("run.shp: has no coordinate system")
    page.get_by_label("Coordinate system").fill("EPSG:25829")
    click(page, "Use the shapes")
    tab(page, "Forecast")
    path = server.folder / "Mapped"
    assert read_bundle(path).problem.fire.centre == (42.34, -7.86)

    upload(page, "Replace from a file", {"flight.kml": kml([(circle(200, east=50), {})])})
    expect(page.get_by_label("Area now")).to_have_value("12.56")
    for label, text in {"Spread": "1", "Wind": "10"}.items():
        page.get_by_label(label).fill(text)
    click(page, "Make the forecast")
    expect(alert).to_contain_text("12.6 ha and 1.26 km")
    click(page, "Save")
    expect(alert).to_contain_text("Saved.")
    assert read_bundle(path).problem.fire.centre == (42.34, -7.8594)

    tab(page, "Move on")
    page.get_by_text("and plan again").click()
    upload(page, "New forecast file …", {"later.json": geojson([(circle(300), {})])})
    expect(page.get_by_text("New forecast: later.json")).to_be_visible()
    click(page, "Move the fire on")
    expect(alert).to_contain_text("28.26 ha")
    assert read_bundle(path).problem.fire.centre == (42.34, -7.86)
