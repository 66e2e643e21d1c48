"""What a metre of each street costs the lungs: by the user's data, or else estimated from the roads."""

import numpy as np

from core.arrays import Floats
from core.region.model import Region

BACKGROUND = 1.0
PER_UNIT_OF_TRAFFIC = 1.0
MISSING_FACTOR = 1.25  # a street without data counts as this much dirtier than nearly all others
CONTRAST_SHARES = (0.1, 0.9)
LEAST_CONTRAST = 0.15  # of the median; less is noise, and no reason for a detour or a turn
ESTIMATE_LABEL = "estimated from traffic, not measured"


def traffic_pollution_index(region: Region) -> Floats:
    """For each street: 1 far from all traffic, about 2 on a primary road. It is no concentration.

    It stands in for nitrogen dioxide, which follows traffic. Fine particles hardly do.
    """
    return BACKGROUND + PER_UNIT_OF_TRAFFIC * region.surroundings.traffic


def exposure_rate(region: Region) -> Floats:
    """Scaled so that a clean and a dirty street differ by about 1, whatever the data's level and unit."""
    air = region.layers.air
    if air is None:
        return traffic_pollution_index(region)
    mean, covered = air.values.mean, air.values.covered
    known, weights = mean[covered > 0], (region.streets.length_m * covered)[covered > 0] + 1e-9
    low, high, median, top = np.quantile(
        known, (*CONTRAST_SHARES, 0.5, 0.98), weights=weights, method="inverted_cdf"
    )
    scale = max(high - low, LEAST_CONTRAST * median, LEAST_CONTRAST * top) or 1.0
    missing = max(MISSING_FACTOR * top, top + scale / 2)
    return np.asarray((np.nan_to_num(mean) * covered + np.fmax(missing, mean) * (1 - covered)) / scale)
