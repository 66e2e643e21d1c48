"""A stand-in for the servers of open grids, on the loopback address."""

import io
import os
import pickle
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler
from unittest import mock
from urllib.parse import parse_qs, urlsplit

import numpy as np
import rasterio
from scipy.io import netcdf_file

from core.errors import LoopwrightError
from core.sources.placing import from_degrees
from core.store.settings import change_settings
from tests.servers import Server

OWS = 'xmlns:ows="http://www.opengis.net/ows/2.0"'


class GridServer(Server):
    """`files` are by path and `coverages` by name. `script` holds acts for the next requests, or None.

    An act is a status, bytes, a status with bytes, "stall", "cut", "half", "empty" or "shifted".
    """

    def __init__(self):
        super().__init__(_Handler)
        self.stalling = threading.Event()
        self.files, self.coverages, self.takes_ranges, self.sent_bytes = {}, {}, True, 0

    def asked(self, ending):
        return [fields for path, fields, _headers in self.requests if path.endswith(ending)]


@contextmanager
def serving_grids():
    """The settings name it too, so that no command or window asks a real service."""
    with mock.patch.dict(os.environ, no_proxy="127.0.0.1"), GridServer() as server:
        change_settings(services=server.services())
        yield server


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        fields = parse_qs(url.query)
        server.requests.append((url.path, fields, self.headers))
        act = server.script.pop(0) if server.script else None
        if act == "stall":
            server.stalling.set()
            server.closing.wait(30)
            return
        status, body = self._answer(url.path, fields)
        headers, part = {}, re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        if part and status == 200 and server.takes_ranges:
            start, end = int(part[1]) + (act == "shifted"), min(int(part[2]) + 1, len(body))
            headers["Content-Range"] = f"bytes {start}-{end - 1}/{len(body)}"
            status, body = 206, body[start:end]
        if isinstance(act, int | bytes | tuple):
            status, body = {int: (act, b"<html>No</html>"), bytes: (200, act), tuple: act}[type(act)]
        body = b"" if act == "empty" else body[: len(body) // 2] if act == "half" else body
        self.send_response(status)
        for name, value in (headers | {"Content-Length": str(len(body))}).items():
            self.send_header(name, value)
        self.end_headers()
        server.sent_bytes += len(body)
        self.wfile.write(body[: len(body) // 2] if act == "cut" else body)

    def _answer(self, path, fields):
        server = self.server
        if fields.get("request") == ["GetCapabilities"]:
            listed = "".join(
                f"<wcs:CoverageSummary><wcs:CoverageId>{name}</wcs:CoverageId></wcs:CoverageSummary>"
                for name in server.coverages
            )
            contents = f"<wcs:Contents>{listed}</wcs:Contents>"
            space = 'xmlns:wcs="http://www.opengis.net/wcs/2.0"'
            return (
                200,
                f"<wcs:Capabilities {space}>{contents}</wcs:Capabilities>".encode(),
            )
        if fields.get("request") == ["GetCoverage"]:
            return _subset(server.coverages[fields["coverageId"][0]], fields["subset"])
        return (200, server.files[path]) if path in server.files else (404, b"<html>Not found</html>")


def _subset(content, subset):
    (west, east), (south, north) = (map(float, axis[2:-1].split(",")) for axis in subset)
    with rasterio.MemoryFile(content) as memory, memory.open() as file:
        low, high = np.maximum((west, south), file.bounds[:2]), np.minimum((east, north), file.bounds[2:])
        if (low >= high).any():
            return 404, exception_report("InvalidSubsetting", "Empty intersection after subsetting")
        cell, (left, _, _, top) = file.res[0], file.bounds
        column, last_column = (round((x - left) / cell) for x in (low[0], high[0]))
        row, last_row = (round((top - y) / cell) for y in (high[1], low[1]))
        values = file.read(1)[row:last_row, column:last_column]
        transform = rasterio.Affine(cell, 0, left + column * cell, 0, -cell, top - row * cell)
        return 200, _encoded(values, file.crs, transform, file.nodata)


def exception_report(code, text):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<ows:ExceptionReport {OWS} version="2.0.0">\n'
        f'<ows:Exception exceptionCode="{code}">\n<ows:ExceptionText>{text}</ows:ExceptionText>'
        "</ows:Exception></ows:ExceptionReport>"
    ).encode()


def centres(place, crs, cell, count):
    """The transform of a square grid around (latitude, longitude), and its cells' metres from there."""
    x, y = from_degrees(crs).transform(*place[::-1])
    west, north = (x // cell - count // 2) * cell, (y // cell + count // 2) * cell
    steps = (np.arange(count) + 0.5) * cell
    return rasterio.Affine(cell, 0, west, 0, -cell, north), *np.meshgrid(west + steps - x, north - steps - y)


def geotiff(place, crs, cell, value_at, *, count=200, nodata=None, dtype="float32", **options):
    transform, east, north = centres(place, crs, cell, count)
    values = np.broadcast_to(value_at(east, north), east.shape).astype(dtype)
    return _encoded(values, f"EPSG:{crs}", transform, nodata, **options)


def _encoded(values, crs, transform, nodata, scale=1, **options):
    with rasterio.MemoryFile() as memory:
        with memory.open(
            "GTiff", *values.shape[::-1], 1, crs, transform, values.dtype, nodata, **options
        ) as file:
            file.scales = (scale,)
            file.write(values, 1)
        return memory.read()


def defra_table(place, value_at):
    transform, east, north = centres(place, 27700, 1000, 12)
    lines = ["no2,,,", "2024,,,", "annual mean,,,", "ug m-3,,,", ",,,", "gridcode,x,y,no22024"]
    for code, (row, column) in enumerate(np.ndindex(east.shape)):
        x, y = transform.c + 1000 * column + 500, transform.f - 1000 * row - 500
        lines.append(f"{code},{x:.0f},{y:.0f},{value_at(east[row, column], north[row, column])}")
    return "\r\n".join([*lines, ""]).encode()


def enfuser_runs(*origins):
    """The links name another host, which no client may follow."""
    links = "".join(
        "<wfs:member><gml:File><gml:fileReference>http://127.0.0.1:1/download?producer=enfuser_helsinki_metropolitan"
        f"&amp;param=AQIndex,NO2Concentration&amp;bbox=24.58,60.1321,25.1998,60.368&amp;levels=0&amp;origintime={origin}"
        "&amp;format=netcdf&amp;projection=EPSG:4326</gml:fileReference></gml:File></wfs:member>"
        for origin in origins
    )
    spaces = 'xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:gml="http://www.opengis.net/gml/3.2"'
    return f"<wfs:FeatureCollection {spaces}>{links}</wfs:FeatureCollection>".encode()


def enfuser_grid(place, levels):
    """One level for each hour from 2020-11-19 17:00 UTC."""
    stream = io.BytesIO()
    file, steps = netcdf_file(stream, "w"), np.arange(-60, 60)
    for name, unit, values in (
        ("time", "hours since 2020-11-19 17:00:00", np.arange(len(levels))),
        ("lat", "degrees_north", place[0] + 0.000117 * steps),
        ("lon", "degrees_east", place[1] + 0.000236 * steps),
    ):
        file.createDimension(name, len(values))
        axis = file.createVariable(name, "d", (name,))
        axis[:], axis.units = values, unit
    air = file.createVariable(
        "mass_concentration_of_nitrogen_dioxide_in_air_4902", "f", ("time", "lat", "lon")
    )
    air[:], air.units = np.reshape(levels, (-1, 1, 1)), "ug/m3"
    file.flush()
    return stream.getvalue()


def in_this_process(work, monitor, *, reports=False):
    """In place of a child process, which takes a second to start. All is pickled as it would be."""

    def sent(value):
        return pickle.loads(pickle.dumps(value))

    try:
        return sent(sent(work)(*[monitor] * reports))
    except LoopwrightError as error:
        raise sent(error) from None


def eea_path(code="no2", year=2024):
    folder = f"eea_r_3035_1_km_aq-interpolated-{code}_p_{year}_v01_r00"
    return f"/datastore/public/{folder}/{code}_avg_{year % 100}.tif"
