"""Small random instances, and their optima by trying everything."""

import itertools
import math

import numpy as np

from core.solvers.orienteering.problem import Collection, Orienteering

FIXED, DISCRETE, CONCAVE, CONVEX = Collection


def random_times(rng, count, shape):
    if shape == "plane":
        xy = rng.random((count, 2)) * 10
        return np.hypot(*(xy[:, None] - xy).T)
    if shape == "grid":  # many ties, and vertices in the same place
        xy = rng.integers(0, 3, (count, 2)) * 3
        return abs(xy[:, None] - xy).sum(axis=2).astype(float)
    times = rng.integers(0, 14, (count, count)).astype(float)
    if shape == "one-way":
        times[rng.random((count, count)) < 0.2] = np.inf
    return np.minimum(times, times.T) + 1 if shape == "symmetric" else times


def random_problem(seed, kinds=None, count=None):
    """Without kinds, a plain problem."""
    rng = np.random.default_rng(seed)
    count = count or int(rng.integers(5, 8) if kinds else rng.integers(6, 10))
    times = random_times(rng, count, ("plane", "asymmetric", "grid", "symmetric", "one-way")[seed % 5])
    profits = rng.integers(0, 9, count) * (1 if seed % 3 else rng.random(count))
    ends = {"start": int(rng.integers(count))} | ({"end": int(rng.integers(count))} if seed % 2 else {})
    if not kinds:
        return Orienteering.of(times, profits, rng.integers(6, 27), **ends)
    least, collection = rng.integers(0, 7, count) / 2, rng.choice(kinds, count)
    return Orienteering.of(
        times,
        profits,
        rng.integers(15, 45),
        collection=collection,
        rate=rng.choice([0.1, 0.3, 0.45, 0.8, 1], count),
        min_stay=least,
        max_stay=np.where(collection == DISCRETE, 3.5 * least, least + rng.integers(0, 12, count)),
        compulsory=np.flatnonzero(rng.random(count) < 0.2),
        **ends,
    )


def quickest_by_set(problem):
    """For each set of stops, the least travel in any order."""
    times, quickest = problem.times.tolist(), {}
    paths = {(frozenset(), problem.start): 0.0}
    while paths:
        longer = {}
        for (stops, last), time in paths.items():
            home = times[last][problem.end] if last != problem.end else 0
            quickest[stops] = min(quickest.get(stops, math.inf), time + home)
            for vertex in set(range(len(times))) - stops - {problem.start, problem.end}:
                key = (stops | {vertex}, vertex)
                longer[key] = min(longer.get(key, math.inf), time + times[last][vertex])
        paths = longer
    return quickest


def optimum(problem):
    """None if there is no tour."""
    ends = {problem.start, problem.end}
    needed = set(np.flatnonzero(problem.is_compulsory).tolist()) - ends
    best = max(
        best_profit(problem, sorted(stops), problem.budget - travel)
        for stops, travel in quickest_by_set(problem).items()
        if needed <= stops
    )
    return best + problem.profit[list(ends)].sum() if best >= 0 else None


def best_profit(problem, stops, time):
    """Every number of passes and every extreme convex stay is tried. One convex stop in turn shares the
    rest with the concave ones, on a fine grid."""
    if problem.min_stay[stops].sum() > time + 1e-9:
        return -math.inf
    concave = [stop for stop in stops if problem.collection[stop] == CONCAVE]
    flowing, best = _concave_profit(problem, concave), -math.inf
    for free in [None, *(stop for stop in stops if problem.collection[stop] == CONVEX)]:
        others = [stop for stop in stops if stop != free and stop not in concave]
        choices = np.array(list(itertools.product(*(_stays(problem, stop) for stop in others))))
        profit = sum((gain(problem, stop, choices[:, at]) for at, stop in enumerate(others)), np.zeros(1))
        left = time - choices.sum(axis=1)[:, None]
        if free is None:
            best = max(best, (profit[:, None] + flowing(left)).max())
            continue
        low, high = problem.min_stay[free], problem.max_stay[free]
        longest = (left - problem.min_stay[concave].sum()).clip(low, high)
        shortest = (left - problem.max_stay[concave].sum()).clip(low, high)
        stay = shortest + (longest - shortest) * np.linspace(0, 1, 1500 if concave else 1)
        best = max(best, (profit[:, None] + gain(problem, free, stay) + flowing(left - stay)).max())
    return best


def gain(problem, stop, stay):
    rate, least, most = problem.rate[stop], problem.min_stay[stop], problem.max_stay[stop]
    shares = {
        FIXED: lambda: 1 + 0 * stay,
        DISCRETE: lambda: 1 - (1 - rate) ** (stay / least if least else 1 + 0 * stay),
        CONCAVE: lambda: 1 - np.exp(-rate * stay),
        CONVEX: lambda: (np.exp(stay / most) - 1) / (math.e - 1) if most else 1 + 0 * stay,
    }
    return problem.profit[stop] * shares[problem.collection[stop]]()


def _stays(problem, stop):
    least, most = problem.min_stay[stop], problem.max_stay[stop]
    if problem.collection[stop] == DISCRETE and least:
        return least * np.arange(1, most // least + 1)
    return [least, most] if problem.collection[stop] == CONVEX else [least]


def _concave_profit(problem, stops):
    """As a function of their time: thin slices of the stays are taken, the steepest first."""
    grids = [np.linspace(problem.min_stay[stop], problem.max_stay[stop], 2000) for stop in stops]
    curves = [gain(problem, stop, grid) for stop, grid in zip(stops, grids, strict=True)]
    width, rise = (np.concatenate([[], *map(np.diff, parts)]) for parts in (grids, curves))
    width, rise = width[width > 0], rise[width > 0]
    order = np.argsort(-rise / width)
    time = problem.min_stay[stops].sum() + np.append(0, width[order].cumsum())
    profit = sum(curve[0] for curve in curves) + np.append(0, rise[order].cumsum())
    return lambda left: np.where(left >= time[0] - 1e-9, np.interp(left, time, profit), -np.inf)
