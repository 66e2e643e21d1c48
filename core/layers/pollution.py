"""What a metre of each street costs the lungs: by the user's data, or else estimated from the roads."""

import numpy as np

from core.arrays import Floats
from core.region.model import Region

BACKGROUND = 1.0
PER_UNIT_OF_TRAFFIC = 1.3
ESTIMATE_WEIGHT = 2.5
MISSING_FACTOR = 1.25  # a street without data counts as this much dirtier than nearly all others
# The choice that matters is between a clean street and an ordinary one. A smaller difference than these
# shares of the ordinary and the dirtiest streets' levels is no reason for a detour or a turn.
CLEAN_ORDINARY_DIRTY = (0.1, 0.5, 0.98)
LEAST_CONTRASTS = (0.15, 0.08)
ESTIMATE_LABEL = "estimated from traffic, not measured"


def traffic_pollution_index(region: Region) -> Floats:
    """For each street: 1 far from all traffic, about 2.3 on a primary road. It is no concentration.

    It stands in for nitrogen dioxide, which follows traffic. Fine particles hardly do.
    """
    return BACKGROUND + PER_UNIT_OF_TRAFFIC * region.surroundings.traffic


def exposure_rate(region: Region) -> Floats:
    """Scaled so that a clean and an ordinary street differ by about 1, whatever the data's level and unit."""
    air = region.layers.air
    if air is None:
        return ESTIMATE_WEIGHT * traffic_pollution_index(region)
    mean, covered = air.values.mean, air.values.covered
    known, weights = mean[covered > 0], (region.streets.length_m * covered)[covered > 0] + 1e-9
    clean, ordinary, top = np.quantile(known, CLEAN_ORDINARY_DIRTY, weights=weights, method="inverted_cdf")
    scale = max(ordinary - clean, *np.multiply(LEAST_CONTRASTS, (ordinary, top))) or 1.0
    missing = max(MISSING_FACTOR * top, top + scale / 2)
    return np.asarray((np.nan_to_num(mean) * covered + np.fmax(missing, mean) * (1 - covered)) / scale)
