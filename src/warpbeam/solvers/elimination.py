"""Exact changes of unknowns, x = T q, that remove rigid constraints and isolate very stiff rows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import (
    Entries,
    Matrix,
    entries,
    from_entries,
    is_dense,
    pruned,
    row_sizes,
    scale_columns,
    scale_rows,
    solver,
)

REDUNDANT = 2e-5  # a constraint that the others give to within this is theirs again: typed geometry is no closer
_DEPENDENT = 1e-8  # the same for a stiff row, where either decision is exact
_NOISE = 1e-14
_UNSTRESSED = 1e-9
_SMALLEST = 0.3, 0.02, 0.001  # of its row: the smallest pivot in a column of preference 0, 1, and 2 or more
_MOST_NOISE = 1e-11
_GROWTH = 1e9  # a change of unknowns with larger entries loses more digits than it saves
_BAND = 1e3  # stiff rows are taken in bands of this ratio, the stiffest first
_CLUSTER, _FILL = 600, 3e7  # rows that join more unknowns than this into dense blocks are left as they are


class Step(NamedTuple):
    """Pivots that are eliminated together, as a part of the LU factors of the rows."""

    rows: Array
    columns: Array
    values: Array
    upper: Matrix
    """The pivots' rows, each over its pivot."""
    later: Array
    """The rows that are still to be eliminated."""
    lower: Matrix
    """Their entries in the pivots' columns."""


@dataclass(frozen=True, eq=False)
class Reduction:
    """The unknowns q that satisfy C x = 0, and the factors of C that gave them."""

    T: Matrix
    kept: Array
    """The entry of x that each entry of q takes the place of."""
    pivots: Array
    """For each constraint, how far it is from repeating those before it; 0 if it is redundant."""
    scale: Array
    sizes: Array
    """The largest term of each constraint, with the unknowns at their `scale`."""
    steps: list[Step]

    def forces(self, residual: Array, on_redundant: Array | None = None) -> Array:
        """A μ with Cᵀ μ = residual. Redundant constraints take nothing, or `on_redundant` over their `sizes`."""
        left, parts = residual * self.scale, []
        for step in self.steps:
            parts.append(left[step.columns])
            left = left - step.upper.T @ parts[-1]
        forces = np.zeros(len(self.sizes)) if on_redundant is None else on_redundant * (self.pivots == 0)
        for step, part in zip(self.steps[::-1], parts[::-1]):
            forces[step.rows] = (part - step.lower.T @ forces[step.later]) / step.values
        return forces / self.sizes

    def motion(self, values: Array) -> Array:
        """An x with C x = values, in all but the redundant constraints."""
        left, parts, x = values / self.sizes, [], np.zeros(len(self.scale))
        for step in self.steps:
            parts.append(left[step.rows] / step.values)
            left[step.later] -= step.lower @ parts[-1]
        for step, part in zip(self.steps[::-1], parts[::-1]):
            x[step.columns] = part - step.upper @ x
        return x * self.scale

    def self_stressed(self) -> Array:
        """The constraints that can carry forces with no load. Random forces on the redundant ones show them all."""
        if self.pivots.all():
            return np.empty(0, dtype=int)
        trial = np.random.default_rng(0).uniform(1, 2, len(self.sizes))
        return np.flatnonzero(abs(self.forces(0 * self.scale, trial) * self.sizes) > _UNSTRESSED)


def eliminate(C: Matrix, scale: Array, preference: Array | None = None) -> Reduction:
    """Solves the constraints, which may be redundant, for some unknowns: those of the highest `preference` if it can.

    `scale` gives the sizes at which the unknowns are comparable.
    """
    if plain := _of_single_unknowns(C, scale):
        return plain
    rows, sizes = _unit_rows(scale_columns(C, scale))
    taken = np.zeros(len(scale), dtype=bool)
    steps, pivots = _steps(
        rows, taken, np.zeros(len(scale), int) if preference is None else preference.astype(int), rigid=True
    )
    kept = np.flatnonzero(~taken)
    T = from_entries((len(scale), len(kept)), is_dense(C), (kept, np.arange(len(kept)), np.ones(len(kept))))
    return Reduction(scale_rows(scale, _back_substituted(T, steps)), kept, pivots, scale, sizes, steps)


def _of_single_unknowns(C: Matrix, scale: Array) -> Reduction | None:
    """The same at once, if each constraint holds one unknown of its own, as plain supports do."""
    rows, columns, values = entries(C)
    count, dense, kept = len(rows), is_dense(C), (np.bincount(columns, minlength=len(scale)) == 0).nonzero()[0]
    if not count == C.shape[0] == len(scale) - len(kept) or np.count_nonzero(rows[1:] == rows[:-1]):
        return None
    ones, values = np.ones(count), values * scale[columns]
    upper = from_entries(C.shape, dense, (rows, columns, ones))
    step = Step(rows, columns, np.sign(values), upper, rows[:0], C[:0, :count])
    T = from_entries((len(scale), len(kept)), dense, (kept, np.arange(len(kept)), scale[kept]))
    return Reduction(T, kept, ones, scale, abs(values), [step])


def isolate(rows: Matrix, stiffness: Array, sizes: Array) -> tuple[Matrix | None, Array]:
    """A change of unknowns after which the stiffest rows are unknowns themselves, so that they swamp no others.

    `sizes` are the rows' sizes before constraints reduced them. Returns the change, None if there is no fit one,
    and the new unknowns that no row touches, which are known only if every row could be taken.
    """
    dense, every = is_dense(rows), np.arange(rows.shape[1])
    size = row_sizes(rows)
    live = np.flatnonzero((size > 10 * _NOISE * sizes) & (stiffness > 0))
    level = np.log(stiffness[live]) + 2 * np.log(size[live])
    band = np.floor((level.max(initial=-np.inf) - level) / np.log(_BAND))
    rows = _unit_rows(rows[live])[0]
    T = from_entries((len(every), len(every)), dense, (every, every, np.ones(len(every))))
    taken = np.zeros(len(every), dtype=bool)
    for number in np.unique(band):
        so_far = (T if taken.any() else None), every[:0]
        if not dense and _too_dense(rows[np.flatnonzero(band <= number)]):
            return so_far
        for step in _steps(rows[np.flatnonzero(band == number)] @ T, taken, 0 * every, rigid=False)[0]:
            T = T - T[:, step.columns] @ step.upper
        if abs(T).max() > _GROWTH:
            return so_far
    return T, every[~taken]


class Sharing:
    """Divides the forces of redundant constraints in proportion to `weight` squared, as springs of that stiffness
    do.
    """

    def __init__(self, C: Matrix, reduction: Reduction, weight: Array) -> None:
        self._reduction, self._rows = reduction, reduction.self_stressed()
        if not len(self._rows):
            return
        self._weight, C = (weight / reduction.sizes)[self._rows], C[self._rows]
        independent = np.delete(np.arange(C.shape[1]), eliminate(C, reduction.scale).kept)
        self._A = scale_rows(self._weight, scale_columns(C, reduction.scale))[:, independent]
        # The least forces that balance the same loads, from an augmented system: normal equations would lose the
        # weights.
        (count, rank), (rows, columns, values) = self._A.shape, entries(self._A)
        diagonal = (np.arange(count), np.arange(count), np.full(count, 1e-6))
        parts = diagonal, (rows, count + columns, values), (count + columns, rows, values)
        self._solve = solver(from_entries((count + rank, count + rank), is_dense(C), *parts))

    def forces(self, residual: Array) -> Array:
        """The μ with Cᵀ μ = residual."""
        forces, count = self._reduction.forces(residual), len(self._rows)
        if count:
            loads = self._A.T @ (forces[self._rows] / self._weight)
            forces[self._rows] = self._weight * self._solve(np.append(np.zeros(count), loads))[:count]
        return forces


def _unit_rows(rows: Matrix) -> tuple[Matrix, Array]:
    sizes = row_sizes(rows)
    sizes[sizes == 0] = 1.0
    return scale_rows(1 / sizes, rows), sizes


def _too_dense(rows: Matrix) -> bool:
    from scipy.sparse.csgraph import connected_components

    sizes = np.bincount(connected_components(abs(rows).T @ abs(rows), directed=False)[1])
    return bool(sizes.max() > _CLUSTER or (sizes**2.0).sum() > _FILL)


def _steps(C: Matrix, taken: Array, preference: Array, rigid: bool) -> tuple[list[Step], Array]:
    """Gaussian elimination, many independent pivots at a time. Marks their columns in `taken`.

    A pivot's unknown becomes zero if the rows are `rigid`, and otherwise the value of its row.
    """
    steps, pivots, left, noise = [], np.zeros(C.shape[0]), np.arange(C.shape[0]), _NOISE
    while len(left):
        rows, columns, values = entries(C)
        real = abs(values) > noise
        free = real & ~taken[columns]
        sizes = np.zeros(len(left))
        np.maximum.at(sizes, rows, abs(values) * free)
        live = sizes > (REDUNDANT if rigid else _DEPENDENT)
        if not live.any():
            break
        on = np.flatnonzero(free & live[rows])
        row, column, value = _independent_pivots((rows[on], columns[on], values[on]), sizes, preference)
        slot = np.full(len(left), -1)
        slot[row] = np.arange(len(row))
        on = np.flatnonzero((slot[rows] >= 0) & (free if rigid else real))
        if not rigid:
            on = on[columns[on] != column[slot[rows[on]]]]
        place = slot[rows[on]]
        upper = from_entries((len(row), len(taken)), is_dense(C), (place, columns[on], values[on] / value[place]))
        taken[column], pivots[left[row]], live[row] = True, sizes[row], False
        C = C[np.flatnonzero(live)]
        steps.append(Step(left[row], column, value, upper, left[live], C[:, column]))
        noise = max(noise, _noise_after(upper)) if rigid else noise
        C, left = pruned(C - steps[-1].lower @ upper, noise), left[live]
    return steps, pivots


def _noise_after(upper: Matrix) -> float:
    """Small pivots magnify rounding errors, which would fill a sparse matrix if they were kept."""
    return _NOISE if is_dense(upper) else min(_NOISE * abs(upper.data).max(initial=1.0) ** 2, _MOST_NOISE)


def _back_substituted(T: Matrix, steps: list[Step]) -> Matrix:
    """T with the rows of the eliminated unknowns, which follow from those eliminated later."""
    noise = max((_noise_after(step.upper) for step in steps), default=_NOISE)
    for step in steps[::-1]:
        rows, columns, values = entries(pruned(step.upper @ T, noise))
        if len(rows):
            T = T - from_entries(T.shape, is_dense(T), (step.columns[rows], columns, values))
    return T


def _independent_pivots(candidates: Entries, sizes: Array, preference: Array) -> Entries:
    """Large entries in sparse columns, such that no chosen row holds another's column."""
    rows, columns, values = candidates
    relative, liked = abs(values) / sizes[rows], preference[columns]
    good = (relative >= np.take(_SMALLEST, liked, mode="clip")) & (sizes[rows] >= 0.03 * sizes.max())
    cost = np.bincount(columns)[columns] - relative - len(sizes) * liked
    best = np.flatnonzero(good)[np.lexsort((cost[good], rows[good]))]
    best = best[np.diff(rows[best], prepend=-1) > 0]
    # Short rows go first. Scattering the rest lets a chain of rows fall in a few rounds rather than one by one.
    rank = np.full(len(sizes), np.inf)
    rank[rows[best]] = np.bincount(rows)[rows[best]] + (rows[best] * 0.6180339887498949) % 1
    claim = np.full(len(preference), np.inf)
    np.minimum.at(claim, columns[best], rank[rows[best]])
    first_user = np.full(len(preference), np.inf)
    np.minimum.at(first_user, columns, rank[rows])
    beaten = np.zeros(len(sizes), dtype=bool)
    beaten[rows[claim[columns] < rank[rows]]] = True
    best = best[~beaten[rows[best]] & (first_user[columns[best]] == rank[rows[best]])]
    return rows[best], columns[best], values[best]
