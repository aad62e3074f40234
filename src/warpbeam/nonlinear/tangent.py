"""Assembling the tangent stiffness, solving with it and counting its negative pivots."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lapack

from warpbeam.arrays import Array

_DENSE = 230  # freedoms


class Tangent(NamedTuple):
    """A symmetric matrix and its factors. Vectors have a last row for the ground, which takes no part."""

    matrix: Any
    order: Array | slice
    """The freedom of each of the matrix's rows."""
    inverse: Callable[[Array], Array]
    negative: int

    def solve(self, right: Array) -> Array:
        """For one vector or several columns."""
        motion = np.zeros_like(right)
        motion[self.order] = self.inverse(right[self.order])
        return motion


class Pattern:
    """Where the entries of blocks fall in the matrix. Freedoms numbered `len(groups)` are the ground's."""

    def __init__(self, groups: Array, *freedoms: Array) -> None:
        """Freedoms of one group, such as a node, are eliminated together."""
        self._size = size = len(groups)
        self._slots, self._count = _keys(size, freedoms), size * size
        if size > _DENSE:
            from scipy.sparse import csr_array

            from warpbeam.solvers.ordering import Ordering

            used, slots = np.unique(np.append(self._slots, size * size), return_inverse=True)
            rows, columns = np.divmod(used[:-1], size)
            ordering = Ordering(groups)
            ordering.fit(csr_array((np.ones(len(rows)), (rows, columns)), shape=(size, size)))
            self._order, place = ordering.order, np.argsort(ordering.order)
            used, moved = np.unique(np.append(place[rows] * size + place[columns], size * size), return_inverse=True)
            self._slots, self._count = moved[slots[:-1]], len(rows)
            starts = np.searchsorted(used, size * np.arange(size + 1))
            self._layout = (used[:-1] % size).astype(np.int32), starts.astype(np.int32)

    def factorise(self, *blocks: Array) -> Tangent:
        """The blocks are in the order of the freedoms that were given. Raises LinAlgError for a singular matrix."""
        values = np.bincount(self._slots, np.concatenate([block.ravel() for block in blocks]), self._count + 1)[:-1]
        return self._sparse(values) if self._size > _DENSE else _dense(values.reshape(self._size, self._size).T)

    def _sparse(self, values: Array) -> Tangent:
        """SuperLU without pivoting, which is quicker than dense fronts on long chains of small nodes."""
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        matrix = csc_array((values, *self._layout), shape=(self._size, self._size))
        try:
            factors = splu(matrix, permc_spec="NATURAL", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        except RuntimeError as error:
            raise np.linalg.LinAlgError from error
        if (factors.perm_r != factors.perm_c).any():
            raise np.linalg.LinAlgError
        return Tangent(matrix, self._order, factors.solve, int((factors.U.diagonal() < 0).sum()))


def _keys(size: int, freedoms: tuple[Array, ...]) -> Array:
    pairs = ((rows[:, :, None], rows[:, None]) for rows in freedoms)
    return np.concatenate([np.where(np.maximum(i, j) < size, i * size + j, size * size).ravel() for i, j in pairs])


def _dense(matrix: Array) -> Tangent:
    root, indefinite = lapack.dpotrf(matrix, lower=True, clean=False)
    if not indefinite:
        return Tangent(matrix, slice(-1), lambda right: lapack.dpotrs(root, right, lower=True)[0], 0)
    factors, pivots, _ = lapack.dsytrf(matrix, lower=True, lwork=64 * len(matrix))
    negative = (factors.diagonal()[pivots > 0] < 0).sum() + (pivots < 0).sum() // 2  # a 2 × 2 pivot has one
    return Tangent(matrix, slice(-1), lambda right: np.linalg.solve(matrix, right), int(negative))
