"""Air pollution estimated from the road network. It is an index, and never a concentration."""

from core.arrays import Floats
from core.region.model import Region

BACKGROUND = 1.0
PER_UNIT_OF_TRAFFIC = 1.0
ESTIMATE_LABEL = "estimated from traffic, not measured"


def traffic_pollution_index(region: Region) -> Floats:
    """For each street: 1 far from all traffic, about 2 on a primary road.

    It stands in for nitrogen dioxide, which follows traffic. Fine particles hardly do.
    """
    return BACKGROUND + PER_UNIT_OF_TRAFFIC * region.surroundings.traffic
