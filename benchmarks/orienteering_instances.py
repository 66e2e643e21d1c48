"""The published orienteering instances, and their known values."""

import csv
from pathlib import Path

import numpy as np
from scipy.sparse import csgraph

from core.instances.tsplib import DISTANCES, euclidean, read_points
from core.solvers.orienteering.problem import Collection, Orienteering

Row = dict[str, str]
# Fitted to the paper's tables, which its own formula for the rates does not reproduce.
PASS_PERCENT = np.array([20, 22, 23, 25, 26, 28, 29, 30, 32, 34, 35, 36, 38, 40, 41, 42, 44, 46, 47, 48])


def rows_of(data: Path, name: str) -> list[Row]:
    with (data / "benchmarks" / name).open(newline="") as table:
        return list(csv.DictReader(table))


def oplib_rows(data: Path) -> list[Row]:
    """Those with a note are left out: their scores changed after the optima were published."""
    return [row for row in rows_of(data, "oplib/best_known.csv") if not row["note"]]


def oplib_path(data: Path, row: Row) -> Path:
    return data / "benchmarks" / "oplib" / f"gen{row['generation']}" / f"{row['instance']}.oplib"


def opvp_instance(data: Path, row: Row) -> Orienteering:
    """After section 7 of Erdoğan and Laporte, from the first points of a TSPLIB file."""
    text = (data / "benchmarks" / "tsplib" / f"{row['instance']}.tsp").read_text()
    xy, compulsory = read_points(text)[: int(row["vertices"])], int(row["compulsory"])
    times, key, span = DISTANCES["EUC_2D"](xy), xy.sum(axis=1).astype(int), int(np.ptp(xy, axis=0).sum())
    is_stop = np.arange(len(xy)) > 0
    least = -(-span * (15 + key % 15) // 1500) * is_stop
    budget = 5 * span // 2 + 2 * least[:compulsory].sum()
    collection = Collection[row["model"].upper()]
    return Orienteering.of(
        times,
        (10 + key % 90) * is_stop,
        budget,
        collection=collection,
        rate=PASS_PERCENT[key % 20] / 100 / (200 if collection == Collection.CONCAVE else 1),
        min_stay=least,
        max_stay=10 * least if collection == Collection.CONVEX else budget - 2 * times[0],
        compulsory=range(compulsory),
    )


def outing_instance(seed: int, count: int = 250) -> Orienteering:
    """Like a walk or ride among sights: clustered stops of every kind, times in seconds that differ by
    direction, a few compulsory stops, and two to five hours."""
    rng = np.random.default_rng(seed)
    centres = rng.uniform(-1500, 1500, (10, 2))
    xy = centres[rng.integers(len(centres), size=count)] + rng.normal(0, 300, (count, 2))
    direct = euclidean(xy) * rng.uniform(1.1, 1.5, (count, count))
    collection, least = rng.integers(len(Collection), size=count), rng.choice([120, 300, 600], count)
    return Orienteering.of(
        csgraph.floyd_warshall(direct),
        rng.choice([1, 2, 3, 5, 8], count),
        3600 * (2 + seed % 4),
        collection=collection,
        rate=np.where(collection == Collection.DISCRETE, 0.5, 0.5 / least),
        min_stay=least,
        max_stay=4 * least,
        compulsory=np.argsort(direct[0])[[40, 80]][: seed % 3],
    )
