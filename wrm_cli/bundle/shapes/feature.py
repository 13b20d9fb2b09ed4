"""One shape with its fields, as any format gives it, and choosing among them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from shapely import Geometry

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import Names, loose, tidy

FILE, LAYER = "file", "layer"
"""Fields that wrm adds: the names of the file, and of a GeoPackage's layer or a KML folder."""
DEGREES = "OGC:CRS84"


class Feature(NamedTuple):
    geometry: Geometry
    fields: dict[str, str]
    """Without the blank ones."""
    crs: str | None
    """As its file states it."""
    place: Place


def as_texts(values: Mapping[Any, object]) -> dict[str, str]:
    plain = {str(name): v for name, v in values.items() if not isinstance(v, dict | list | bytes)}
    texts = {n: number_text(v) if isinstance(v, float) else str(v) for n, v in plain.items()}
    blanks = ("", "None", "nan", "NaT")
    return {name: tidy(text[:200]) for name, text in texts.items() if text.strip() not in blanks}


def field_names(features: Iterable[Feature]) -> Names:
    return Names(name for feature in features for name in feature.fields)


def values_of(features: Iterable[Feature], name: str) -> list[str]:
    return list(dict.fromkeys(f.fields[name] for f in features if name in f.fields))


def chosen(features: Sequence[Feature], where: Iterable[str], place: Place) -> list[Feature]:
    """Those that have, for each field that is named, one of the values that are given for it."""
    names, wanted = field_names(features), dict[str, set[object]]()
    for text in where:
        typed, equals, value = map(tidy, text.partition("="))
        if not (typed and equals):
            raise place.refusal("not_field_and_value", text=text)
        if (name := names.find(typed)) is None:
            raise place.refusal("no_such_field", text=typed, names=list(names))
        values = values_of(features, name)
        if _meaning(value) not in map(_meaning, values):
            raise place.refusal("no_such_value", name=name, text=value, values=values)
        wanted.setdefault(name, set()).add(_meaning(value))
    return [
        feature
        for feature in features
        if all(_meaning(feature.fields.get(name, "")) in wanted[name] for name in wanted)
    ]


def _meaning(text: str) -> object:
    """0,50 is 0.5, as is a field of single precision that comes near it."""
    try:
        return int(text) if text.isdigit() else float(f"{float(text.replace(',', '.')):.7g}")
    except ValueError:
        return loose(text)
