"""Shapefiles and GeoPackages, read by GDAL.

GDAL picks its driver by a file's content, and some drivers open whatever a file names. So it gets
only a checked copy under a name of wrm's, alone in a folder, and with no coordinate system.
"""

import sqlite3
import struct
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely
from pyogrio import raw

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.shapes.feature import LAYER, Feature, as_texts

_SHAPEFILE_MARK = b"\0\0\x27\x0a"
_HEADER_BYTES = 100
_CORE_TABLES = ("gpkg_contents", "gpkg_geometry_columns", "gpkg_spatial_ref_sys")
_PLAIN = "(sql IS NULL OR sql LIKE 'CREATE TABLE %')"
"""Not a view, a trigger or a virtual table. An index with no SQL is part of its table."""


def shapefile(file: File, sides: Mapping[str, File]) -> Iterator[Feature]:
    """`sides` are the files beside it, by suffix."""
    content = file.read()
    if not content.startswith(_SHAPEFILE_MARK):
        raise file.place.refusal("shapes_damaged", suffix=".shp")
    if ".shx" not in sides:
        raise file.place.refusal("shapefile_incomplete", name=file.path.with_suffix(".shx").name)
    # An index could name one large shape a million times.
    records = struct.iter_unpack(">II", sides[".shx"].read()[_HEADER_BYTES:])
    if 2 * sum(words for _, words in records) > len(content):
        raise file.place.refusal("shapes_damaged", suffix=".shp")
    crs = sides[".prj"].read().decode("utf-8-sig", "replace") if ".prj" in sides else None
    with TemporaryDirectory() as folder:
        for suffix, part in {".shp": file, **sides}.items():
            if suffix in (".shp", ".shx", ".dbf", ".cpg"):
                Path(folder, f"shapes{suffix}").write_bytes(part.read())
        return iter(_layer(Path(folder, "shapes.shp"), None, crs, file.place))


def geopackage(file: File, findings: Findings) -> Iterator[Feature]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "shapes.gpkg")
        path.write_bytes(file.read())
        for layer, crs in _stripped(path, file.place, findings).items():
            yield from _layer(path, layer, crs, file.place)


def _stripped(path: Path, place: Place, findings: Findings) -> dict[str, str | None]:
    """Leave only plain tables of features. Returns their coordinate systems, by name."""
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute(f"DELETE FROM sqlite_master WHERE NOT {_PLAIN}")
    with closing(sqlite3.connect(path)) as database, database:
        computed = "SELECT 1 FROM pragma_table_xinfo(m.name) WHERE hidden"
        query = f"SELECT name FROM sqlite_master m WHERE type = 'table' AND NOT EXISTS ({computed})"
        plain = {name.lower() for (name,) in database.execute(query)}
        if not plain.issuperset(_CORE_TABLES):
            raise place.refusal("shapes_damaged", suffix=".gpkg")
        layers: dict[str, str | None] = {}
        for name, authority, code, definition in database.execute(
            "SELECT table_name, organization, organization_coordsys_id, definition"
            " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT ?",
            [limits.SHAPE_FILES + 1],
        ).fetchall():
            if name.lower() in plain:
                layers[name] = f"EPSG:{code}" if str(authority).upper() == "EPSG" else definition
            else:
                findings.warn(place, "layer_not_read", name=name)
        if len(layers) > limits.SHAPE_FILES:
            raise place.refusal("too_many_shapes", limit=limits.SHAPE_FILES)
        database.execute("DELETE FROM gpkg_spatial_ref_sys")
        database.execute("PRAGMA writable_schema = ON")
        kept = [*_CORE_TABLES, *layers]
        marks = ",".join("?" * len(kept))
        database.execute(
            f"DELETE FROM sqlite_master WHERE tbl_name COLLATE NOCASE NOT IN ({marks})", kept
        )
    return layers


def _layer(path: Path, layer: str | None, crs: str | None, place: Place) -> list[Feature]:
    with warnings.catch_warnings(action="ignore"):
        about, _, geometries, columns = raw.read(
            path, layer, force_2d=True, max_features=limits.SHAPES + 1, datetime_as_string=True
        )
    features = []
    for geometry, *values in zip(geometries, *(c.tolist() for c in columns), strict=True):
        if geometry is not None:
            fields = as_texts({LAYER: layer} | dict(zip(about["fields"], values, strict=True)))
            features.append(Feature(shapely.from_wkb(geometry, "fix"), fields, crs, place))
    return features
