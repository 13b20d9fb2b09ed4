"""What some shapes measure."""

import re

import pytest

from tests.builders import SHARED, needs_shared
from tests.maps import circle, figures, geojson, growing, save, shapely
from wrm_cli import InputError, read_perimeters

SPOT, ISLAND = circle(50, east=900), circle(100)
FIRE = [
    (circle(300), {"time": "2026-08-14T15:00:00+02:00"}),
    (circle(400), {"time": "2026-08-14T15:30:00+02:00"}),
    (SPOT, {"time": "2026-08-14T15:30:00+02:00"}),
    (circle(600).difference(circle(40, east=500)), {"time": "2026-08-14T16:30:00+02:00"}),
]
SYSTEMS = ("EPSG:4326", "EPSG:25829", "EPSG:3857", "EPSG:3035", "EPSG:23029")


def sizes(found):
    return [(stage.perimeter, stage.area) for stage in found.stages]


def test_every_format_and_coordinate_system_gives_the_same_table(tmp_path):
    forms = [(s, crs) for s in (".geojson", ".shp", ".zip", ".gpkg") for crs in SYSTEMS]
    forms += [(".kml", SYSTEMS[0]), (".kmz", SYSTEMS[0])]
    first, *others = (
        read_perimeters(save(tmp_path / str(n) / f"a{suffix}", FIRE, crs)).drop(columns="outline")
        for n, (suffix, crs) in enumerate(forms)
    )
    assert [form for form, t in zip(forms[1:], others, strict=True) if not t.equals(first)] == []
    assert list(first["elapsed_minutes"]) == [0, 30, 90]
    rows = first[["total_perimeter", "burned_area"]].itertuples(index=False, name=None)
    # The spot fire stays burned, and the island of 0.5 ha adds no perimeter.
    assert list(rows) == [figures(300), figures(400, 50), pytest.approx((4.084, 113.3), rel=1e-3)]


def test_a_closed_line_is_filled_and_one_inside_it_is_an_island(read):
    lines = shapely.MultiLineString([circle(300).exterior, ISLAND.exterior, SPOT.exterior])
    (stage,) = read({"a.geojson": geojson([(lines, {})])}).stages
    assert (stage.perimeter, stage.area + 3.1416) == figures(300, 50)
    assert len(stage.outline) == 2
    assert sum(map(len, stage.outline)) <= 200


def test_a_spot_fire_on_an_island_counts(read):
    kinds = {400: "Expanding Fire", 350: "Enclave Fire", 50: "Expanding Fire"}
    rings = [(shapely.LineString(circle(r).exterior), {"Fire_Type": k}) for r, k in kinds.items()]
    (stage,) = read({"a.geojson": geojson(rings)}, time_field="none").stages
    assert (stage.perimeter, stage.area + 38.47) == figures(400, 50)


def test_a_ring_that_crosses_itself_keeps_both_its_loops(read):
    bow = shapely.Polygon([(0, 0), (200, 200), (200, 0), (0, 200)])
    (stage,) = read({"a.geojson": geojson([(bow, {})])}, crs="local").stages
    assert (stage.area, stage.outline) == (pytest.approx(2), ())


def test_bands_of_growth_add_up_and_their_seams_are_no_perimeter(read):
    west, east = shapely.box(0, 0, 300, 100), shapely.box(300.01, 0, 400, 100)
    found = read({"a.geojson": geojson([(west, {"min": 0}), (east, {"min": 60})])}, crs="local")
    assert sizes(found) == [pytest.approx((0.8, 3)), pytest.approx((1, 4))]


def test_open_lines_and_fragments_are_counted(read):
    points = list(circle(300).exterior.coords)
    halves = shapely.MultiLineString([points[:61], points[60:-3]])
    track = shapely.LineString(circle(900).exterior.coords[:40])
    speck = shapely.LineString(circle(9, east=2000).exterior.coords[:40])
    found = read({"a.geojson": geojson([(shape, {}) for shape in (halves, track, speck)])})
    assert sizes(found) == [figures(300)]
    assert {w.code: w.fields["count"] for w in found.warnings} == dict.fromkeys(
        ("gaps_closed", "open_lines_left_out", "strays_left_out"), 1
    )


def test_a_fire_may_lie_across_the_date_line(read):
    ring = circle(500, centre=(179.999, -16.8))
    assert sizes(read({"a.geojson": geojson([(ring, {})])})) == [figures(500)]


def test_a_file_with_no_coordinate_system_needs_one(tmp_path, read, refused):
    save(tmp_path / "a.shp", growing(100, 200), "EPSG:25829").with_suffix(".prj").unlink()
    assert "--crs" in refused().remedy
    assert refused(crs="UTM").code == "unknown_crs"
    assert refused(crs="EPSG:4326").code == "off_the_earth"
    assert sizes(read(crs="25829")) == sizes(read(crs="epsg:25829")) == [figures(100), figures(200)]


def test_scenarios_other_fires_and_shrinking_shapes_are_refused(read, refused):
    runs = [(circle(r * k), {"min": r, "p": 1 / k}) for r in (100, 200) for k in (1, 2)]
    assert '--where "p=0.5"' in refused({"a.geojson": geojson(runs)}).remedy
    assert sizes(read(where=("P=0,50",))) == [figures(200), figures(400)]
    assert refused(where=("p=0.7",)).code == "no_such_value"
    assert refused({"a.geojson": geojson(growing(300, 200))}).code == "shapes_shrink_by_field"
    two = [(circle(100), {"fire": "a"}), (circle(100, east=50_000), {"fire": "b"})]
    assert refused({"a.geojson": geojson(two)}).code == "shapes_far_apart"


def published(name, part=0):
    """The last column of a set's table in the README."""
    section = (
        (SHARED / "perimeters/README.md").read_text().split(f"## {name}\n")[1].split("\n## ")[0]
    )
    rows = re.findall(r"\| ([\d.]+), ([\d.]+) \|\n", section.split("| Time |")[1 + part] + "\n")
    return [(float(km), float(hectares)) for km, hectares in rows]


@needs_shared
@pytest.mark.parametrize(
    ("name", "hints", "part", "last_minute"),
    [
        ("farsite-panther", {"crs": "local"}, 0, 4800),
        ("farsite-barcelona", {"crs": "EPSG:32631"}, 0, 1260),
        ("wise-kml", {}, 0, 1440),
        ("effis-sao-joaninho", {}, 0, 5760),
        ("propagator-run", {"where": "threshold=0.5"}, 0, 360),
        ("propagator-run", {"where": "threshold=0.75"}, 1, 360),
        ("propagator-run", {"where": "threshold=0.9"}, 2, 360),
        ("elmfire-run", {"every": "1h"}, 0, 300),
    ],
)
def test_real_files_give_their_measured_figures(name, hints, part, last_minute):
    table = read_perimeters(SHARED / "perimeters" / name, **hints)
    assert table["elapsed_minutes"].max() == last_minute
    for row, expected in zip(table.itertuples(), published(name, part), strict=True):
        # Panther's figures depend on the repair from then on.
        if name != "farsite-panther" or row.elapsed_minutes < 4500:
            assert (row.total_perimeter, row.burned_area) == pytest.approx(expected, rel=0.01)


@needs_shared
def test_contours_that_shrink_are_refused_with_their_cause():
    with pytest.raises(InputError, match="shrink as level rises"):
        read_perimeters(SHARED / "perimeters/adriafire-split")
