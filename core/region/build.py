"""Importing a map file: all the work that does not depend on a request is done here, once."""

from collections import Counter

import numpy as np

from core.errors import InputError
from core.language import _
from core.numeric.arrays import Floats
from core.numeric.units import format_count
from core.region.crossed_lines import mark_crossed_lines
from core.region.model import Region
from core.region.osm_data import OsmData
from core.region.osm_tags import COUNTRY, is_plain_crossing, rank_of
from core.region.plane import Plane
from core.region.polylines import Box
from core.region.restrictions import resolve_restrictions
from core.region.scenery import build_scenery
from core.region.side_by_side import find_side_by_side
from core.region.situation import situated_controls, situated_streets
from core.region.street_graph import build_street_graph, through_ranks
from core.region.surroundings import measure_surroundings, signal_points
from core.region.traffic import roads_of

PIECE_M = 20
MARGIN_M = 50
MAX_STREETS_KM = 300_000
MIN_SHARE_IN_STATED_BOUNDS = 0.5


def build_region(data: OsmData, name: str) -> Region:
    lon_lat = data.streets.lon_lat
    plane = Plane(*np.quantile(lon_lat, 0.5, axis=0, method="lower").tolist())
    mark_crossed_lines(data)
    graph = build_street_graph(data, plane)
    streets = graph.streets
    if (total_km := streets.length_m.sum() / 1000) > MAX_STREETS_KM:
        raise InputError(
            _(
                "{file} holds {length} km of streets, and the limit is {most} km. Cut out the "
                "part around one place.",
                file=name,
                length=format_count(total_km),
                most=format_count(MAX_STREETS_KM),
            )
        )
    bounds = _bounds(streets.lines.xy, data.stated_bounds, plane)
    scenery = build_scenery(data, plane, bounds)
    pieces = streets.lines.pieces(PIECE_M)
    streets = situated_streets(data, streets, pieces, scenery.zones, plane)
    controls, has_lights = situated_controls(data, graph.controls, streets.node_xy)
    tag_sets = data.tag_sets
    countries = Counter(tag_sets[tags].get(COUNTRY, "") for tags in streets.tags.tolist())
    rank = np.array([rank_of(tags) for tags in tag_sets], np.int64)[streets.tags]
    is_crossing = np.array([is_plain_crossing(tags) for tags in tag_sets])[graph.barriers.tags]
    areas, signals = scenery.areas(), signal_points(streets, tag_sets, controls)
    roads = roads_of(tag_sets, streets.tags[pieces.line], pieces, signals, areas)
    return Region(
        name=name,
        data_date=data.date,
        plane=plane,
        bounds=bounds,
        streets=streets,
        is_junction=np.bincount(np.concatenate([streets.from_node, streets.to_node])) > 2,
        has_lights=has_lights,
        street_rank=rank,
        through_rank=through_ranks(streets, rank, graph.barriers.node[is_crossing]),
        barriers=graph.barriers,
        controls=controls,
        restrictions=resolve_restrictions(data.restrictions, graph),
        surroundings=measure_surroundings(streets, tag_sets, pieces, scenery, roads, bounds),
        side_by_side=find_side_by_side(pieces, len(streets)),
        areas=areas,
        courses=scenery.courses,
        places=scenery.places,
        tag_sets=tag_sets,
        names=data.names,
        spots=scenery.spots,
        amenities=scenery.amenities,
        landmarks=scenery.landmarks,
        addresses=data.addresses.in_plane(plane),
        country=countries.most_common(1)[0][0],
        is_bare_graph=data.is_bare_graph,
    )


def _bounds(xy: Floats, stated: Box | None, plane: Plane) -> Box:
    """The area that the file covers. Its own statement is trusted only where it fits the streets."""
    low, high = xy.min(axis=0) - MARGIN_M, xy.max(axis=0) + MARGIN_M
    if stated:
        stated_low, stated_high = np.sort(plane.project([stated[:2], stated[2:]]), axis=0)
        fits = ((xy >= stated_low) & (xy <= stated_high)).all(axis=1).mean() > MIN_SHARE_IN_STATED_BOUNDS
        if fits and (stated_high - stated_low < 3 * (high - low)).all():
            low, high = stated_low, stated_high
    return float(low[0]), float(low[1]), float(high[0]), float(high[1])
