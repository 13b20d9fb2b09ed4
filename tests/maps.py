"""Small invented fires, saved in each GIS format. Without the extra, their tests skip."""

import io
import json
import math
import zipfile

import numpy as np
import pytest

shapely = pytest.importorskip("shapely")
pyproj = pytest.importorskip("pyproj")
raw = pytest.importorskip("pyogrio.raw")

EARTH = pyproj.Geod(ellps="WGS84")
CENTRE = (-7.86, 42.34)
DRIVERS = {".shp": "ESRI Shapefile", ".gpkg": "GPKG", ".geojson": "GeoJSON", ".json": "GeoJSON"}


def circle(metres, east=0, centre=CENTRE):
    """It has 2 pi r of perimeter and pi r squared of area, to within 0.06%."""
    x, y, _ = EARTH.fwd(*centre, 90, east)
    return shapely.Polygon([EARTH.fwd(x, y, angle, metres)[:2] for angle in range(0, 360, 3)])


def figures(*radii):
    """The km and hectares of so many circles together."""
    sizes = sum(2e-3 * math.pi * r for r in radii), sum(1e-4 * math.pi * r * r for r in radii)
    return pytest.approx(sizes, rel=1e-3)


def growing(*radii, step=30):
    return [(circle(r), {"minutes": step * n}) for n, r in enumerate(radii)]


def geojson(shapes, **members):
    features = [
        {"type": "Feature", "properties": fields, "geometry": shape.__geo_interface__}
        for shape, fields in shapes
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": features}).encode()


def kml(shapes, more=""):
    def ring(points):
        text = " ".join(f"{x},{y},0" for x, y in points.coords)
        return f"<LinearRing><coordinates>{text}</coordinates></LinearRing>"

    def polygon(part):
        holes = "".join(f"<innerBoundaryIs>{ring(r)}</innerBoundaryIs>" for r in part.interiors)
        return f"<Polygon><outerBoundaryIs>{ring(part.exterior)}</outerBoundaryIs>{holes}</Polygon>"

    def placemark(shape, fields):
        data = "".join(f'<Data name="{n}"><value>{v}</value></Data>' for n, v in fields.items())
        parts = "".join(map(polygon, shapely.get_parts(shape)))
        return f"<Placemark><ExtendedData>{data}</ExtendedData><MultiGeometry>{parts}</MultiGeometry></Placemark>"  # noqa: E501

    marks = "".join(placemark(*shape) for shape in shapes)
    space = "http://www.opengis.net/kml/2.2"
    return f'<kml xmlns="{space}"><Document>{more}{marks}</Document></kml>'.encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def save(path, shapes, crs="EPSG:4326"):
    """`shapes` are in degrees, each with its fields."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix in (".kml", ".kmz"):
        path.write_bytes(kml(shapes) if path.suffix == ".kml" else zipped({"doc.kml": kml(shapes)}))
    elif path.suffix == ".zip":
        folder = save(path.with_suffix("") / "a.shp", shapes, crs).parent
        path.write_bytes(zipped({f"out/{f.name}": f.read_bytes() for f in folder.iterdir()}))
    else:
        move = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
        moved = [shapely.transform(shape, move, interleaved=False) for shape, _ in shapes]
        names = list(shapes[0][1])
        columns = [np.array([fields[name] for _, fields in shapes]) for name in names]
        columns = [
            column.astype(object) if column.dtype.kind == "U" else column for column in columns
        ]
        options = {"driver": DRIVERS[path.suffix], "geometry_type": "Unknown", "crs": crs}
        raw.write(path, shapely.to_wkb(moved), columns, names, **options)
    return path
