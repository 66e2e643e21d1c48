"""Reading the layers of a shapefile or a GeoPackage with OGR, the vector half of GDAL.

rasterio brings the whole of GDAL, but wraps only the raster half. pyogrio brings a second GDAL, of some
90 MB, which the bundle leaves out.
"""

import ctypes
import ctypes.util
import functools
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from ctypes import CDLL, POINTER, c_char_p, c_double, c_int, c_int64, c_void_p
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import rasterio

from core.errors import InputError
from core.files.reading import damaged
from core.language import _

LINKED_WITH_GDAL = ("rasterio._base", "pyogrio._ogr")  # the second reads what the first cannot

# No other is tried, since some would follow links in a file.
DRIVERS = (b"ESRI Shapefile", b"GPKG", b"SQLite", b"MBTiles")

# Constants of gdal.h, cpl_error.h and ogr_core.h.
OPEN_VECTOR, OPEN_VERBOSE = 0x04, 0x40
FAILURE = 3
NO_GEOMETRY = 100
LITTLE_ENDIAN = 1
INTEGER, REAL, BINARY, DATE, DATE_TIME, INTEGER_64 = 0, 2, 8, 9, 11, 12
BOOLEAN = 1

# The type of each function's result, then those of its arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "CPLErrorReset": (None,),
    "CPLGetLastErrorMsg": (c_char_p,),
    "CPLGetLastErrorType": (c_int,),
    "CPLPopErrorHandler": (None,),
    "CPLPushErrorHandler": (None, c_void_p),
    "GDALClose": (None, c_void_p),
    "GDALDatasetGetLayer": (c_void_p, c_void_p, c_int),
    "GDALDatasetGetLayerCount": (c_int, c_void_p),
    "GDALOpenEx": (c_void_p, c_char_p, c_int, POINTER(c_char_p), POINTER(c_char_p), c_void_p),
    "OGR_F_Destroy": (None, c_void_p),
    "OGR_F_GetFieldAsBinary": (c_void_p, c_void_p, c_int, POINTER(c_int)),
    "OGR_F_GetFieldAsDouble": (c_double, c_void_p, c_int),
    "OGR_F_GetFieldAsISO8601DateTime": (c_char_p, c_void_p, c_int, c_void_p),
    "OGR_F_GetFieldAsInteger64": (c_int64, c_void_p, c_int),
    "OGR_F_GetFieldAsString": (c_char_p, c_void_p, c_int),
    "OGR_F_GetGeometryRef": (c_void_p, c_void_p),
    "OGR_F_IsFieldSetAndNotNull": (c_int, c_void_p, c_int),
    "OGR_FD_GetFieldCount": (c_int, c_void_p),
    "OGR_FD_GetFieldDefn": (c_void_p, c_void_p, c_int),
    "OGR_Fld_GetNameRef": (c_char_p, c_void_p),
    "OGR_Fld_GetSubType": (c_int, c_void_p),
    "OGR_Fld_GetType": (c_int, c_void_p),
    "OGR_G_DestroyGeometry": (None, c_void_p),
    "OGR_G_ExportToWkb": (c_int, c_void_p, c_int, c_char_p),
    "OGR_G_FlattenTo2D": (None, c_void_p),
    "OGR_G_GetLinearGeometry": (c_void_p, c_void_p, c_double, c_void_p),
    "OGR_G_WkbSize": (c_int, c_void_p),
    "OGR_L_GetFIDColumn": (c_char_p, c_void_p),
    "OGR_L_GetGeomType": (c_int, c_void_p),
    "OGR_L_GetLayerDefn": (c_void_p, c_void_p),
    "OGR_L_GetName": (c_char_p, c_void_p),
    "OGR_L_GetNextFeature": (c_void_p, c_void_p),
    "OGR_L_GetSpatialRef": (c_void_p, c_void_p),
    "OGR_L_TestCapability": (c_int, c_void_p, c_char_p),
    "OSRAutoIdentifyEPSG": (c_int, c_void_p),
    "OSRExportToWkt": (c_int, c_void_p, POINTER(c_char_p)),
    "OSRGetAuthorityCode": (c_char_p, c_void_p, c_char_p),
    "OSRGetAuthorityName": (c_char_p, c_void_p, c_char_p),
    "VSIFree": (None, c_void_p),
}

FieldReader = Callable[[int, int], object]  # of a feature and the number of a field


class Field(NamedTuple):
    number: int
    read: FieldReader


class Layer(NamedTuple):
    columns: dict[str, list[Any]]
    outlines: list[bytes | None]  # as WKB in two dimensions, with curves turned into lines
    crs: str | None


class _GdalError(Exception):
    """With GDAL's last message."""

    def __init__(self, gdal: CDLL) -> None:
        super().__init__(gdal.CPLGetLastErrorMsg().decode(errors="replace"))


class _MissingFunctionError(_GdalError):
    """A view calls a function of SpatiaLite, such as ST_Buffer, which only pyogrio's GDAL has."""


def read_layer(path: Path, choose: Callable[[list[str]], str], encoding: str | None = None) -> Layer:
    """Read the layer that `choose` picks from the titles of those with shapes.

    `encoding` overrides the code page that a shapefile states.
    """
    problem = _(
        "Loopwright needs GDAL 3.7 or later to read {name}, and found none. Export it as GeoJSON.",
        name=path.name,
    )
    for gdal in filter(None, map(_gdal, LINKED_WITH_GDAL)):
        try:
            return _read_file(gdal, path, choose, encoding)
        except _MissingFunctionError:
            problem = _(
                "The layer in {name} is a view that needs functions which Loopwright lacks. "
                "Export it to a new GeoPackage.",
                name=path.name,
            )
        except (_GdalError, UnicodeError) as error:
            raise damaged(path.name, error) from error
    raise InputError(problem)


@functools.cache
def _gdal(module: str) -> CDLL | None:
    """The GDAL that a compiled module has loaded, if it can be found and has all the functions."""
    try:
        library = ctypes.PyDLL(_library_file(module))  # calls are many and short, so they keep the GIL
        for name, (result, *arguments) in SIGNATURES.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
    except (ImportError, OSError, AttributeError):
        return None
    return library


def _library_file(module: str) -> str:
    """Except on Windows, a module's symbols include those of the libraries that it links."""
    path = Path(str(import_module(module).__file__))
    if sys.platform == "win32":
        in_wheel = path.parents[1].glob(f"{path.parent.name}.libs/gdal*.dll")
        return str(next(in_wheel, None) or ctypes.util.find_library("gdal"))
    return str(path)


def _read_file(gdal: CDLL, path: Path, choose: Callable[[list[str]], str], encoding: str | None) -> Layer:
    with _opened(gdal, path, encoding) as file:
        every = [gdal.GDALDatasetGetLayer(file, at) for at in range(gdal.GDALDatasetGetLayerCount(file))]
        layers = {
            gdal.OGR_L_GetName(layer).decode(): layer
            for layer in every
            if gdal.OGR_L_GetGeomType(layer) != NO_GEOMETRY
        }
        layer = layers[choose(list(layers))]
        is_recoded = path.suffix.lower() != ".shp" or gdal.OGR_L_TestCapability(layer, b"StringsAsUTF8")
        fields = _fields(gdal, layer, "utf-8" if is_recoded else "latin-1")
        if not gdal.OGR_L_GetFIDColumn(layer):  # a view shows the row numbers of its table as a field
            for key in filter(None, map(gdal.OGR_L_GetFIDColumn, every)):
                fields.pop(key.decode(), None)
        return _read_features(gdal, layer, fields)


@contextmanager
def _opened(gdal: CDLL, path: Path, encoding: str | None) -> Iterator[int]:
    options = _strings(f"ENCODING={encoding}".encode()) if encoding else None
    # Virtual tables follow links, and bring stand-ins for SpatiaLite that misread a GeoPackage's shapes.
    with rasterio.Env(OGR_SQLITE_STATIC_VIRTUAL_OGR=False), ExitStack() as stack:
        gdal.CPLPushErrorHandler(gdal.CPLQuietErrorHandler)
        stack.callback(gdal.CPLPopErrorHandler)
        gdal.CPLErrorReset()
        name = os.fsencode(path.absolute())
        if not (file := gdal.GDALOpenEx(name, OPEN_VECTOR | OPEN_VERBOSE, _strings(*DRIVERS), options, None)):
            raise _GdalError(gdal)
        stack.callback(gdal.GDALClose, file)
        yield file


def _strings(*items: bytes) -> ctypes.Array[c_char_p]:
    return (c_char_p * (len(items) + 1))(*items, None)


def _fields(gdal: CDLL, layer: int, encoding: str) -> dict[str, Field]:
    gdal.CPLErrorReset()
    definition = gdal.OGR_L_GetLayerDefn(layer)
    if b"no such function" in gdal.CPLGetLastErrorMsg():
        raise _MissingFunctionError(gdal)
    fields = (gdal.OGR_FD_GetFieldDefn(definition, at) for at in range(gdal.OGR_FD_GetFieldCount(definition)))
    return {
        gdal.OGR_Fld_GetNameRef(field).decode(encoding): Field(at, _field_reader(gdal, field, encoding))
        for at, field in enumerate(fields)
    }


def _field_reader(gdal: CDLL, field: int, encoding: str) -> FieldReader:
    def text(feature: int, at: int) -> str:
        return str(gdal.OGR_F_GetFieldAsString(feature, at), encoding)

    def binary(feature: int, at: int) -> bytes:
        size = c_int()
        return ctypes.string_at(gdal.OGR_F_GetFieldAsBinary(feature, at, size), size.value)

    kind = gdal.OGR_Fld_GetType(field)
    if kind == INTEGER and gdal.OGR_Fld_GetSubType(field) == BOOLEAN:
        return lambda feature, at: bool(gdal.OGR_F_GetFieldAsInteger64(feature, at))
    readers: dict[int, FieldReader] = {
        INTEGER: gdal.OGR_F_GetFieldAsInteger64,
        INTEGER_64: gdal.OGR_F_GetFieldAsInteger64,
        REAL: gdal.OGR_F_GetFieldAsDouble,
        BINARY: binary,
        DATE: lambda feature, at: text(feature, at).replace("/", "-"),
        DATE_TIME: lambda feature, at: gdal.OGR_F_GetFieldAsISO8601DateTime(feature, at, None).decode(),
    }
    return readers.get(kind, text)


def _read_features(gdal: CDLL, layer: int, fields: dict[str, Field]) -> Layer:
    crs, outlines, is_set = _crs(gdal, layer), [], gdal.OGR_F_IsFieldSetAndNotNull
    columns: dict[str, list[Any]] = {title: [] for title in fields}
    gdal.CPLErrorReset()
    while feature := gdal.OGR_L_GetNextFeature(layer):
        try:
            outlines.append(_outline(gdal, feature))
            for title, (at, read) in fields.items():
                columns[title].append(read(feature, at) if is_set(feature, at) else None)
        finally:
            gdal.OGR_F_Destroy(feature)
        gdal.CPLErrorReset()  # one unsound shape is only missing
    if gdal.CPLGetLastErrorType() >= FAILURE:
        raise _GdalError(gdal)
    for values in columns.values():
        if None in values:  # as in pandas, whole numbers and flags with gaps become floats
            values[:] = [float(value) if isinstance(value, int) else value for value in values]
    return Layer(columns, outlines, crs)


def _outline(gdal: CDLL, feature: int) -> bytes | None:
    shape = gdal.OGR_F_GetGeometryRef(feature)
    if not (linear := shape and gdal.OGR_G_GetLinearGeometry(shape, 0, None)):
        return None
    gdal.OGR_G_FlattenTo2D(linear)
    wkb = ctypes.create_string_buffer(gdal.OGR_G_WkbSize(linear))
    gdal.OGR_G_ExportToWkb(linear, LITTLE_ENDIAN, wkb)
    gdal.OGR_G_DestroyGeometry(linear)
    return wkb.raw


def _crs(gdal: CDLL, layer: int) -> str | None:
    """Its EPSG code if it has one, or else its WKT."""
    gdal.CPLErrorReset()
    if not (crs := gdal.OGR_L_GetSpatialRef(layer)):
        if gdal.CPLGetLastErrorType() >= FAILURE:
            raise _GdalError(gdal)
        return None
    gdal.OSRAutoIdentifyEPSG(crs)
    if gdal.OSRGetAuthorityName(crs, None) == b"EPSG" and (code := gdal.OSRGetAuthorityCode(crs, None)):
        return f"EPSG:{code.decode()}"
    wkt = c_char_p()
    gdal.OSRExportToWkt(crs, wkt)
    text = wkt.value or b""
    gdal.VSIFree(wkt)
    return text.decode(errors="replace") or None
