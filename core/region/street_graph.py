"""Cutting OSM ways into streets at junctions and barriers."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, offsets, spread, totals
from core.region.model import Barriers, Streets
from core.region.osm_data import OsmData
from core.region.plane import Plane, geodesic_m
from core.region.polylines import Polylines


class StreetGraph(NamedTuple):
    streets: Streets
    barriers: Barriers
    way_ids: Ints  # of each street
    node_ids: Ints  # of each node, ascending


def build_street_graph(data: OsmData, plane: Plane) -> StreetGraph:
    ids, lon_lat, first = data.streets.node_ids, data.streets.lon_lat, data.streets.first
    obstacle_ids = np.array(list(data.obstacles), np.int64)

    _, same_node, uses = np.unique(ids, return_inverse=True, return_counts=True)
    is_cut = (uses[same_node] > 1) | np.isin(ids, obstacle_ids)
    is_cut[first[:-1]] = is_cut[first[1:] - 1] = True
    cuts = np.flatnonzero(is_cut)
    run = np.searchsorted(first, cuts, side="right") - 1
    within_run = run[:-1] == run[1:]
    begin, end, run = cuts[:-1][within_run], cuts[1:][within_run], run[:-1][within_run]

    # Streets in the order of their ways' ids make a region independent of the file's order.
    details = np.array(data.streets.details, np.int64)
    order = np.argsort(details[run, 0], kind="stable")
    begin, end, run = begin[order], end[order], run[order]
    way_ids, tags, name, signed = np.ascontiguousarray(details[run].T)

    _, points = spread(begin, end - begin + 1)
    lines = Polylines(plane.project(lon_lat[points]), offsets(end - begin + 1))
    street, point = spread(begin, end - begin)
    length_m = totals(street, geodesic_m(lon_lat[point], lon_lat[point + 1]), len(begin))

    node_ids = np.unique(ids[cuts])
    from_node, to_node = np.searchsorted(node_ids, ids[begin]), np.searchsorted(node_ids, ids[end])
    streets = Streets(lines, from_node, to_node, length_m, tags, name, signed, len(node_ids))

    on_street = np.isin(obstacle_ids, node_ids)
    obstacle_tags = np.array(list(data.obstacles.values()), np.int64)
    barriers = Barriers(np.searchsorted(node_ids, obstacle_ids[on_street]), obstacle_tags[on_street])
    return StreetGraph(streets, barriers, way_ids, node_ids)
