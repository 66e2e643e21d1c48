"""Opening a region, from the cache where possible."""

import dataclasses
import filecmp
import os
import re
from importlib.resources import files
from pathlib import Path

import platformdirs

from core.region.cache import cache_file, read_cache, write_cache
from core.region.model import Region
from core.region.osm_file import osm_format

DEMO_FILE = Path(str(files("resources") / "maps" / "neubrandenburg.osm.pbf"))
DEMO_START = (53.55210, 13.25440)
"""Latitude and longitude of a good start in the demo region: the Kulturpark, between town and lake."""


def load_region(path: str | os.PathLike[str]) -> Region:
    """Read an .osm.pbf, .osm, .osm.gz or .osm.bz2 file. Raises InputError for any other."""
    path = Path(path)
    region = cached_region(path)
    if region is None:
        from core.region.build import build_region  # osmium and SciPy are slow to import

        region = build_region(path)
        write_cache(cache_file(path, _cache_folder()), region)
    return _titled(region, path)


def demo_region() -> Region:
    """Neubrandenburg in north-east Germany: 20 by 20 km of town, lake and forest."""
    return load_region(DEMO_FILE)


def cached_region(path: Path) -> Region | None:
    """The region of a map file if it has been imported before."""
    osm_format(path)
    region = read_cache(cache_file(path, _cache_folder()))
    return region and _titled(region, path)


def is_demo(path: Path) -> bool:
    """Whether the file is the demo map or a copy of it."""
    osm_format(path)
    return filecmp.cmp(path, DEMO_FILE, shallow=False)


def _titled(region: Region, path: Path) -> Region:
    if is_demo(path):
        return dataclasses.replace(region, name="Neubrandenburg", data_date="2016")
    name = os.fsencode(path.name).decode(errors="replace")
    return dataclasses.replace(region, name=re.sub(r"(?i)(?<=.)(\.(osm|xml|pbf|gz|bz2))+$", "", name))


def _cache_folder() -> Path:
    chosen = os.environ.get("LOOPWRIGHT_CACHE")
    return (Path(chosen) if chosen else platformdirs.user_cache_path("loopwright", False)) / "regions"
