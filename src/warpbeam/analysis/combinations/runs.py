"""Analysing many combinations in runs of neighbours, on as many cores as pay.

The first combination gives the mesh and the modes from which every run starts. Within a run, each combination goes on
from those of the one before. The runs depend on the model alone, so the results are the same on any number of cores.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from math import isqrt
from time import monotonic
from typing import Generic, TypeVar

from warpbeam.analysis.combinations import in_combination
from warpbeam.analysis.combinations.cores import given_jobs, processes_for
from warpbeam.analysis.combinations.workers import Workers
from warpbeam.arrays import Array
from warpbeam.errors import WarpbeamError
from warpbeam.fem.refinement.discretisation import Discretisation
from warpbeam.fem.refinement.meshes import Meshes, MeshKey
from warpbeam.progress import Stage, progress
from warpbeam.solvers.threads import no_threads_for, one_thread
from warpbeam.structure import Structure

R = TypeVar("R")
Discretised = Callable[[Structure], Discretisation]
"""Gives the discretisation that a run has for a structure, which differs with its slack rods."""

WORTH_A_WORKER = 1.5  # seconds of work still to do, for each worker: about twice what its start takes


def each_combination(
    structure: Structure,
    names: Sequence[str | None],
    analyse: Callable[[Discretised, str | None], R],
    meshes: Meshes,
) -> list[R]:
    """`analyse(discretised, name)` for each name. An error is that of the first combination to fail, and names it.

    `analyse` and what it returns must survive pickling, and it must keep nothing from one call to the next that could
    change a result. What it returns is kept for all the combinations, so it should hold no solution or system.
    """
    with one_thread():
        if len(names) == 1:
            with in_combination(names[0]):
                return [analyse(cache(meshes.first), names[0])]
        given_jobs()  # a mistake in it should not wait for a long analysis to show
        with progress("Combinations", len(names)) as stage:
            return _Schedule(_Runs(structure, names, analyse, meshes), stage).results()


class _Runs(Generic[R]):
    """The work that each process has a copy of."""

    def __init__(
        self,
        structure: Structure,
        names: Sequence[str | None],
        analyse: Callable[[Discretised, str | None], R],
        meshes: Meshes,
    ) -> None:
        self.structure, self.meshes, self._analyse = structure, meshes, analyse
        length = isqrt(len(names))  # long runs gain more from their neighbours, and short ones share out better
        self.names = [names[:1], *(names[first : first + length] for first in range(1, len(names), length))]
        self._first_mesh: MeshKey | None = None
        self._first_modes: Array | None = None

    def __call__(self, run: int) -> list[R]:
        with one_thread():
            return list(self.results(run))

    def results(self, run: int) -> Iterator[R]:
        own: dict[Structure, Discretisation] = {}

        def discretised(structure: Structure) -> Discretisation:
            if structure not in own:
                own.clear()  # there may be as many sets of slack rods as combinations
                own[structure] = self._start(structure)
            return own[structure]

        for name in self.names[run]:
            with in_combination(name):
                result = self._analyse(discretised, name)
            if run == 0 and self.structure in own:
                self._first_mesh = self.meshes.keep(own[self.structure])
                self._first_modes = own[self.structure].neighbours
            yield result

    def _start(self, structure: Structure) -> Discretisation:
        if structure is not self.structure:
            return self.meshes.at(structure, None)
        discretisation = self.meshes.at(structure, self._first_mesh)
        if self._first_modes is not None:
            discretisation.remember(self._first_modes)
        return discretisation


class _Schedule(Generic[R]):
    """This process takes one run after another, and starts workers once it sees that they will pay."""

    def __init__(self, runs: _Runs[R], stage: Stage) -> None:
        self._runs, self._stage, self._count = runs, stage, sum(map(len, runs.names))
        self._waiting = deque(range(len(runs.names)))
        self._done: dict[int, list[R]] = {}
        structure = runs.structure
        shared = structure, structure.source, structure.model, runs.meshes
        self._workers = Workers(runs, shared, self._waiting, self._receive)
        self._times, self._decided = [monotonic()], False

    def results(self) -> list[R]:
        try:
            self._take_runs()
            self._workers.finish()
        finally:
            self._workers.stop()
        # A run that failed anywhere is done again here, in its turn, so that the error is the same as on one core.
        runs = range(len(self._runs.names))
        return [result for run in runs for result in self._done.get(run) or self._runs.results(run)]

    def _take_runs(self) -> None:
        try:
            while (run := self._next_run()) is not None:
                results = []
                with no_threads_for(self._workers.started):
                    for result in self._runs.results(run):
                        results.append(result)
                        self._stage.done += 1
                        self._consider_workers()
                self._done[run] = results
        except WarpbeamError:
            if not self._workers.started:
                raise
            self._waiting.clear()

    def _next_run(self) -> int | None:
        with suppress(IndexError):
            return self._waiting.popleft()
        return None

    def _receive(self, run: int, results: list[R]) -> None:
        self._done[run] = results
        self._stage.done += len(results)

    def _consider_workers(self) -> None:
        """The first combination's time includes the start, so it counts only if it is long."""
        if self._decided:
            return
        times = self._times
        times.append(monotonic())
        if len(times) == 2:
            each = max(times[1] - times[0] - WORTH_A_WORKER, 0.0)
        else:
            each = (times[-1] - times[1]) / (len(times) - 2)
        left, runs = each * (self._count - self._stage.done), len(self._waiting) - (len(times) == 2)
        if left >= WORTH_A_WORKER and runs > 0:
            self._decided = True
            wanted = min(runs, int(left / WORTH_A_WORKER))
            self._workers.start(min(wanted, processes_for(self._runs.structure) - 1))
