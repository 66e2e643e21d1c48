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

VARIABLE = "mass_concentration_of_nitrogen_dioxide_in_air_4902"
LENGTH_M = (3000, 3300)
SAMPLE_M = 2
FITTED_FROM = 60.18801  # the estimate was fitted to the streets north of this latitude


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
    print_header(
        "Streets",
        "Starts",
        "Scenic",
        "On the estimate",
        "On the grid",
        "Its turns per km",
        "The estimate's share of the saving",
    )
    west, _, east, north = bare.lon_lat_box
    corners = ((FITTED_FROM, west - 1), (FITTED_FROM, east + 1), (north + 1, east + 1), (north + 1, west - 1))
    plans = []
    for title, avoid in (("All", ()), ("Not fitted", (core.Avoid(parts=(corners,), is_area=True),))):
        rows = []
        for start in _starts(bare, arguments.starts, FITTED_FROM if avoid else north):
            request = core.Request(
                start=start, length_m=LENGTH_M, activity="run", goal="clean-air", avoid=avoid
            )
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
        scenic, estimated, gridded, turns = (statistics.mean(column) for column in zip(*rows, strict=True))
        share = (scenic - estimated) / (scenic - gridded)
        print_row(
            [
                title,
                len(rows),
                *(f"{value:.2f}" for value in (scenic, estimated, gridded, turns)),
                f"{share:.0%}",
            ]
        )
    if arguments.pictures:
        save_sheets(plans, arguments.pictures)


def _starts(region: core.Region, count: int, northmost: float) -> list[tuple[float, float]]:
    """Seeded points on the residential streets, where runners live."""
    streets = region.streets
    is_home = np.array([tags.get("highway") == "residential" for tags in region.tag_sets])[streets.tags]
    middles = streets.lines.points_at(streets.lines.lengths / 2)
    is_inside = ((middles > region.bounds[:2]) & (middles < region.bounds[2:])).all(axis=1)
    weights = (
        streets.length_m * is_home * is_inside * (region.plane.unproject(middles)[:, 1] < northmost - 0.0005)
    )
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
    estimate = traffic_pollution_index(region)
    is_fitted = (
        region.plane.unproject(region.streets.lines.points_at(region.streets.lines.lengths / 2))[:, 1]
        > FITTED_FROM
    )
    print_header("Hour", "Fitted streets", "Rank correlation", "Other streets", "Rank correlation")
    for hour in ("1", "2"):
        air = core.with_pollution(region, file, variable="no2", hour=hour).layers.air
        assert air
        cells: list[object] = [air.hour]
        for chosen in (is_fitted, ~is_fitted):
            cells += [chosen.sum(), f"{spearmanr(estimate[chosen], air.values.mean[chosen]).statistic:.2f}"]
        print_row(cells)
    print()


if __name__ == "__main__":
    main()
