"""Sparse L D Lᵀ factorisation on LAPACK's dense kernels, which also counts the negative pivots.

SciPy has no sparse symmetric factorisation, and its LU is ten times slower on large frames.
"""

import numpy as np
from scipy.linalg import blas, lapack
from scipy.sparse import triu

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import Matrix
from warpbeam.solvers.ordering import Ordering

_SMALL = 120  # a remainder up to this size is added in one call


class Multifrontal:
    """The factors of a symmetric matrix. With `keep` false only `negatives` is known, in far less memory."""

    def __init__(self, matrix: Matrix, ordering: Ordering, keep: bool = True) -> None:
        ordering.fit(matrix)
        self._order = ordering.order
        upper = triu(matrix[self._order][:, self._order], format="csr")
        rows = np.repeat(np.arange(upper.shape[0]), np.diff(upper.indptr))
        self._signs = np.ones(upper.shape[0])
        self._steps: list[tuple[slice, Array, Array]] = []
        local = np.empty(upper.shape[0], dtype=int)
        remainders: list[tuple[Array, Array]] = []
        for start, stop, border, children in ordering.fronts:
            width, unknowns = stop - start, np.concatenate([np.arange(start, stop), border])
            local[unknowns] = np.arange(len(unknowns))
            panel, rest = _gather([remainders.pop() for _ in range(children)], local, width, len(border))
            own = slice(upper.indptr[start], upper.indptr[stop])
            panel[rows[own] - start, local[upper.indices[own]]] += upper.data[own]
            step, self._signs[start:stop] = _eliminate(panel, rest, keep)
            remainders.append((border, rest))
            if keep:
                self._steps.append((slice(start, stop), unknowns, step))
        self.negatives = int((self._signs < 0).sum())

    def solve(self, right: Array) -> Array:
        """The solution for one vector."""
        x = right[self._order]
        for pivots, unknowns, step in self._steps:
            change = step @ x[pivots]
            x[pivots] = 0.0
            x[unknowns] += change
        x *= self._signs
        for pivots, unknowns, step in reversed(self._steps):
            x[pivots] = x[unknowns] @ step
        solution = np.empty_like(x)
        solution[self._order] = x
        return solution


def _gather(remainders: list[tuple[Array, Array]], local: Array, width: int, reach: int) -> tuple[Array, Array]:
    """The upper triangle of a front from its children: the rows of its pivots, and the rest."""
    if len(remainders) == 1 and len(remainders[0][0]) == width + reach:
        whole = remainders[0][1]
        return whole[:width], whole[width:, width:].copy()
    panel, rest = np.zeros((width, width + reach)), np.zeros((reach, reach))
    for border, remainder in remainders:
        places = local[border]
        split = int(places.searchsorted(width))
        _add(panel, places[:split], places, remainder[:split])
        _add(rest, places[split:] - width, places[split:] - width, remainder[split:, split:])
    return panel, rest


def _add(target: Array, rows: Array, columns: Array, block: Array) -> None:
    """Adds at least the upper triangle of a block."""
    if len(columns) <= _SMALL:
        target.ravel()[rows[:, None] * target.shape[1] + columns] += block
        return
    cuts = [0, *(np.flatnonzero(np.diff(columns) > 1) + 1).tolist(), len(columns)]
    for a, b, first in zip(cuts, cuts[1:], columns[cuts[:-1]].tolist(), strict=False):
        target[rows[:b], first : first + b - a] += block[:b, a:b]


def _eliminate(panel: Array, rest: Array, keep: bool) -> tuple[Array, Array]:
    """Takes the pivots' part from `rest`. With W A₁₁ Wᵀ = J, returns [W; −A₂₁ A₁₁⁻¹] and the signs J."""
    width = len(panel)
    pivots, coupling = panel[:, :width].T, panel[:, width:].T
    L, failed = lapack.dpotrf(pivots, lower=1)
    if failed:
        return _eliminate_indefinite(pivots, coupling, rest)
    if len(rest):
        coupling = blas.dtrsm(1.0, L, coupling, side=1, lower=1, trans_a=1)
        blas.dsyrk(-1.0, coupling, 1.0, rest.T, lower=1, overwrite_c=1)
    if not keep:
        return L, np.ones(width)
    W = lapack.dtrtri(L, lower=1, overwrite_c=1)[0]
    if len(rest):
        W = np.concatenate([W, blas.dtrmm(-1.0, W, coupling, side=1, lower=1, overwrite_b=1)])
    return W, np.ones(width)


def _eliminate_indefinite(pivots: Array, coupling: Array, rest: Array) -> tuple[Array, Array]:
    diagonal = abs(pivots.diagonal())
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    values, vectors = np.linalg.eigh(pivots * scale * scale[:, None], UPLO="L")
    signs = np.where(values > 0, 1.0, -1.0)
    W = vectors.T * scale / np.sqrt(np.maximum(abs(values), 1e-17))[:, None]
    coupling = coupling @ W.T
    for sign in (1.0, -1.0):
        if len(rest) and (signs == sign).any():
            blas.dsyrk(-sign, coupling[:, signs == sign], 1.0, rest.T, lower=1, overwrite_c=1)
    return np.concatenate([W, -(coupling * signs) @ W]), signs
