"""OPLib: the search beside PyVRP at equal time, and the proofs of `exact`."""

import argparse
import statistics
import time
from pathlib import Path

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.orienteering_instances import Row, oplib_path, oplib_rows
from benchmarks.report import print_header, print_machine, print_row
from core.instances.reading import read_instance
from core.instances.solving import solve_instance
from core.solvers.orienteering.evaluate import evaluate
from core.solvers.orienteering.problem import Orienteering

MAX_MEAN_GAP = 0.005
LEAST_PROVED = 0.9
EXACT_VERTICES = 100
SIZES = ((1, 100), (101, 200), (201, 400))
# PyVRP minimises distance plus lost prizes, so a mean prize is scaled to this many mean legs. Of 3, 10, 100
# and 1000, this served it best on a sample of seven instances.
PRIZE_IN_LEGS = 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("part", choices=["search", "exact"])
    parser.add_argument("--seconds", type=float, help="for each instance (default: 1 to search, 60 to prove)")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print_machine()
    if arguments.part == "search":
        compare_searches(arguments.data, arguments.seconds or 1, arguments.seed)
    else:
        prove(arguments.data, arguments.seconds or 60, arguments.seed)


def compare_searches(data: Path, seconds: float, seed: int) -> None:
    rows, runs = oplib_rows(data), []
    for row in rows:
        problem = read_instance(oplib_path(data, row))
        ours = solve_instance(problem, "search", seconds=seconds, seed=seed)
        theirs, their_seconds = _pyvrp(problem, seconds, seed)
        gaps = [_gap(row, value) for value in (ours.result.objective, theirs, float(row["ea4op_value"]))]
        runs.append([int(row["vertices"]), *gaps, ours.seconds, their_seconds, theirs == 0])
    table = np.array(runs)
    print_header("Vertices", "Instances", "`search`", "PyVRP", "EA4OP, as published")
    for least, most in (*SIZES, (SIZES[0][0], SIZES[-1][1])):
        gaps = table[(least <= table[:, 0]) & (table[:, 0] <= most), 1:4].T
        cells = [f"{gap.mean():.2%} (worst {gap.max():.1%}, {(gap <= 0).sum()} optimal)" for gap in gaps]
        print_row([f"{least} to {most}", gaps.shape[1], *cells])
    print(f"\nMean seconds: {table[:, 4].mean():.3f}, and {table[:, 5].mean():.3f} for PyVRP.")
    print(f"PyVRP found no tour for {table[:, 6].sum():.0f}.")
    for row, gap in zip(rows, table[:, 1], strict=True):
        if gap < 0:
            print(f"{row['instance']}: the search beats the published optimum by {-gap:.2%}.")
    if table[:, 1].mean() > MAX_MEAN_GAP:
        raise SystemExit(f"the search's mean gap is above {MAX_MEAN_GAP:.1%}")


def prove(data: Path, seconds: float, seed: int) -> None:
    rows = [row for row in oplib_rows(data) if int(row["vertices"]) <= EXACT_VERTICES]
    print_header("Instance", "Published", "Found", "Status", "Seconds", "Published seconds")
    times, wrong = [], []
    for row in rows:
        problem, best = read_instance(oplib_path(data, row)), float(row["best_known"])
        result, took, _ = solve_instance(problem, "exact", seconds=seconds, seed=seed)
        print_row([row["instance"], best, result.objective, result.status, f"{took:.1f}", row["bc_seconds"]])
        if result.status == "optimal":
            times.append(took)
        if result.objective > best or (result.bound is not None and result.bound < best):
            wrong.append(row["instance"])
    print(f"\n{len(times)} of {len(rows)} proved.")
    print(f"Median {statistics.median(times):.1f} s, longest {max(times):.1f} s.")
    if wrong or len(times) < LEAST_PROVED * len(rows):
        raise SystemExit(f"too few are proved, or these contradict the published optimum: {wrong}")


def _gap(row: Row, value: float) -> float:
    return 1 - value / float(row["best_known"])


def _pyvrp(problem: Orienteering, seconds: float, seed: int) -> tuple[float, float]:
    """The profit of its tour by our evaluator, or 0 without one; and the time that it took."""
    times = problem.times.astype(np.int64)
    np.fill_diagonal(times, 0)
    mean_leg = 2 * problem.budget / problem.vertex_count
    prizes = np.rint(problem.profit * PRIZE_IN_LEGS * mean_leg / problem.profit.mean()).astype(int)
    stops = np.flatnonzero(problem.is_inner).tolist()
    model = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in times],
        clients=[pyvrp.Client(location=stop, prize=int(prizes[stop]), required=False) for stop in stops],
        depots=[pyvrp.Depot(location=problem.start)],
        vehicle_types=[pyvrp.VehicleType(1, max_distance=int(problem.budget))],
        distance_matrices=[times],
        duration_matrices=[np.zeros_like(times)],
    )
    began = time.monotonic()
    best = pyvrp.solve(model, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    took = time.monotonic() - began
    if not best.is_feasible():
        return 0, took
    visits = [stops[step.idx] for route in best.routes() for step in route if step.is_client()]
    tour = [problem.start, *visits, problem.end]
    return evaluate(problem, tour, [0] * len(tour)), took


if __name__ == "__main__":
    main()
