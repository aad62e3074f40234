"""The few operations that differ between NumPy's dense matrices and SciPy's sparse ones.

Small models use dense matrices throughout, which is quicker and spares the import of SciPy.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from warpbeam.arrays import Array

Matrix = Any  # a two-dimensional ndarray, or a SciPy CSR array
Entries = tuple[Array, Array, Array]  # rows and columns that broadcast to the shape of the values


def is_dense(matrix: object) -> bool:
    """True for a NumPy array."""
    return isinstance(matrix, np.ndarray)


def from_entries(shape: tuple[int, int], dense: bool, *parts: Entries) -> Matrix:
    """The sum of the entries."""
    if dense:
        matrix = np.zeros(shape)
        for rows, columns, values in parts:
            if values.size:
                np.add.at(matrix.reshape(-1), (rows * shape[1] + columns).ravel(), values.ravel())
        return matrix
    from scipy.sparse import csr_array

    kept = [[np.broadcast_to(array, part[2].shape)[part[2] != 0] for array in part] for part in parts]
    rows, columns, values = (np.concatenate(arrays) for arrays in zip(*kept))
    return csr_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape=shape)


def entries(matrix: Matrix) -> Entries:
    """The entries that are not zero, row by row."""
    if is_dense(matrix):
        rows, columns = matrix.nonzero()
        return rows, columns, matrix[rows, columns]
    listed = matrix.tocoo()
    kept = listed.data != 0
    return listed.row[kept].astype(int), listed.col[kept].astype(int), listed.data[kept]


def row_sizes(matrix: Matrix) -> Array:
    """The largest magnitude in each row."""
    rows, _, values = entries(matrix)
    sizes = np.zeros(matrix.shape[0])
    np.maximum.at(sizes, rows, abs(values))
    return sizes


def scale_rows(factors: Array, matrix: Matrix) -> Matrix:
    """diag(factors) @ matrix."""
    if is_dense(matrix):
        return factors[:, None] * matrix
    scaled = matrix.tocsr(copy=True)
    scaled.data *= np.repeat(factors, np.diff(scaled.indptr))
    return scaled


def scale_columns(matrix: Matrix, factors: Array) -> Matrix:
    """matrix @ diag(factors)."""
    if is_dense(matrix):
        return matrix * factors
    scaled = matrix.tocsr(copy=True)
    scaled.data *= factors[scaled.indices]
    return scaled


def pruned(matrix: Matrix, noise: float) -> Matrix:
    """The matrix, changed in place so that rounding errors do not fill it if it is sparse."""
    if not is_dense(matrix):
        matrix.data[abs(matrix.data) <= noise] = 0.0
        matrix.eliminate_zeros()
    return matrix


def stack(matrices: list[Matrix]) -> Matrix:
    """One above the other."""
    if is_dense(matrices[0]):
        return np.concatenate(matrices)
    from scipy.sparse import csr_array, vstack

    return csr_array(vstack(matrices, format="csr"))


def block_diagonal(blocks: Array) -> Matrix:
    """The sparse matrix with these blocks (n, r, c), less the entries that are zero in every one."""
    from scipy.sparse import csr_array

    count, height, width = blocks.shape
    used = np.asarray(blocks.any(axis=0))
    columns = np.arange(count, dtype=np.int32)[:, None] * width + used.nonzero()[1].astype(np.int32)
    starts = np.concatenate([[0], np.tile(used.sum(1), count).cumsum()]).astype(np.int32)
    values = blocks.reshape(count, -1).compress(used.ravel(), axis=1)
    return csr_array((values.ravel(), columns.ravel(), starts), shape=(count * height, count * width))


def between(left: Matrix, blocks: Array, right: Matrix) -> Matrix:
    """leftᵀ diag(blocks) right."""
    if is_dense(right):
        return left.T @ (blocks @ right.reshape(*blocks.shape[::2], right.shape[1])).reshape(len(left), right.shape[1])
    return left.T.tocsr() @ (block_diagonal(blocks) @ right)


def solver(matrix: Matrix) -> Callable[[Array], Array]:
    """Solves with the matrix, by LU factorisation with pivoting."""
    if is_dense(matrix):
        return partial(np.linalg.solve, matrix)
    from scipy.sparse.linalg import splu

    solve: Callable[[Array], Array] = splu(matrix.tocsc()).solve
    return solve


def connected_parts(count: int, links: Array) -> Array:
    """For each of `count` points, the lowest that `links` (n, 2) connect it to."""
    part = np.arange(count)
    while ((ends := part[links])[:, 0] != ends[:, 1]).any():
        np.minimum.at(part, ends.max(1), ends.min(1))
        while ((above := part[part]) != part).any():
            part = above
    return part
