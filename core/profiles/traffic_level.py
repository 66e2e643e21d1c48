"""The Level of Traffic Stress, in whole steps, for a limit that a clinician can set.

The steps are those of BikeOttawa's model of mixed traffic. A speed that is not mapped is taken to be high.
"""

from core.profiles.access import has_own_space
from core.profiles.activities import Profile
from core.region.model import Tags
from core.region.osm_tags import leading_number, speed_limit_kmh

LEVELS = {1: "no motor traffic", 2: "residential streets", 3: "town streets up to 50 km/h", 4: "any road"}
# highway: (the speed that is assumed where none is mapped, whether it is residential)
ROADS = {
    "living_street": (10, True),
    "service": (30, True),
    "residential": (50, True),
    "unclassified": (50, False),
    **dict.fromkeys(["road", "busway", "tertiary", "secondary", "primary", "trunk", "motorway"], (80, False)),
}
# level: the greatest (speed, lanes) that it allows
CALM = {2: ((40, 3), (50, 2)), 3: ((40, 5), (50, 3))}


def traffic_level(tags: Tags, profile: Profile) -> int:
    road = ROADS.get(tags.get("highway", "").removesuffix("_link"))
    if road is None or tags.get("motor_vehicle", tags.get("motorcar")) == "no":
        return 1
    is_kerbed = any(tags.get(key) == "track" for key in ("cycleway", "cycleway:both"))
    if is_kerbed if profile.on_wheels else has_own_space(tags, profile):
        return 2
    speed, lanes = speed_limit_kmh(tags) or road[0], leading_number(tags.get("lanes", "")) or 2
    fitting = (
        level
        for level, limits in CALM.items()
        if (road[1] or level > 2) and any(speed <= fastest and lanes <= widest for fastest, widest in limits)
    )
    return next(fitting, 4)
