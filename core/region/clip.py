"""Cutting a square out of a large extract while streaming it. Ways and areas that enter it stay whole."""

import itertools
import os
import shutil
from contextlib import suppress
from pathlib import Path

import numpy as np
import osmium
import osmium.filter
import osmium.index
import osmium.io
import osmium.osm

from core.errors import InputError
from core.files.scratch import scratch_folder
from core.language import _
from core.numeric.arrays import Flags, Floats
from core.region import osm_tags
from core.region.names import Match
from core.region.osm_data import UNITS_PER_DEGREE
from core.region.osm_file import map_format
from core.region.osm_stream import DATE_KEY, has_located_ways, opened, pbf_writer
from core.region.plane import split_at_antimeridian
from core.region.polylines import Box
from core.region.spelling import folded
from core.tasks.progress import Monitor

NODE = np.dtype([("id", "<u8"), ("x", "<i4"), ("y", "<i4")])  # an entry of osmium's sparse index
NODES_AT_ONCE = 4_000_000
SCRATCH_PER_BYTE = 3  # a PBF file spends at least 6 bytes on a node, and the index 16
PASSES = 5
MOST_MATCHES = 12


def clip(source: Path, box: Box, target: Path, monitor: Monitor) -> None:
    """`box` is in degrees. The scratch files go beside `target`, if osmium can open them there."""
    kind = map_format(source)
    if kind == "graphml":
        raise InputError(
            _("A part cannot be cut out of {file}, a GraphML file. Open it whole.", file=source.name)
        )
    with scratch_folder(target.parent) as scratch:
        _check_room(source, scratch)
        with opened(source, kind, target.parent) as file:
            if has_located_ways(file) or _has_new_objects(file):
                _cut_by_ways(file, source, box, target)
            else:
                _cut(file, source, box, target, scratch, monitor)


def _check_room(source: Path, scratch: Path) -> None:
    if (need := SCRATCH_PER_BYTE * source.stat().st_size) > shutil.disk_usage(scratch).free:
        raise InputError(
            _(
                "Cutting up {file} needs {gigabytes:.1f} GB of free disk space for a while.",
                file=source.name,
                gigabytes=need / 1000000000.0,
            )
        )


def _cut(file: osmium.io.File, source: Path, box: Box, target: Path, scratch: Path, monitor: Monitor) -> None:
    def begin(number: int, what: str) -> None:
        monitor.report(_("Cutting out the region: {what}", what=what), number / PASSES)

    wanted = osmium.IdTracker()
    begin(0, _("points"))
    extent = _track_nodes(file, box, wanted, scratch / "index")
    begin(1, _("streets"))
    ways = osmium.FileProcessor(file, osmium.osm.WAY).with_filter(wanted.contains_filter())
    for way in ways:
        wanted.add_way(way.id)
    if not len(wanted.way_ids()):
        raise _elsewhere(source, extent)
    begin(2, _("areas and routes"))
    _track_relations(file, wanted)
    begin(3, _("outlines"))
    for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(wanted.id_filter()):
        wanted.add_references(way)
    begin(4, _("writing"))
    with (
        osmium.io.Reader(file) as reader,
        pbf_writer(target, _overlap(box, extent), reader.header().get(DATE_KEY)) as out,
    ):
        osmium.apply(reader, wanted.id_filter(), out)


def _has_new_objects(file: osmium.io.File) -> bool:
    """An editor writes them first, with negative ids, which osmium cannot track."""
    kinds = osmium.osm.NODE, osmium.osm.WAY
    return any(
        item.id < 0 for kind in kinds for item in itertools.islice(osmium.FileProcessor(file, kind), 1)
    )


def _cut_by_ways(file: osmium.io.File, source: Path, box: Box, target: Path) -> None:
    """For the small files of Overpass and editors. Only ways whose own locations lie far off are left out."""
    relations = osmium.FileProcessor(file, osmium.osm.RELATION)
    outlines = {way for each in relations if isinstance(each, osmium.osm.Relation) for way in _outline(each)}
    boxes: dict[int, Box] = {}
    for way in osmium.FileProcessor(file, osmium.osm.WAY):
        assert isinstance(way, osmium.osm.Way)
        if corners := [(node.lon, node.lat) for node in way.nodes if node.location.valid()]:
            lons, lats = zip(*corners, strict=True)
            boxes[way.id] = min(lons), min(lats), max(lons), max(lats)
    nodes = (
        node for node in osmium.FileProcessor(file, osmium.osm.NODE) if isinstance(node, osmium.osm.Node)
    )
    points = [(node.lon, node.lat) * 2 for node in nodes if node.location.valid()]
    ends = np.array([*boxes.values(), *points] or [(0.0,) * 4])
    extent = (*ends[:, :2].min(axis=0).tolist(), *ends[:, 2:].max(axis=0).tolist())
    is_far = ~_meets(box, *ends.T)
    if is_far.all():
        raise _elsewhere(source, extent)
    far = set(itertools.compress(boxes, np.ravel(is_far))) - outlines
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        date = reader.header().get(DATE_KEY)
    with pbf_writer(target, _overlap(box, extent), date, "pbf,locations_on_ways=true") as out:
        for item in osmium.FileProcessor(file):
            if not (isinstance(item, osmium.osm.Way) and item.id in far):
                out.add(item)


def _meets(box: Box, west: Floats, south: Floats, east: Floats, north: Floats, units: int = 1) -> Flags:
    """Which of the boxes meet `box`. They have so many `units` to a degree."""
    parts = np.array(split_at_antimeridian(box)) * units
    meets = [(west <= e) & (east >= w) & (south <= n) & (north >= s) for w, s, e, n in parts]
    return np.asarray(np.any(meets, axis=0))


def _overlap(box: Box, extent: Box) -> Box:
    parts = [part for part in split_at_antimeridian(box) if part[0] <= extent[2] and part[2] >= extent[0]]
    west, east = max(parts[0][0], extent[0]), min(parts[-1][2], extent[2])
    return west, max(box[1], extent[1]), east, min(box[3], extent[3])


def _elsewhere(source: Path, extent: Box) -> InputError:
    return InputError(
        _(
            "{file} holds no streets around that place. It spans latitudes {south:.2f} to "
            "{north:.2f} and longitudes {west:.2f} to {east:.2f}.",
            file=source.name,
            south=extent[1],
            north=extent[3],
            west=extent[0],
            east=extent[2],
        )
    )


def _track_nodes(file: osmium.io.File, box: Box, wanted: osmium.IdTracker, index_file: Path) -> Box:
    """Returns the extent of all nodes. osmium has no filter by place, and Python would take minutes to
    look at each node; so osmium writes their locations to a file, which NumPy sifts."""
    least, most = np.full(2, np.inf), np.full(2, -np.inf)
    try:
        _write_index(file, index_file)
        with index_file.open("rb") as stream:
            while len(nodes := np.fromfile(stream, NODE, NODES_AT_ONCE)):
                nodes = nodes[(nodes["id"] > 0) & (np.abs(nodes["y"]) <= 90 * UNITS_PER_DEGREE)]
                x, y = nodes["x"], nodes["y"]
                if len(nodes):
                    least, most = np.minimum(least, (x.min(), y.min())), np.maximum(most, (x.max(), y.max()))
                for node in nodes["id"][_meets(box, x, y, x, y, UNITS_PER_DEGREE)].tolist():
                    wanted.add_node(node)
    finally:
        with suppress(OSError):  # this only makes room sooner
            index_file.unlink()
    west, south, east, north = np.nan_to_num([*least, *most], posinf=0, neginf=0) / UNITS_PER_DEGREE
    return west, south, east, north


def _write_index(file: osmium.io.File, index_file: Path) -> None:
    """libosmium never closes the index, and Windows cannot remove an open file. So this closes it: its
    descriptor is the lowest that was free."""
    descriptor = os.open(index_file, os.O_CREAT | os.O_RDWR)
    os.close(descriptor)
    index = osmium.index.create_map(f"sparse_file_array,{index_file}")
    try:
        with osmium.io.Reader(file, osmium.osm.NODE) as reader:
            osmium.apply(reader, osmium.NodeLocationsForWays(index))
    finally:
        del index
        with suppress(OSError):
            if os.path.samestat(os.fstat(descriptor), index_file.stat()):
                os.close(descriptor)


def _track_relations(file: osmium.io.File, wanted: osmium.IdTracker) -> None:
    """An area needs all of its outline. A route only marks its streets, wherever else it leads."""
    outlines: list[int] = []
    relations = osmium.FileProcessor(file, osmium.osm.RELATION).with_filter(wanted.contains_filter())
    for relation in relations:
        assert isinstance(relation, osmium.osm.Relation)
        wanted.add_relation(relation.id)
        outlines += _outline(relation)
    for way in outlines:
        wanted.add_way(way)


def _outline(relation: osmium.osm.Relation) -> list[int]:
    """Its ways, if it is an area of a kind that is used."""
    tags = dict(relation.tags)
    is_area = osm_tags.classify(tags, osm_tags.COVERS) is not None or osm_tags.zone_kind(tags) is not None
    if tags.get("type") in ("multipolygon", "boundary") and (is_area or "highway" in tags):
        return [member.ref for member in relation.members if member.type == "w"]
    return []


def places_in(source: Path, text: str, monitor: Monitor) -> list[Match]:
    """The towns and villages of an extract whose names hold all the words, the likeliest first."""
    monitor.report(_("Looking for the place in the file"))
    query, found = folded(text), []
    with opened(source, map_format(source)) as file:
        for node in osmium.FileProcessor(file, osmium.osm.NODE).with_filter(osmium.filter.KeyFilter("place")):
            assert isinstance(node, osmium.osm.Node)
            name, rank = node.tags.get("name", "") or "", osm_tags.PLACES["place"].get(node.tags["place"])
            if (
                rank is not None
                and node.location.valid()
                and all(word in folded(name) for word in query.split())
            ):
                label = _(
                    "{name} ({kind} at {position})",
                    name=name,
                    kind=node.tags["place"],
                    position=f"{node.lat:.3f}, {node.lon:.3f}",
                )
                found.append((folded(name) != query, rank, Match(label, (node.lat, node.lon))))
    if not found:
        raise InputError(
            _(
                "{file} has no town or village called '{text}'. Try another, or coordinates.",
                file=source.name,
                text=text,
            )
        )
    return [match for *_rank, match in sorted(found)[:MOST_MATCHES]]
