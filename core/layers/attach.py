"""Adding the user's own data to a region. The readers are imported late, since that is slow."""

import dataclasses
import os
from pathlib import Path
from typing import Any

from core.region.model import Region
from core.sources.source import Choices

File = str | os.PathLike[str]


def with_pollution(
    region: Region,
    path: File,
    *,
    variable: str | None = None,
    crs: str | None = None,
    hour: str | None = None,
    unit: str | None = None,
    columns: tuple[str, str] | None = None,
    table: str | None = None,
    with_traffic: bool = False,
) -> Region:
    """The region with a raster, cells or stations in place of the traffic estimate.

    The options answer what the file leaves open. `variable` is a pollutant such as "no2", or the name of
    a variable or column. Raises InputError if the file cannot be read or misses the region.
    """
    from core.layers.from_files import read_air

    choices = Choices(
        variable=variable,
        crs=crs,
        hour=hour,
        unit=unit,
        columns=columns,
        table=table,
        with_traffic=with_traffic,
    )
    return with_layers(region, air=read_air(region, Path(path), choices))


def with_attractiveness(
    region: Region,
    path: File,
    *,
    variable: str | None = None,
    crs: str | None = None,
    columns: tuple[str, str] | None = None,
    table: str | None = None,
) -> Region:
    """The region with scores that add to those of the map. Higher is better, on any scale."""
    from core.layers.from_files import read_liking

    choices = Choices(variable=variable, crs=crs, columns=columns, table=table)
    return with_layers(region, liking=read_liking(region, Path(path), choices))


def with_elevation(region: Region, *paths: File) -> Region:
    """The region with heights from GeoTIFF files, ASCII grids or SRTM tiles."""
    from core.layers.elevation import read_terrain

    return with_layers(region, terrain=read_terrain(region, [Path(path) for path in paths]))


def with_layers(region: Region, **layers: Any) -> Region:  # noqa: ANN401
    return dataclasses.replace(region, layers=dataclasses.replace(region.layers, **layers))
