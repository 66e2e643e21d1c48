"""Making a region out of an excerpt. It serves to be looked at: its streets have lost their rules."""

import itertools
from collections.abc import Sequence

import numpy as np

from core.region.build import build_region
from core.region.excerpt import Excerpt, Line
from core.region.model import Course, Cover, PlaceKind, Region
from core.region.osm_data import UNITS_PER_DEGREE, Feature, Multipolygon, OsmData, Place, StreetWay


def region_of(excerpt: Excerpt, loops: Sequence[Line], name: str) -> Region:
    data, numbers = OsmData(), itertools.count(1)

    def run(line: Line) -> list[int]:
        units = np.rint(np.array(line)[:, ::-1] * UNITS_PER_DEGREE).astype(np.int64)
        return list(map(int, np.column_stack([list(itertools.islice(numbers, len(line))), units]).flat))

    streets = [(shape.kind, shape.name, part) for shape in excerpt.streets for part in shape.parts]
    for kind, title, line in [*streets, *(("path", "", loop) for loop in loops)]:
        tags = {"highway": kind, "name": title}
        data.streets.add(run(line), StreetWay(next(numbers), data.tag_index(tags), data.name_index(tags), 0))
    for area in excerpt.areas:
        ways = [next(numbers) for _ in area.parts]
        for way, ring in zip(ways, area.parts, strict=True):
            data.outlines.add(run(ring), way)
        feature = Feature(Cover.__members__.get(area.kind.upper()), None, None, None, 0)
        data.multipolygons.append(Multipolygon(feature, ways[:1], ways[1:]))
    for course in excerpt.courses:
        for part in course.parts:
            data.features.add(
                run(part), Feature(None, Course.__members__.get(course.kind.upper()), None, None, 0)
            )
    for place in excerpt.places:
        rank = PlaceKind.__members__.get(place.kind.upper(), PlaceKind.AMENITY)
        lat, lon = place.parts[0][0]
        data.places.append(Place(lon, lat, rank, data.name_index({"name": place.name})))
    return build_region(data, name)
