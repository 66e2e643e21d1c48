"""Clean-air runs on a modelled NO2 grid, and how well the estimate from traffic stands in for it."""

import argparse
import statistics
from pathlib import Path

import numpy as np
import rasterio
import shapely
from scipy.stats import spearmanr

import core
from benchmarks.pictures import save_sheets
from benchmarks.report import print_header, print_machine, print_row
from core.layers.pollution import traffic_pollution_index
from core.planning.network import network_for
from core.profiles.activities import PROFILES

VARIABLE = "mass_concentration_of_nitrogen_dioxide_in_air_4902"
LENGTH_M = (3000, 3300)
SAMPLE_M = 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with maps/ and pollution/")
    parser.add_argument("--starts", type=int, default=12)
    parser.add_argument("--pictures", type=Path)
    arguments = parser.parse_args()
    file = arguments.data / "pollution" / "helsinki-enfuser-no2.nc"
    bare = core.load_region(arguments.data / "maps" / "helsinki-alppila.osm.pbf")
    measured = core.with_pollution(bare, file, variable="no2")
    print_machine()
    _print_correlations(bare, file)
    print_header("Start", "Scenic", "On the estimate", "On the grid", "Turns per km, on the grid")
    rows, plans = [], []
    for start in _starts(bare, arguments.starts):
        request = core.Request(start=start, length_m=LENGTH_M, activity="run", goal="clean-air")
        made = [
            core.plan(bare, request.changed(goal="scenic")),
            core.plan(bare, request),
            core.plan(measured, request),
        ]
        best = made[-1].loops[0]
        rows.append(
            [*(_mean_no2(bare, file, plan.loops[0]) for plan in made), 1000 * best.turns / best.length_m]
        )
        plans.append((f"{rows[-1][2]:.2f} µg/m³", bare, made[-1]))
        print_row([f"{start[0]:.5f},{start[1]:.5f}", *(f"{value:.2f}" for value in rows[-1])])
    scenic, estimated, gridded, turns = (statistics.mean(column) for column in zip(*rows, strict=True))
    print_row(["Mean", *(f"{value:.2f}" for value in (scenic, estimated, gridded, turns))])
    print(f"\nThe estimate achieves {(scenic - estimated) / (scenic - gridded):.0%} of the grid's saving.")
    if arguments.pictures:
        save_sheets(plans, arguments.pictures)


def _starts(region: core.Region, count: int) -> list[tuple[float, float]]:
    """Seeded points on the residential streets, where runners live."""
    streets = region.streets
    is_home = np.array([tags.get("highway") == "residential" for tags in region.tag_sets])[streets.tags]
    middles = streets.lines.points_at(streets.lines.lengths / 2)
    is_inside = ((middles > region.bounds[:2]) & (middles < region.bounds[2:])).all(axis=1)
    weights = streets.length_m * is_home * is_inside
    chosen = np.random.default_rng(0).choice(len(streets), count, replace=False, p=weights / weights.sum())
    return [(lat, lon) for lon, lat in region.plane.unproject(middles[chosen]).tolist()]


def _mean_no2(region: core.Region, file: Path, loop: core.Loop) -> float:
    """Read from the grid itself along the loop's line, without the planner's values for streets."""
    line = shapely.LineString(region.plane.project(np.array(loop.points)[:, ::-1]))
    points = shapely.get_coordinates(
        shapely.line_interpolate_point(line, np.arange(0, line.length, SAMPLE_M))
    )
    with rasterio.open(f"netcdf:{file}:{VARIABLE}") as grid:
        rows, columns = rasterio.transform.rowcol(grid.transform, *region.plane.unproject(points).T)
        return float(grid.read(1)[rows, columns].mean())


def _print_correlations(region: core.Region, file: Path) -> None:
    is_open = network_for(region, PROFILES["run"]).loop_room_m > 0
    estimate = traffic_pollution_index(region)
    print_header("Hour", "Streets open to runners", "Rank correlation", "All streets", "Rank correlation")
    for hour in ("1", "2"):
        air = core.with_pollution(region, file, variable="no2", hour=hour).layers.air
        assert air
        cells: list[object] = [air.hour]
        for chosen in (is_open, np.ones_like(is_open)):
            cells += [chosen.sum(), f"{spearmanr(estimate[chosen], air.values.mean[chosen]).statistic:.2f}"]
        print_row(cells)
    print()


if __name__ == "__main__":
    main()
