"""Where the time of a shape comes from."""

import pytest

from tests.maps import circle, geojson, kml, save, zipped

SHAPES = [circle(100), circle(200), circle(300)]


def with_fields(**columns):
    rows = [{name: values[n] for name, values in columns.items()} for n in range(3)]
    return {"a.geojson": geojson(zip(SHAPES, rows, strict=True))}


def minutes(found):
    return [stage.minutes for stage in found.stages]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Elapsed_Mi": [60.0, 120.0, 240.0]}, [60, 120, 240]),
        ({"hours": [0.5, 1, 2]}, [30, 60, 120]),
        ({"time_s": [0, 1800, 5400]}, [0, 30, 90]),
        ({"label": ["30 min", "1h", "1h30"]}, [30, 60, 90]),
        ({"time": ["23:30", "00:00", "01:00"]}, [0, 30, 90]),
        (
            {"when": ["2026-08-14T13:00Z", "2026-08-14T15:30+02:00", "2026-08-14T14:30Z"]},
            [0, 30, 90],
        ),
        ({"fecha": ["01/08/2026 23:00", "02/08/2026 00:00", "02/08/2026 02:00"]}, [0, 60, 180]),
        ({"fecha": ["12/08/2026 23:00", "13/08/2026 00:00", "13/08/2026 02:00"]}, [0, 60, 180]),
        ({"fecha": ["01/08/2026 1:00", "02/08/2026 1:00", "02/08/2026 2:00"]}, [0, 1440, 1500]),
        ({"DATE": ["2026/08/14"] * 2 + ["2026/08/15"], "TIME": [900, 1300, 900]}, [0, 240, 1440]),
        ({"Month": [8] * 3, "Day": [1, 2, 2], "Hour": [2300, 0, 130]}, [0, 60, 150]),
        ({"PolygonDateTime": [1786712400000, 1786714200000, 1786717800000]}, [0, 30, 90]),
        ({"time": [1, 2, 4], "date": [f"2026-08-14T1{h}:00Z" for h in (1, 2, 4)]}, [60, 120, 240]),
        (
            {"FireDate": ["2026-08-01"] * 3, "day": [f"2026-08-0{d}" for d in (2, 3, 5)]},
            [0, 1440, 4320],
        ),
    ],
    ids=str,
)
def test_a_field_gives_it(read, columns, expected):
    assert minutes(read(with_fields(**columns))) == expected


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["p_20260814_1500", "p_20260814_1530", "p_2026-08-14T16-30"], [0, 30, 90]),
        (["Per1_02092013", "Per2_03092013", "Per3_06092013"], [0, 1440, 5760]),
        (["run2_30min", "run2_90min", "run2_120min"], [30, 90, 120]),
    ],
)
def test_the_names_of_files_give_it(read, names, expected):
    files = {
        f"{n}.kmz": zipped({"doc.kml": kml([(s, {})])}) for n, s in zip(names, SHAPES, strict=True)
    }
    assert minutes(read(files)) == expected


def test_a_collection_a_time_span_and_a_layer_give_it(tmp_path, read):
    span = "<TimeSpan><begin>2026-08-14T16:00:00Z</begin></TimeSpan>"
    files = {
        "a.kml": kml([(SHAPES[0], {})], span),
        "b.json": geojson([(SHAPES[1], {})], when="2026-08-14T16:20:00Z"),
        "c.geojson": geojson([(SHAPES[2], {})], properties={"when": "2026-08-14T17:00:00Z"}),
        "notes.json": b"[1, 2]",
    }
    assert minutes(read(files)) == [0, 20, 60]
    save(tmp_path / "layers.gpkg", [(SHAPES[0], {"id": 1})])
    assert minutes(read(where=("layer=layers",))) == [0]


def test_each_doubt_names_the_flag_that_settles_it(read, refused):
    assert "--every 1h" in refused(with_fields(ID=[7, 8, 9])).remedy
    assert minutes(read(every="20min")) == [20, 40, 60]
    assert minutes(read(time_field="id (h)")) == [420, 480, 540]
    assert minutes(read(time_field="none")) == [0]
    assert refused(every="soon").code == "not_a_step"
    assert '--time-field "time (min)"' in refused(with_fields(time=[3600, 7200, 9000])).remedy
    assert minutes(read(time_field="time (s)")) == [60, 120, 150]
    days = {
        "mapped": [f"2026-08-0{d}" for d in (1, 2, 3)],
        "edited": ["2026-08-01"] * 2 + ["2026-08-09"],
    }
    assert '--time-field "mapped"' in refused(with_fields(**days)).remedy
    assert minutes(read(time_field="mapped")) == [0, 1440, 2880]
    assert minutes(read(every="1h")) == [60, 120, 180]
    assert refused(with_fields(minutes=[10, None, 30])).code == "shapes_without_time"
    assert minutes(read(every="1h")) == [60, 120, 180]
    assert (
        refused(with_fields(date=["01/02/2026", "03/04/2026", "05/06/2026"])).code
        == "dates_in_doubt"
    )
    assert minutes(read(every="1h")) == [60, 120, 180]


def test_numbered_files_go_in_the_order_of_their_numbers(read, refused):
    files = {f"iso_{n}.json": geojson([(s, {})]) for n, s in zip((9, 10, 100), SHAPES, strict=True)}
    assert refused(files).code == "shapes_have_no_time"
    assert minutes(read(every="1h")) == [60, 120, 180]
    assert minutes(read(time_field="file (min)")) == [9, 10, 100]
