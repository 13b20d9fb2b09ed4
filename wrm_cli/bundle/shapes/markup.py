"""GeoJSON and KML. They are parsed here because GDAL would follow the links in them."""

import json
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.shapes.feature import DEGREES, LAYER, Feature, as_texts

_GEOMETRIES = re.compile(r"(Multi)?(Point|LineString|Polygon)|GeometryCollection")
_OWN_MEMBERS = ("type", "name", "id")


def geojson(file: File, findings: Findings) -> Iterator[Feature]:
    """A .json file of anything else gives none: simulators put their notes beside the shapes."""
    try:
        document = json.loads(file.text(findings))
    except json.JSONDecodeError as error:
        raise Place(file.place.file, error.lineno).refusal("bad_markup", language="JSON") from error
    kind = str(document.get("type")) if isinstance(document, dict) else ""
    if kind == "FeatureCollection":
        members, shared = document["features"], _shared_fields(document)
    elif kind == "Feature" or _GEOMETRIES.fullmatch(kind):
        members, shared = [document if kind == "Feature" else {"geometry": document}], {}
    elif file.path.suffix.lower() == ".json":
        return
    else:
        raise file.place.refusal("shapes_damaged", suffix=".geojson")
    crs = _named_crs(document["crs"]) if document.get("crs") else DEGREES
    for number, member in enumerate(members, 1):
        try:
            geometry = shape(member["geometry"]) if member.get("geometry") else None
        except (ValueError, TypeError, LookupError, ShapelyError) as error:
            raise file.place.refusal("bad_geometry", number=number) from error
        if geometry is not None:
            fields = shared | as_texts(member.get("properties") or {})
            yield Feature(geometry, fields, crs, file.place)


def _shared_fields(collection: dict[str, Any]) -> dict[str, str]:
    fields = {name: value for name, value in collection.items() if name not in _OWN_MEMBERS}
    for name in ("metadata", "properties"):
        fields |= collection[name] if isinstance(collection.get(name), dict) else {}
    return as_texts(fields)


def _named_crs(crs: Any) -> str | None:
    """None for one that is only linked to."""
    stated = crs.get("properties", {}) if isinstance(crs, dict) else {"name": crs}
    return f"EPSG:{stated['code']}" if "code" in stated else str(stated.get("name", "")) or None


class _Builder(TreeBuilder):
    """Drops namespaces, and stops at a DOCTYPE, where entities would be declared."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self._place = place

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        return super().start(tag.rpartition("}")[2], attrs)

    def end(self, tag: str, /) -> Element:
        return super().end(tag.rpartition("}")[2])

    def doctype(self, *_: object) -> None:
        raise self._place.refusal("kml_with_doctype")


def kml(file: File, findings: Findings) -> Iterator[Feature]:
    text = file.text(findings).lstrip()
    if "<!ENTITY" in text:  # The parser would finish its piece of text before it stopped.
        raise file.place.refusal("kml_with_doctype")
    parser = XMLParser(target=_Builder(file.place))
    try:
        parser.feed(text)
        root = parser.close()
    except ParseError as error:
        place = Place(file.place.file, error.position[0])
        raise place.refusal("bad_markup", language="XML") from error
    if links := len(root.findall(".//NetworkLink")):
        findings.warn(file.place, "links_not_followed", count=links)
    yield from _placemarks(root, {}, file.place)


def _placemarks(element: Element, above: dict[str, str], place: Place) -> Iterator[Feature]:
    """Each has the time and the data of the folders around it, unless it has its own."""
    times = (
        element.findtext(path) for path in ("TimeStamp/when", "TimeSpan/begin", "TimeSpan/end")
    )
    own: dict[str | None, str | None] = {
        "when": next(filter(None, times), None),
        "name" if element.tag == "Placemark" else LAYER: element.findtext("name"),
    }
    own |= {d.get("name"): d.findtext("value") for d in element.iterfind("ExtendedData/Data")}
    own |= {d.get("name"): d.text for d in element.iterfind("ExtendedData/*/SimpleData")}
    fields = above | as_texts(own)
    if element.tag == "Placemark":
        yield Feature(shapely.GeometryCollection([*_parts(element)]), fields, DEGREES, place)
    for child in element:
        if child.tag in ("Document", "Folder", "Placemark"):
            yield from _placemarks(child, fields, place)


def _parts(element: Element) -> Iterator[shapely.Geometry]:
    for child in element:
        if child.tag == "MultiGeometry":
            yield from _parts(child)
        elif child.tag == "Polygon":
            sides = ("outerBoundaryIs", "innerBoundaryIs")
            rings = [_points(ring) for side in sides for ring in child.iterfind(f"{side}/*")]
            if rings and len(rings[0]) > 2:
                yield shapely.Polygon(rings[0], [ring for ring in rings[1:] if len(ring) > 2])
        elif child.tag in ("LineString", "LinearRing") and len(points := _points(child)) > 1:
            yield shapely.LineString(points)


def _points(element: Element) -> list[tuple[float, float]]:
    text = ",".join(map(str.strip, element.findtext("coordinates", "").split(",")))
    return [(float(x), float(y)) for x, y, *_ in (point.split(",") for point in text.split())]
