"""Running annealing jobs on several cores, with results that do not depend on how many there are."""

import math
import os
import queue
import random
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple, Self, TypeVar

import numpy as np

from core.solvers.arrays import Ints
from core.solvers.priority import lower_own_priority, niceness
from core.solvers.rtpp.search.anneal import Schedule, anneal
from core.solvers.rtpp.search.graph import Graph
from core.solvers.rtpp.search.replacement import Workspace, new_workspace
from core.solvers.stop_condition import StopCondition

Value = TypeVar("Value")
MAX_THREADS = 8
POLL_S = 0.01


class Tour(NamedTuple):
    arcs: Ints  # without the depot
    value: float  # by the profits that it was annealed with
    cost: float
    load: float


class Stage(NamedTuple):
    """How each tour of a batch is annealed."""

    moves: int
    first_heat: float
    last_heat: float
    afresh: bool = False


class Workers:
    def __init__(self, graph: Graph, stop: StopCondition, seed: int) -> None:
        self._stop = stop
        self.moves_made = 0
        self._seeds = random.Random(seed)
        self._halt = np.zeros(1, np.int64)
        threads = min(os.cpu_count() or 1, MAX_THREADS)
        self._pool = ThreadPoolExecutor(threads, "search", lower_own_priority, (niceness(),))
        self._workspaces: queue.SimpleQueue[Workspace] = queue.SimpleQueue()
        for _ in range(threads):
            self._workspaces.put(new_workspace(graph))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._halt[0] = 1
        self._pool.shutdown()

    @property
    def is_done(self) -> bool:
        return self.moves_made >= self._stop.moves or self._stop.is_due()

    def new_seed(self) -> int:
        return self._seeds.getrandbits(31)

    def anneal(
        self, graph: Graph, tours: Sequence[Tour], stage: Stage, on_tour: Callable[[Tour], None]
    ) -> list[Tour]:
        """Anneal each tour. `on_tour` gets the outcomes in order, as they come in."""
        jobs = []
        for tour in tours:
            moves = int(min(stage.moves, self._stop.moves - self.moves_made))
            self.moves_made += moves
            schedule = Schedule(self.new_seed(), moves, *stage[1:])
            jobs.append(self._pool.submit(self._run, graph, tour, schedule))
        for job in jobs:
            while wait([job], min(POLL_S, self._stop.remaining_s or math.inf)).not_done:
                self._halt[0] = self._stop.is_due()
            self._halt[0] = self._stop.is_due()
            on_tour(job.result())
        return [job.result() for job in jobs]

    def each(self, jobs: Sequence[Callable[[int], Value]]) -> list[Value]:
        """Runs short jobs side by side, each with a seed of its own."""
        running = [self._pool.submit(job, self.new_seed()) for job in jobs]
        return [job.result() for job in running]

    def _run(self, graph: Graph, tour: Tour, schedule: Schedule) -> Tour:
        work = self._workspaces.get()
        try:
            best, size = np.empty_like(work.tour), len(tour.arcs) + 2
            best[0] = best[size - 1] = graph.depot
            best[1 : size - 1] = tour.arcs
            size, value, cost, load, _ = anneal(graph, work, best, size, schedule, self._halt)
        finally:
            self._workspaces.put(work)
        return Tour(best[1 : size - 1].copy(), value, cost, load)
