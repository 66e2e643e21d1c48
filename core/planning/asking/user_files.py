"""Parts of a request that come from files: places to avoid, and tracks."""

from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np
import shapely
from numpy.typing import NDArray

from core.errors import InputError
from core.files.archives import unpacked, working_folder
from core.files.decoding import decoded
from core.files.reading import check_size, head_of
from core.files.remarks import listed, remark
from core.files.xml_text import xml_root
from core.language import _, phrase
from core.planning.asking.avoid import Avoid
from core.planning.asking.recordings import Fix, fit_fixes, is_fit, joined
from core.planning.asking.stop_columns import one_line, stop_columns
from core.region.model import Region
from core.region.plane import split_at_antimeridian
from core.region.positions import Position, Track
from core.sources.kml import placemarks

if TYPE_CHECKING:
    import pyproj

    from core.sources.table import Table

LONGEST_NAME = 80
MAX_AVOID_BYTES = 20_000_000
MAX_TRACK_BYTES = 100_000_000
MAX_FIT_BYTES = 20_000_000  # several days at one fix a second
MAX_SHAPES = 5000


def read_avoid(path: Path, region: Region) -> tuple[Avoid, ...]:
    """Polygons are areas. Lines and points are the streets that they lie on."""
    from core.sources.opening import read_places  # slow to import

    expected = phrase("Choose a GeoJSON, KML, KMZ or GeoPackage file, or a zipped shapefile.")
    pieces = read_places(path, expected, MAX_AVOID_BYTES)
    shapes = np.concatenate([in_degrees(path, rows.shapes, crs) for rows, crs in pieces])
    if lacking := int(shapely.is_missing(shapes).sum()):
        remark(phrase("Entries of {file} that have no shape: {number}.", file=path.name, number=lacking))
    names = np.array([name for rows, _crs in pieces for name in _names(rows.table)], object)
    for _depth in range(2):
        shapes, whole = shapely.get_parts(shapes, return_index=True)
        names = names[whole]
    shapes, names = (each[~shapely.is_empty(shapes)] for each in (shapes, names))
    if len(shapes) > MAX_SHAPES:
        raise InputError(
            _(
                "{file} holds {count} shapes, and the limit is {limit}.",
                file=path.name,
                count=len(shapes),
                limit=MAX_SHAPES,
            )
        )
    frame = shapely.MultiPolygon([shapely.box(*part) for part in split_at_antimeridian(region.lon_lat_box)])
    if not shapely.intersects(frame, shapes).any():
        is_swapped = shapely.intersects(shapely.transform(frame, lambda xy: xy[:, ::-1]), shapes).any()
        cause = (
            _("Its axes look swapped: GeoJSON has the longitude first.")
            if is_swapped
            else _("Check the file and the map.")
        )
        raise InputError(
            _("Nothing in {file} lies in {region}. {cause}", file=path.name, region=region.name, cause=cause)
        )
    is_inside = shapely.intersects(frame, shapes)
    if outside := names[~is_inside].tolist():
        which = listed(outside) if all(outside) else len(outside)
        remark(
            phrase("Shapes of {file} that lie outside the region: {number}.", file=path.name, number=which)
        )
    return tuple(map(_avoid, shapes[is_inside], names[is_inside]))


def _names(table: "Table") -> list[str]:
    column = stop_columns(table.columns, {}).names.get("name")
    cells = table.cells[column].fillna("") if column else [""] * len(table.cells)
    return [one_line(str(cell))[:LONGEST_NAME] for cell in cells]


def in_degrees(path: Path, shapes: NDArray[np.object_], crs: "pyproj.CRS | None") -> NDArray[np.object_]:
    import pyproj  # slow to import

    if crs:
        try:
            to_degrees = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise InputError(
                _("{name} states a CRS that is unknown: {stated}.", name=path.name, stated=crs.name)
            ) from None
        shapes = shapely.transform(shapes, lambda xy: np.column_stack(to_degrees.transform(*xy.T.tolist())))
    if not (np.abs(shapely.get_coordinates(shapes)) <= 180).all():
        raise InputError(
            _("{file} is not in degrees, and names no CRS. Save it as WGS 84 (EPSG:4326).", file=path.name)
        )
    return shapes


def _avoid(shape: shapely.Geometry, name: str) -> Avoid:
    is_area = isinstance(shape, shapely.Polygon)
    lines = shapely.get_rings(shape) if is_area else [shape]
    return Avoid(
        parts=tuple(tuple((y, x) for x, y in shapely.get_coordinates(line).tolist()) for line in lines),
        is_area=is_area,
        name=name,
    )


def gpx_position(path: Path, point: ElementTree.Element) -> Position:
    return _position(path, point.get("lat", ""), point.get("lon", ""))


def _position(path: Path, lat_text: str, lon_text: str) -> Position:
    try:
        lat, lon = (float(text.replace(",", ".")) for text in (lat_text, lon_text))
    except ValueError:
        lat = lon = np.nan
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(
            _(
                "{file} has a point without a sound latitude and longitude: '{lat}', '{lon}'.",
                file=path.name,
                lat=lat_text[:30],
                lon=lon_text[:30],
            )
        )
    return lat, lon


def read_track(path: Path) -> Track:
    """Reads a GPX, TCX, FIT or KML file, packed or not, as one line: all its tracks, or else its routes."""
    expected = _("Export the run from your watch or app as GPX, TCX or FIT.")
    with working_folder(path.name) as folder:
        file, *others = unpacked(path, folder, expected, MAX_TRACK_BYTES)
        if others:
            raise InputError(
                _(
                    "{name} holds {count} files. Unpack it, and choose one of them.",
                    name=path.name,
                    count=1 + len(others),
                )
            )
        check_size(file, MAX_FIT_BYTES if is_fit(head_of(file, expected)) else MAX_TRACK_BYTES, expected)
        content = file.read_bytes()
    if is_fit(content):
        track = joined(path, [fit_fixes(path, content)])
    elif (root := xml_root(path.name, decoded(content), "gpx|TrainingCenterDatabase|kml")) is None:
        raise InputError(_("{file} is not a GPX, TCX or FIT file. {remedy}", file=path.name, remedy=expected))
    else:
        track = (
            joined(path, _gpx_lines(path, root, "trk", "trkpt"))
            or joined(path, _gpx_lines(path, root, "rte", "rtept"))
            or joined(path, _tcx_lines(path, root))
            or joined(path, _kml_lines(path, root))
        )
    if not track:
        raise InputError(_("{file} holds no track or route.", file=path.name))
    return track


def _gpx_lines(path: Path, root: ElementTree.Element, line: str, point: str) -> list[list[Fix]]:
    return [
        [
            Fix(gpx_position(path, each), _seconds(each.findtext("{*}time")))
            for each in element.iterfind(f".//{{*}}{point}")
        ]
        for element in root.iterfind(f"{{*}}{line}")
    ]


def _tcx_lines(path: Path, root: ElementTree.Element) -> list[list[Fix]]:
    """A point without a position holds only a pulse or a time."""

    def fix(point: ElementTree.Element) -> Fix:
        lat, lon = (
            point.findtext(f"{{*}}Position/{{*}}{axis}Degrees", "") for axis in ("Latitude", "Longitude")
        )
        return Fix(_position(path, lat, lon), _seconds(point.findtext("{*}Time")))

    return [
        [fix(each) for each in element.iterfind(".//{*}Trackpoint") if each.find("{*}Position/*") is not None]
        for kind in ("Activity", "Course")
        for element in root.iterfind(f".//{{*}}{kind}")
    ]


def _kml_lines(path: Path, root: ElementTree.Element) -> list[list[Fix]]:
    shapes = shapely.get_parts(np.array([None, *(shape for _names, shape in placemarks(path.name, root))]))
    return [
        [Fix(_position(path, str(lat), str(lon))) for lon, lat in line.coords]
        for line in shapes
        if isinstance(line, shapely.LineString)
    ]


def _seconds(text: str | None) -> float | None:
    try:
        moment = datetime.fromisoformat((text or "").strip())
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        return None
