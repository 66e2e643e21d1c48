"""Reading shapes with their attributes: GeoJSON, KML, GeoPackage and shapefiles."""

import dataclasses
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd
import pyproj
import shapely

from core.errors import InputError
from core.files.reading import damaged
from core.files.remarks import remark
from core.language import _, phrase
from core.sources.columns import Located
from core.sources.encoding import chosen_encoding
from core.sources.kml import placemarks
from core.sources.numbers import decimal_mark
from core.sources.ogr import read_layer
from core.sources.table import MAX_COLUMNS, Table, as_text, chosen_table


def read_geojson(name: str, text: str) -> tuple[Located, pyproj.CRS | None]:
    """The CRS is None unless the file names one, as those from before RFC 7946 may."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise damaged(name, error) from error
    try:
        features = document["features"] if document["type"] == "FeatureCollection" else [document]
        outlines = [item["geometry"] if item["type"] == "Feature" else item for item in features]
        with np.errstate(invalid="ignore"):
            shapes = [shapely.force_2d(shapely.geometry.shape(item)) if item else None for item in outlines]
        attributes = [dict(item.get("properties") or {}) for item in features]
        stated = (document.get("crs") or {}).get("properties", {}).get("name")
        crs = pyproj.CRS.from_user_input(stated) if stated else None
    except pyproj.exceptions.CRSError:
        raise InputError(
            _("{name} states a CRS that is unknown: {stated}.", name=name, stated=str(stated))
        ) from None
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        OverflowError,
        RecursionError,
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError(
            _("{name} is JSON, but not sound GeoJSON ({cause}).", name=name, cause=repr(error))
        ) from error
    return _of_features(name, attributes, shapes), crs


def read_kml(name: str, root: Element) -> tuple[Located, pyproj.CRS]:
    marks = placemarks(name, root)
    return _of_features(name, [mark[0] for mark in marks], [mark[1] for mark in marks]), pyproj.CRS(4326)


def read_shapefile(path: Path, encoding: str | None = None) -> tuple[Located, pyproj.CRS | None]:
    """Without a .cpg file, its text is read byte for byte, and the code page is told as for any text."""
    beside = {file.suffix.lower(): file for file in path.parent.iterdir() if file.stem == path.stem}
    if path.suffix.lower() != ".shp" or ".shx" not in beside:
        raise InputError(
            _(
                "{name} is one part of a shapefile. Choose a zip of all its parts, such as .shx and .dbf.",
                name=path.name,
            )
        )
    if ".dbf" not in beside:
        remark(
            phrase(
                "{name} has no .dbf file beside it, so its shapes have no names or values.", name=path.name
            )
        )
    if ".cpg" in beside and not encoding:
        return _read_layer(path, None)
    rows, crs = _read_layer(path, None, "ISO-8859-1")
    cells = rows.table.cells
    text = "\n".join([*cells.columns, *(cell for cell in cells.to_numpy().flat if not cell.isascii())])
    page = chosen_encoding(path.name, [text.encode("latin-1", "replace")], encoding)

    def recoded(cell: str) -> str:
        return cell.encode("latin-1", "replace").decode(page, "replace")

    return rows._replace(
        table=dataclasses.replace(rows.table, cells=cells.map(recoded).rename(columns=recoded))
    ), crs


def read_geopackage(path: Path, layer: str | None) -> tuple[Located, pyproj.CRS | None]:
    return _read_layer(path, layer)


def _read_layer(
    path: Path, layer: str | None, encoding: str | None = None
) -> tuple[Located, pyproj.CRS | None]:
    columns, outlines, stated = read_layer(
        path, lambda titles: chosen_table(path.name, titles, layer), encoding
    )
    crs = pyproj.CRS.from_user_input(stated) if stated else None
    is_known = crs is not None and not (crs.is_engineering or crs.name.startswith("Undefined"))
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(np.array(outlines, object), on_invalid="ignore")
    return _located(path.name, columns, shapes), crs if is_known else None


def _of_features(name: str, attributes: list[dict[str, Any]], shapes: list[Any]) -> Located:
    keys = list(dict.fromkeys(key for item in attributes for key in item))[:MAX_COLUMNS]
    columns = {key: [item.get(key) for item in attributes] for key in keys}
    return _located(name, columns, np.array([*shapes, None], object)[:-1])


def _located(name: str, columns: Mapping[str, list[Any]], shapes: Any) -> Located:  # noqa: ANN401
    shapes[~(np.abs(shapely.bounds(shapes)) < 1e12).all(axis=1)] = None
    if shapely.is_missing(shapes).all():
        raise InputError(_("{name} holds no shapes.", name=name))
    texts = {title: [as_text(value) for value in values] for title, values in columns.items()}
    mark = decimal_mark((cell for cells in texts.values() for cell in cells[:500]), ".")
    cells = pd.DataFrame(texts, index=range(1, len(shapes) + 1), dtype=str)
    if (shapely.get_type_id(shapes) <= shapely.GeometryType.POINT).all():
        x, y = shapely.bounds(shapes).T[:2]
        shapes = x + 1j * y
    return Located(Table(name, cells, mark=mark), shapes)
