"""The loop requests of a data folder: `cases.csv`, and the maps that it names."""

import csv
import functools
from pathlib import Path
from typing import NamedTuple, cast

import core
from core.profiles.activities import Activity


class Case(NamedTuple):
    map_file: Path
    request: core.Request

    @property
    def region(self) -> core.Region:
        return _region(self.map_file)

    @property
    def label(self) -> str:
        least, most = (metres / 1000 for metres in self.request.length_m)
        return f"{self.map_file.name.partition('.')[0]} {self.request.activity} {least:g}-{most:g} km"


_region = functools.cache(core.load_region)


def read_cases(data: Path) -> list[Case]:
    with (data / "cases.csv").open(newline="", encoding="utf-8") as stream:
        return [
            Case(
                data / "maps" / f"{row['map']}.osm.pbf",
                core.Request(
                    start=(float(row["lat"]), float(row["lon"])),
                    length_m=(float(row["min_km"]) * 1000, float(row["max_km"]) * 1000),
                    activity=cast("Activity", row["activity"]),
                ),
            )
            for row in csv.DictReader(stream)
        ]
