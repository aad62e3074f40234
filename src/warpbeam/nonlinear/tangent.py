"""Assembling the tangent stiffness, solving with it and counting its negative pivots."""

from typing import Any

import numpy as np
from scipy.linalg import lapack

from warpbeam.arrays import Array

_DENSE = 320  # freedoms


class Tangent:
    """The factors of a symmetric matrix. Raises LinAlgError if it is singular."""

    def __init__(self, matrix: Any, ordering: Any) -> None:
        self.matrix = matrix
        if ordering:
            from warpbeam.solvers.multifrontal import Multifrontal

            sparse = Multifrontal(matrix, ordering)
            self.negative = sparse.negatives
            self._solve = lambda right: np.column_stack([sparse.solve(column) for column in right.T])
            return
        root, indefinite = lapack.dpotrf(matrix.T, lower=True, clean=False)
        if not indefinite:
            self.negative = 0
            self._solve = lambda right: lapack.dpotrs(root, right, lower=True)[0]
            return
        factors, pivots, _ = lapack.dsytrf(matrix.T, lower=True, lwork=64 * len(matrix))
        self.negative = int((factors.diagonal()[pivots > 0] < 0).sum() + (pivots < 0).sum() // 2)
        self._solve = lambda right: np.linalg.solve(matrix, right)

    def solve(self, right: Array) -> Array:
        """For one vector or several columns, whose last row is the ground's."""
        motion = np.zeros_like(right)
        motion[:-1] = self._solve(right[:-1].reshape(len(right) - 1, -1)).reshape(right[:-1].shape)
        return motion


class Pattern:
    """Where the entries of blocks fall in the matrix. Freedoms numbered `len(groups)` are the ground's."""

    def __init__(self, groups: Array, *freedoms: Array) -> None:
        """Freedoms of one group, such as a node, are eliminated together."""
        self._size = size = len(groups)
        pairs = [(rows[:, :, None], rows[:, None]) for rows in freedoms]
        keys = [np.where(np.maximum(i, j) < size, i * size + j, size * size).ravel() for i, j in pairs]
        self._slots, self._count, self._ordering = np.concatenate(keys), size * size, None
        if size > _DENSE:
            from warpbeam.solvers.ordering import Ordering

            used, slots = np.unique(np.append(self._slots, size * size), return_inverse=True)
            self._slots, self._count, self._ordering = slots[:-1], len(used) - 1, Ordering(groups)
            self._layout = used[:-1] % size, np.searchsorted(used, size * np.arange(size + 1))

    def factorise(self, *blocks: Array) -> Tangent:
        """The blocks are in the order of the freedoms that were given."""
        size = self._size
        values = np.bincount(self._slots, np.concatenate([block.ravel() for block in blocks]), self._count + 1)[:-1]
        if self._ordering is None:
            return Tangent(values.reshape(size, size), None)
        from scipy.sparse import csr_array

        return Tangent(csr_array((values, *self._layout), shape=(size, size)), self._ordering)
