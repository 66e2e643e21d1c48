"""Small OpenStreetMap files, drawn in metres east and north of an origin."""

import itertools
from xml.sax.saxutils import quoteattr

import numpy as np
import pyproj
import rasterio
import shapely

import core


class Sketch:
    """Points with equal coordinates are one node. In tag names, "__" stands for ":"."""

    def __init__(self, path, origin=(50.0, 10.0)):
        self.path = path
        self.projection = pyproj.Proj(proj="aeqd", lat_0=origin[0], lon_0=origin[1], ellps="WGS84")
        self.nodes, self.node_tags, self.ways, self.relations = {}, {}, [], []
        self.missing = set()

    def position(self, x, y):
        lon, lat = self.projection(x, y, inverse=True)
        return round(lat, 7), round(lon, 7)

    def node(self, point, **tags):
        self.node_tags.setdefault(point, {}).update(tags)
        return self.nodes.setdefault(point, len(self.nodes) + 1)

    def way(self, *points, **tags):
        self.ways.append(([self.node(point) for point in points], tags))
        return len(self.ways)

    def street(self, *points, highway="residential", **tags):
        return self.way(*points, highway=highway, **tags)

    def area(self, west, south, east, north, **tags):
        return self.way((west, south), (east, south), (east, north), (west, north), (west, south), **tags)

    def grid(self, count, step=200):
        for fixed in range(count):
            line = [(at * step, fixed * step) for at in range(count)]
            self.street(*line, name=f"Row {fixed}")
            self.street(*[(y, x) for x, y in line], name=f"Column {fixed}")
        return self

    def relation(self, *members, **tags):
        """A member is (role, way id) or (role, point)."""
        typed = [
            ("node", self.node(m), role) if isinstance(m, tuple) else ("way", m, role) for role, m in members
        ]
        self.relations.append((typed, tags))

    def elements(self, sign=1):
        nodes = [
            '<node id="{}" lat="{}" lon="{}">{}</node>'.format(
                sign * n, *self.position(*p), _tags(self.node_tags[p])
            )
            for p, n in self.nodes.items()
            if p not in self.missing
        ]
        ways = [
            f'<way id="{n}">' + "".join(f'<nd ref="{sign * ref}"/>' for ref in refs) + f"{_tags(tags)}</way>"
            for n, (refs, tags) in enumerate(self.ways, 1)
        ]
        relations = [
            f'<relation id="{n}">'
            + "".join('<member type="{}" ref="{}" role="{}"/>'.format(*member) for member in members)
            + f"{_tags(tags)}</relation>"
            for n, (members, tags) in enumerate(self.relations, 1)
        ]
        return nodes + ways + relations

    def xml(self, elements=None, encoding="UTF-8"):
        body = "\n".join(elements or self.elements())
        return f'<?xml version="1.0" encoding="{encoding}"?>\n<osm version="0.6">\n{body}\n</osm>\n'

    def write(self):
        self.path.write_text(self.xml(), encoding="utf-8")
        return self.path

    def region(self):
        return core.load_region(self.write())

    def raster(self, name, value_at, *, box=(-300, -300, 2000, 2000), cell=20, nodata=None):
        """A GeoTIFF in the sketch's own metres."""
        x, y = np.meshgrid(
            np.arange(box[0], box[2], cell) + cell / 2, np.arange(box[3], box[1], -cell) - cell / 2
        )
        values = np.broadcast_to(value_at(x, y), x.shape).astype(np.float32)
        transform, path = rasterio.Affine(cell, 0, box[0], 0, -cell, box[3]), self.path.with_name(name)
        crs = self.projection.crs.to_wkt()
        with rasterio.open(path, "w", "GTiff", *x.shape[::-1], 1, crs, transform, "float32", nodata) as file:
            file.write(values, 1)
        return path

    def plan(self, start, length_m, moves=4000, region=None, **request):
        request = core.Request(start=self.position(*start), length_m=length_m, **request)
        return core.plan(region or self.region(), request, moves=moves)

    def metres(self, loop):
        lat, lon = np.array(loop.points).T
        return [(round(x), round(y)) for x, y in zip(*self.projection(lon, lat), strict=True)]

    def passes(self, loop, point):
        return shapely.LineString(self.metres(loop)).distance(shapely.Point(point)) < 1

    def follows(self, loop, *points):
        track = self.metres(loop)
        return any(tuple(track[at : at + len(points)]) == points for at in range(len(track)))

    def street_at(self, region, point):
        xy = shapely.Point(region.plane.project(self.position(*point)[::-1]))
        lines = (shapely.LineString(region.streets.lines.line(s)) for s in range(len(region.streets)))
        return int(np.argmin([line.distance(xy) for line in lines]))


def tags_of(text):
    """Tags from "key=value, key=value"."""
    return dict(pair.split("=", 1) for pair in filter(None, text.split(", ")))


def track_length_m(loop):
    lat, lon = np.array(loop.points).T
    return pyproj.Geod(ellps="WGS84").line_length(lon, lat)


def steps(points):
    return list(itertools.pairwise(points))


def _tags(tags):
    return "".join(f"<tag k={quoteattr(k.replace('__', ':'))} v={quoteattr(v)}/>" for k, v in tags.items())
