"""The features in some files, folders and archives, within the limits on size.

An archive is unpacked in memory, so neither its paths nor its links ever meet the disk.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence

import shapely

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import SHAPE_SUFFIXES, SIDE_SUFFIXES, File
from wrm_cli.bundle.shapes import binary, markup
from wrm_cli.bundle.shapes.feature import FILE, Feature
from wrm_cli.domain.errors import InputError

_ARCHIVES = (".zip", ".kmz")
_DEEPEST = 2
"""A zip may hold KMZ files."""


def features_in(files: Sequence[File], findings: Findings) -> list[Feature]:
    """In the order of the files' names, with 2 before 10."""
    unpacked = sorted(_Unpacker().flat(files), key=_natural)
    sides = {str(f.path).lower(): f for f in unpacked if f.path.suffix.lower() in SIDE_SUFFIXES}
    features: list[Feature] = []
    vertices = 0
    for file in unpacked:
        for feature in _read(file, sides, findings):
            vertices += shapely.get_num_coordinates(feature.geometry)
            if vertices > limits.VERTICES:
                raise file.place.refusal("too_many_vertices", limit=limits.VERTICES)
            if len(features) >= limits.SHAPES:
                raise file.place.refusal("too_many_shapes", limit=limits.SHAPES)
            features.append(feature._replace(fields={FILE: _name(file)} | feature.fields))
    return features


def _read(file: File, sides: dict[str, File], findings: Findings) -> Iterator[Feature]:
    suffix = file.path.suffix.lower()
    try:
        if suffix == ".shp":
            own = {s: sides.get(str(file.path.with_suffix(s)).lower()) for s in SIDE_SUFFIXES}
            yield from binary.shapefile(file, {s: side for s, side in own.items() if side})
        elif suffix == ".gpkg":
            yield from binary.geopackage(file, findings)
        elif suffix == ".kml":
            yield from markup.kml(file, findings)
        elif suffix in (".geojson", ".json"):
            yield from markup.geojson(file, findings)
    except InputError:
        raise
    except Exception as error:  # Each parser, GEOS and GDAL raise their own.
        raise file.place.refusal("shapes_damaged", suffix=suffix) from error


class _Unpacker:
    """Counts the files and the bytes of all archives together."""

    def __init__(self) -> None:
        self._files = self._bytes = 0

    def flat(self, files: Iterable[File], depth: int = 0) -> Iterator[File]:
        for file in files:
            if not depth:
                self._count(file.place, len(file.read()))
            if file.path.suffix.lower() not in _ARCHIVES:
                yield file
            elif depth == _DEEPEST:
                raise file.place.refusal("archive_too_deep")
            else:
                yield from self.flat(self._members(file), depth + 1)

    def _members(self, archive: File) -> list[File]:
        members = []
        try:
            with zipfile.ZipFile(io.BytesIO(archive.read())) as zipped:
                for entry in zipped.infolist():
                    parts = [p for p in re.split(r"[/\\:]", entry.filename) if p.strip(".")]
                    path = archive.path.joinpath(*parts)
                    wanted = path.suffix.lower() in SHAPE_SUFFIXES + SIDE_SUFFIXES
                    if not (parts and wanted) or entry.is_dir() or path.name.startswith("."):
                        continue
                    # Only these two are inflated a piece at a time, whatever size is stated.
                    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise archive.place.refusal("archive_unreadable")
                    self._count(archive.place, entry.file_size)
                    with zipped.open(entry) as member:
                        members.append(File(path, member.read(entry.file_size + 1)))
        except InputError:
            raise
        except Exception as error:  # zipfile and zlib raise a dozen kinds.
            raise archive.place.refusal("archive_unreadable") from error
        return members

    def _count(self, place: Place, size: int) -> None:
        self._files, self._bytes = self._files + 1, self._bytes + size
        if self._files > limits.SHAPE_FILES or self._bytes > limits.SHAPE_BYTES:
            megabytes = limits.SHAPE_BYTES >> 20
            raise place.refusal("shapes_too_large", megabytes=megabytes, limit=limits.SHAPE_FILES)


def _name(file: File) -> str:
    """Every KMZ calls its content doc.kml."""
    archive = (folder for folder in file.path.parents if folder.suffix.lower() == ".kmz")
    return next(archive, file.path).name if file.path.name.lower() == "doc.kml" else file.path.name


def _natural(file: File) -> list[str | int]:
    pieces = re.split(r"([0-9]{1,18})", file.path.as_posix().lower())
    return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]
