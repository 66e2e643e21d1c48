"""Reading an OpenStreetMap file with osmium.

Relations, nodes and ways each get a pass of their own, so their order in the file does not matter.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import osmium
import osmium.filter
import osmium.index
import osmium.io
import osmium.osm

from core.errors import InputError
from core.region import osm_tags
from core.region.model import Signed, Tags
from core.region.osm_data import (
    UNITS_PER_DEGREE,
    Feature,
    Multipolygon,
    OsmData,
    Restriction,
    StreetWay,
)
from core.region.osm_stream import DATE_KEY, opened
from core.region.osm_tags import classify, is_set

MAX_X, MAX_Y = 180 * UNITS_PER_DEGREE, 90 * UNITS_PER_DEGREE  # osmium puts unknown locations beyond
FIRST_OSM_YEAR = 2004  # earlier timestamps are stand-ins for stripped ones


def read_osm(path: Path, kind: str) -> OsmData:
    with opened(path, kind) as file:
        data = _Reader(file).read()
    if not data.streets.details:
        raise InputError(f"{path.name} holds no streets. Export the area with its highways and their nodes.")
    return data


class _Reader:
    def __init__(self, file: osmium.io.File) -> None:
        self.file = file
        self.data = OsmData()
        self.signed: dict[int, int] = {}
        self.outline_ids: set[int] = set()
        self.new_nodes: dict[int, tuple[int, int]] | None = None
        self.locations = osmium.index.create_map("flex_mem")

    def read(self) -> OsmData:
        self.read_header()
        for relation in self.objects(osmium.osm.RELATION, osmium.filter.KeyFilter("type")):
            self.add_relation(relation, _tags(relation))
        locator = osmium.NodeLocationsForWays(self.locations)
        locator.ignore_errors()
        wanted = osmium.filter.KeyFilter(*osm_tags.NODE_OBSTACLE_KEYS, *osm_tags.PLACES, *osm_tags.SPOTS)
        for node in self.objects(osmium.osm.NODE, locator, wanted):
            self.data.add_node(node.id, (node.lon, node.lat) if node.location.valid() else None, _tags(node))
        self.read_ways(locator)
        if not self.data.streets.details:
            self.read_ways()  # Overpass's "out geom" puts the locations on the ways
        return self.data

    def objects(self, kind: osmium.osm.osm_entity_bits, *filters: object) -> Iterator[Any]:
        processor = osmium.FileProcessor(self.file, kind)
        for step in filters:
            processor.with_filter(step)
        return (item for item in processor if getattr(item, "visible", True))

    def read_header(self) -> None:
        with osmium.io.Reader(self.file, osmium.osm.NOTHING) as reader:
            header = reader.header()
        self.data.date = header.get(DATE_KEY)[:10] or None
        if header.box().valid():
            low, high = header.box().bottom_left, header.box().top_right
            self.data.stated_bounds = (low.lon, low.lat, high.lon, high.lat)

    def add_relation(self, relation: osmium.osm.Relation, tags: Tags) -> None:
        kind = tags["type"]
        if kind.startswith("restriction"):
            via_nodes = _members(relation, "n", "via")
            from_ways, via_ways, to_ways = (_members(relation, "w", role) for role in ("from", "via", "to"))
            via_node = via_nodes[0] if via_nodes else None
            index = self.data.tag_index(tags)
            self.data.restrictions.append(Restriction(from_ways, via_node, via_ways, to_ways, index))
        elif kind == "route" and tags.get("route") in osm_tags.SIGNED_ROUTES:
            if tags.get("state") != "proposed":
                for way_id in _members(relation, "w"):
                    self.signed[way_id] = self.signed.get(way_id, 0) | osm_tags.SIGNED_ROUTES[tags["route"]]
        elif kind == "multipolygon" and (feature := self.feature(tags)):
            ways, inner = set(_members(relation, "w")), set(_members(relation, "w", "inner"))
            self.data.multipolygons.append(Multipolygon(feature, sorted(ways - inner), sorted(inner)))
            self.outline_ids.update(ways)

    def read_ways(self, *filters: object) -> None:
        newest = None
        seen: set[tuple[int, bool]] = set()  # merged files repeat ways, and Overpass repeats them untagged
        for way in self.objects(osmium.osm.WAY, *filters):
            tags = _tags(way)
            if (way.id, bool(tags)) in seen:
                continue
            self.add_way(way, tags, is_outline=way.id in self.outline_ids and (way.id, not tags) not in seen)
            seen.add((way.id, bool(tags)))
            if "highway" in tags:
                newest = max(newest or way.timestamp, way.timestamp)
        if newest and newest.year >= FIRST_OSM_YEAR and not self.data.date:
            self.data.date = newest.date().isoformat()

    def add_way(self, way: osmium.osm.Way, tags: Tags, *, is_outline: bool) -> None:
        is_street = tags.get("highway", "no") not in osm_tags.NOT_STREETS
        feature = self.feature(tags)
        if not (is_street or is_outline or feature):
            return
        for run in self.located_runs(way):
            if is_street:
                self.data.streets.add(run, self.street(way.id, tags))
            if is_outline:
                self.data.outlines.add(run, way.id)
            if feature:
                self.data.features.add(run, feature)

    def street(self, way_id: int, tags: Tags) -> StreetWay:
        signed = self.signed.get(way_id, 0)
        if any(tags.get(key) == "yes" for key in osm_tags.CYCLE_NETWORK_KEYS):
            signed |= Signed.CYCLING
        return StreetWay(way_id, self.data.tag_index(tags), self.data.name_index(tags), signed)

    def feature(self, tags: Tags) -> Feature | None:
        hidden = is_set(tags, "tunnel") or tags.get("location") == "underground"
        cover = None if hidden else classify(tags, osm_tags.COVERS)
        course = None if hidden else classify(tags, osm_tags.COURSES)
        place, spot = osm_tags.place_kind(tags), osm_tags.spot_kind(tags)
        is_point = place is not None or spot is not None
        if cover is None and course is None and not is_point:
            return None
        return Feature(cover, course, place, spot, self.data.name_index(tags) if is_point else 0)

    def located_runs(self, way: osmium.osm.Way) -> list[list[int]]:
        runs: list[list[int]] = [[]]
        for node in way.nodes:
            node_id, location = node.ref, node.location
            x, y = location.x, location.y
            if node_id < 0 and abs(x) > MAX_X:
                x, y = self.new_node_locations().get(node_id, (x, y))
            if abs(x) > MAX_X or abs(y) > MAX_Y:
                runs.append([])
            elif not runs[-1] or runs[-1][-3] != node_id:
                runs[-1] += (node_id, x, y)
        return [run for run in runs if len(run) > 3]

    def new_node_locations(self) -> dict[int, tuple[int, int]]:
        """Editors give negative ids to nodes not yet uploaded, and osmium's index skips those."""
        if self.new_nodes is None:
            nodes = self.objects(osmium.osm.NODE)
            self.new_nodes = {node.id: (node.location.x, node.location.y) for node in nodes if node.id < 0}
        return self.new_nodes


def _tags(item: osmium.osm.OSMObject[Any]) -> Tags:
    return {tag.k: tag.v for tag in item.tags}


def _members(relation: osmium.osm.Relation, kind: str, role: str | None = None) -> list[int]:
    return [member.ref for member in relation.members if member.type == kind and role in (None, member.role)]
