"""Sparse L D Lᵀ factorisation on LAPACK's dense kernels, which also counts the negative pivots.

SciPy has no sparse symmetric factorisation, and its LU is ten times slower on large frames. Each front is three dense
arrays, of which the upper triangles count: its pivots, their coupling to its border, and the remainder on that border.
LAPACK sees their transposes, and works in place, since fresh memory costs more than the arithmetic.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import Entries, Matrix
from warpbeam.solvers.ordering import Front, Ordering
from warpbeam.solvers.spare import Spare
from warpbeam.solvers.threads import LARGE, ThreadTrial, threads_for

_ROWS = 64  # of a remainder, added at once
_RUN = 16  # the mean length of the runs of a border, from which it is added by rectangles
_LONGEST = 256  # so that little is added under the diagonal

Run = tuple[slice, slice]  # places in a remainder, and in the front that takes it


class _Step(NamedTuple):
    """The factors of one front: A₁₁⁻¹ = W diag(signs) Wᵀ, and `follow` is −A₁₁⁻¹ A₁₂."""

    pivots: slice
    border: Array
    W: Array
    signs: Array | None
    follow: Array


class Multifrontal:
    """The factors of a symmetric matrix. With `keep` false only `negatives` is known, in far less memory."""

    def __init__(self, matrix: Matrix, ordering: Ordering, keep: bool = True) -> None:
        """`ordering` must have been fitted to the matrix, or to one with more entries."""
        self._order, self._operations = ordering.order, ordering.operations
        self._store: list[Array] = []
        self._spare = ordering.spare
        self._steps: list[_Step] = []
        self.negatives = 0
        self._factorise(_upper_triangle(matrix, self._order), ordering, keep)

    def solve(self, right: Array) -> Array:
        """The solution for one vector."""
        x = right[self._order]
        with threads_for(self._operations > LARGE):
            for pivots, border, W, signs, follow in self._steps:  # `dot` is quicker to call than `@`
                part = x[pivots]
                x[border] += part.dot(follow)
                W.dot(part.dot(W) if signs is None else signs * part.dot(W), out=part)
            for pivots, border, _, _, follow in reversed(self._steps):
                part = x[pivots]
                part += follow.dot(x[border])
        solution = np.empty_like(x)
        solution[self._order] = x
        return solution

    def _factorise(self, upper: Entries, ordering: Ordering, keep: bool) -> None:
        fronts, spare = ordering.fronts, self._spare
        sizes = [front.entries for front in fronts]
        store, used = spare.zeros(sum(sizes) if keep else max(sizes)), 0
        self._store.append(store)
        stacks, local = _Stacks(fronts, spare), np.empty(len(self._order), dtype=int)
        rows, columns, values = upper
        threads = ThreadTrial()
        bounds = rows.searchsorted([*(front.start for front in fronts), len(self._order)]).tolist()
        for front, size, own in zip(fronts, sizes, map(slice, bounds, bounds[1:])):
            start, stop, border = front[:3]
            width, panel = stop - start, store[used : used + size]
            pivots, coupling = panel[: width**2].reshape(width, width), panel[width**2 :].reshape(width, -1)
            local[start:stop], local[border] = np.arange(-width, 0), np.arange(len(border))
            children, rest = stacks.exchange(front)
            _gather(children, local, pivots, coupling, rest)
            row, column = rows[own] - start, local[columns[own]]
            panel[np.where(column < 0, (row + 1) * width, width**2 + row * len(border)) + column] += values[own]
            signs = _eliminate(pivots, coupling, rest, keep, threads)
            self.negatives += 0 if signs is None else int((signs < 0).sum())
            if keep:
                self._steps.append(_Step(slice(start, stop), border, pivots, signs, coupling))
                used += size
        spare.put_by(stacks.room)

    def __del__(self) -> None:
        """The next factorisation with this ordering gets the memory."""
        self._spare.put_by(self._store)


def _upper_triangle(matrix: Matrix, order: Array) -> Entries:
    """Its entries in the order of elimination, row by row."""
    by_rows, position = matrix.tocsr()[order], np.empty_like(order)
    position[order] = np.arange(len(order))
    rows, columns = np.arange(len(order)).repeat(np.diff(by_rows.indptr)), position[by_rows.indices]
    upper = np.flatnonzero(columns >= rows)
    return rows[upper], columns[upper], by_rows.data[upper]


class _Stacks:
    """Room for the remainders. Fronts at even and odd depths take turns, so that none is in its children's way."""

    def __init__(self, fronts: list[Front], spare: Spare) -> None:
        tops: list[list[int]] = [[0], [0]]
        self._places, most = {}, [0, 0]
        for front in fronts:
            own, below = tops[front.depth % 2], tops[1 - front.depth % 2]
            del below[len(below) - front.children :]
            self._places[front.start] = slice(own[-1], own[-1] + len(front.border) ** 2)
            own.append(self._places[front.start].stop)
            most[front.depth % 2] = max(most[front.depth % 2], own[-1])
        self.room = [spare.zeros(size) for size in most]  # what lies under a diagonal is never used
        self._waiting: list[tuple[Array, Array]] = []

    def exchange(self, front: Front) -> tuple[list[tuple[Array, Array]], Array]:
        """The borders and remainders of a front's children, and room for its own."""
        children = [self._waiting.pop() for _ in range(front.children)]
        rest = self.room[front.depth % 2][self._places[front.start]].reshape(len(front.border), len(front.border))
        self._waiting.append((front.border, rest))
        return children, rest


def _gather(children: list[tuple[Array, Array]], local: Array, pivots: Array, coupling: Array, rest: Array) -> None:
    width = len(pivots)
    if len(children) == 1 and len(children[0][0]) == width + len(rest):
        whole = children[0][1]
        pivots[:], coupling[:] = whole[:width, :width], whole[:width, width:]
        for row in range(0, len(rest), _ROWS):
            rest[row : row + _ROWS, row:] = whole[width + row : width + row + _ROWS, width + row :]
        return
    pivots[:] = coupling[:] = 0.0
    for row in range(0, len(rest), _ROWS):
        rest[row : row + _ROWS, row:] = 0.0
    for border, remainder in children:
        places = local[border]
        split = int(places.searchsorted(0))
        inner, outer = places[:split] + width, places[split:]
        inner_runs, outer_runs = _runs(inner), _runs(outer)
        if len(border) >= _RUN * (len(inner_runs) + len(outer_runs)):
            _add_runs(pivots, inner_runs, inner_runs, remainder[:split, :split])
            _add_runs(coupling, inner_runs, outer_runs, remainder[:split, split:])
            _add_runs(rest, outer_runs, outer_runs, remainder[split:, split:])
        else:
            _add(pivots, inner, inner, remainder[:split, :split])
            _add(coupling, inner, outer, remainder[:split, split:])
            _add(rest, outer, outer, remainder[split:, split:])


def _runs(places: Array) -> list[Run]:
    """The unbroken stretches of ascending places, none very long."""
    if not len(places):
        return []
    breaks = np.flatnonzero(places[1:] - places[:-1] > 1) + 1
    cuts = sorted({*range(0, len(places), _LONGEST), *breaks.tolist(), len(places)})
    starts = places[cuts[:-1]].tolist()
    return [(slice(a, b), slice(start, start + b - a)) for (a, b), start in zip(pairwise(cuts), starts)]


def _add_runs(target: Array, rows: list[Run], columns: list[Run], block: Array) -> None:
    """As `_add`, by whole rectangles, which is several times quicker if they are not tiny."""
    for number, (from_rows, to_rows) in enumerate(rows):
        source, sums = block[from_rows], target[to_rows]
        for from_columns, to_columns in columns[number if rows is columns else 0 :]:
            part = sums[:, to_columns]
            part += source[:, from_columns]


def _add(target: Array, rows: Array, columns: Array, block: Array) -> None:
    """Adds a block, or little more than its upper triangle if its rows are its columns."""
    flat, starts = target.reshape(-1), rows[:, None] * target.shape[1]
    for row in range(0, len(rows), _ROWS):
        first = row if rows is columns else 0
        values = block[row : row + _ROWS, first:]
        np.add.at(flat, (starts[row : row + _ROWS] + columns[first:]).ravel(), values.ravel())


def _eliminate(pivots: Array, coupling: Array, rest: Array, keep: bool, threads: ThreadTrial) -> Array | None:
    """Takes the pivots' part from `rest`, and returns the signs J, or None if all are positive.

    With Wᵀ A₁₁ W = J, `pivots` becomes W and `coupling` becomes −A₁₁⁻¹ A₁₂.
    """
    L, failed = lapack.dpotrf(pivots.T, lower=1)
    if failed:
        return _eliminate_indefinite(pivots, coupling, rest, keep, threads)
    with threads.product(coupling.size * (len(rest) + (1 + keep) * len(pivots))):
        if len(rest):
            blas.dtrsm(1.0, L, coupling.T, side=1, lower=1, trans_a=1, overwrite_b=1)
            blas.dsyrk(-1.0, coupling.T, 1.0, rest.T, lower=1, overwrite_c=1)
        if keep:
            pivots[:] = lapack.dtrtri(L, lower=1, overwrite_c=1)[0].T
            if len(rest):
                blas.dtrmm(-1.0, pivots.T, coupling.T, side=1, lower=1, overwrite_b=1)
    return None


def _eliminate_indefinite(pivots: Array, coupling: Array, rest: Array, keep: bool, threads: ThreadTrial) -> Array:
    diagonal = abs(pivots.diagonal())
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))[:, None]
    upper = np.triu(pivots) * scale * scale.T
    values, vectors = np.linalg.eigh(upper, UPLO="U")
    signs = np.where(values > 0, 1.0, -1.0)
    pivots[:] = scale * vectors / np.sqrt(np.maximum(abs(values), 1e-17))
    scaled = pivots.T @ coupling
    for sign in (1.0, -1.0):
        if (part := scaled[signs == sign]).size:
            with threads.product(part.size * len(rest)):
                blas.dsyrk(-sign, part.T, 1.0, rest.T, lower=1, overwrite_c=1)
    if keep:
        coupling[:] = -(pivots * signs) @ scaled
    return signs
