"""A large symmetric matrix kept as the sum of its blocks, and its factorisation.

The matrix is Zᵀ diag(blocks) Z + extra. Each block's first coordinates come from shared unknowns; the rest are
unknowns of its own, which are condensed before the sparse factorisation and so never enlarge it. Products through the
blocks keep the digits that an assembled matrix loses when a body of many short parts moves as a whole.
"""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import Matrix, between, block_diagonal, entries, from_entries
from warpbeam.solvers.multifrontal import Multifrontal
from warpbeam.solvers.ordering import Ordering
from warpbeam.solvers.threads import LARGE
from warpbeam.vectors import apply

_FULL = 0.25  # the share of entries from which dense blocks are quicker than a sparse matrix
_BULKY = 5e6  # entries of a set of factors, beyond which only one is kept at a time
_ROUNDING = 1e-14  # of the geometric mean of two diagonal entries
_CHUNK = 200_000  # entries of the blocks that are condensed at once, to stay in the cache


class Layout:
    """How `count` blocks of `size` coordinates follow from the unknowns: the shared ones through B, then their own."""

    def __init__(self, B: Matrix, count: int, size: int, groups: Array) -> None:
        self.B, self.width, self.shared = B, B.shape[0] // count, B.shape[1]
        self.B_transposed = B.T.tocsr()
        rows, columns, values = entries(B)
        self.ordering = Ordering(groups) if self.shared else None
        if self.ordering:
            self.ordering.fit_blocks(rows // self.width, columns)
        own = np.arange(count * size).reshape(count, size)[:, self.width :].ravel()
        self.size = self.shared + len(own)
        self.Z = from_entries(
            (count * size, self.size),
            False,
            (rows // self.width * size + rows % self.width, columns, values),
            (own, np.arange(self.shared, self.size), np.ones(len(own))),
        )
        self.Z_transposed = self.Z.T

    @property
    def large(self) -> bool:
        """True if a factorisation costs far more than a solution with it."""
        return self.ordering is not None and self.ordering.operations > LARGE

    @property
    def bulky(self) -> bool:
        """True if only one set of its factors should be kept at a time."""
        return self.ordering is not None and sum(front.entries for front in self.ordering.fronts) > _BULKY

    def reusing_memory(self) -> AbstractContextManager[None]:
        """A context for a series of factorisations."""
        return self.ordering.spare.series() if self.ordering else nullcontext()


class Blocks:
    """Element matrices (count, size, size)."""

    def __init__(self, values: Array, elastic: bool = False) -> None:
        """An `elastic` stiffness has no negative energy."""
        self.values, self._elastic = values, elastic

    def times(self, y: Array, often: bool) -> Array:
        """The product with coefficients. If it is needed `often`, more work goes into making it quick."""
        if (sparse := self._thinned if often else self._sparse) is not None:
            return sparse @ y
        return (self.values @ y.reshape(*self.values.shape[:2], -1)).reshape(y.shape)

    @cached_property
    def _sparse(self) -> Matrix:
        return block_diagonal(self.values) if self.values.any(axis=0).mean() < _FULL else None

    @cached_property
    def _thinned(self) -> Matrix:
        return _without_rounding(self.values) if self._elastic and self._sparse is None else self._sparse


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    """Its blocks are a sum of `terms`, never formed whole. `extra` is a sparse matrix on the shared unknowns."""

    layout: Layout
    terms: tuple[tuple[float, Blocks], ...]
    extra: Matrix

    def __add__(self, other: "BlockMatrix") -> "BlockMatrix":
        return self.plus(1.0, other)

    def plus(self, factor: float, other: "BlockMatrix") -> "BlockMatrix":
        """self + factor × other."""
        terms = (*self.terms, *((factor * own, blocks) for own, blocks in other.terms))
        return BlockMatrix(self.layout, terms, self.extra + factor * other.extra)

    def __matmul__(self, z: Array) -> Array:
        return self.times(z, often=False)

    def times(self, z: Array, often: bool = True) -> Array:
        """The product, for an iteration that needs many."""
        y, shared = self.layout.Z @ z, self.layout.shared
        forces = [each.times(y, often) if factor == 1 else factor * each.times(y, often) for factor, each in self.terms]
        product = self.layout.Z_transposed @ sum(forces[1:], forces[0])
        if self.extra.nnz:
            product[:shared] += self.extra @ z[:shared]
        return product

    def blocks(self, part: slice) -> Array:
        """The sum of the terms for some of the elements."""
        *others, (factor, last) = self.terms
        total = factor * last.values[part]
        for factor, blocks in others:
            total += blocks.values[part] if factor == 1 else factor * blocks.values[part]
        return total

    def assembled(self) -> Matrix:
        """The whole matrix as a sparse array."""
        Z = self.layout.Z
        return between(Z, self.blocks(slice(None)), Z) + from_entries((Z.shape[1],) * 2, False, entries(self.extra))


class BlockFactors:
    """The factors of a BlockMatrix, with `lift` added to the diagonal of the shared unknowns."""

    def __init__(self, matrix: BlockMatrix, keep: bool = True, lift: Array | None = None) -> None:
        self._layout = layout = matrix.layout
        self.negatives = 0
        shared = layout.B_transposed @ (block_diagonal(self._condense(matrix, keep)) @ layout.B)
        if layout.ordering and matrix.extra.nnz:
            layout.ordering.fit(matrix.extra)
            shared = shared + matrix.extra
        if lift is not None:
            every = np.arange(layout.shared)
            shared = shared + from_entries(shared.shape, False, (every, every, lift))
        self._shared = Multifrontal(shared, layout.ordering, keep) if layout.ordering else None
        self.negatives += self._shared.negatives if self._shared else 0

    def _condense(self, matrix: BlockMatrix, keep: bool) -> Array:
        count, size, _ = matrix.terms[0][1].values.shape
        width, own = self._layout.width, size - self._layout.width
        self._inverse, self._follow = np.empty((count * keep, own, own)), np.empty((count * keep, own, width))
        condensed = np.empty((count, width, width))
        for part in _chunks(matrix.terms[0][1].values):
            blocks = matrix.blocks(part)
            root, signs = _inverse_root(blocks[:, width:, width:])
            coupling = root @ blocks[:, width:, :width]
            signed = coupling if signs is None else signs[..., None] * coupling
            np.subtract(blocks[:, :width, :width], coupling.swapaxes(1, 2) @ signed, out=condensed[part])
            self.negatives += 0 if signs is None else int((signs < 0).sum())
            if keep:
                np.matmul(root.swapaxes(1, 2), signed, out=self._follow[part])
                signed = root if signs is None else signs[..., None] * root
                np.matmul(root.swapaxes(1, 2).copy(), signed, out=self._inverse[part])
        return condensed

    def solve(self, right: Array) -> Array:
        """The solution for one vector."""
        shared, (count, size, width) = self._layout.shared, self._follow.shape
        own = right[shared:].reshape(count, size)
        q = right[:shared] - self._layout.B_transposed @ (own[:, None] @ self._follow).ravel()
        q = self._shared.solve(q) if self._shared else q
        own = apply(self._inverse, own) - apply(self._follow, (self._layout.B @ q).reshape(count, width))
        return np.concatenate([q, own.ravel()])


def _without_rounding(blocks: Array) -> Matrix | None:
    """The sparse matrix of elastic blocks, unless it would be nearly full.

    Where any member tapers, all are integrated point by point, and what should cancel in the others leaves rounding.
    """
    count, size, _ = blocks.shape
    roots = np.sqrt(_ROUNDING * abs(np.einsum("eii->ei", blocks)))
    real = np.concatenate([abs(blocks[part]) > roots[part, None] * roots[part, :, None] for part in _chunks(blocks)])
    if len(places := np.flatnonzero(real)) > _FULL * real.size:
        return None
    starts, columns = places.searchsorted(np.arange(count * size + 1) * size), places // size**2 * size + places % size
    return csr_array((blocks.ravel()[places], columns.astype(np.int32), starts.astype(np.int32)), (count * size,) * 2)


def _chunks(blocks: Array) -> list[slice]:
    step = _CHUNK // blocks[0].size + 1
    return [slice(start, start + step) for start in range(0, len(blocks), step)]


def _inverse_root(blocks: Array) -> tuple[Array, Array | None]:
    """W with W A Wᵀ = diag(signs) for each block A. The signs are None if all are positive."""
    try:
        lower = np.linalg.cholesky(blocks)
    except np.linalg.LinAlgError:
        diagonal = abs(np.einsum("eii->ei", blocks))
        scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))[:, None]
        values, vectors = np.linalg.eigh(blocks * scale * scale.swapaxes(1, 2))
        root = vectors.swapaxes(1, 2) * scale / np.sqrt(np.maximum(abs(values), 1e-17))[..., None]
        return root, np.where(values > 0, 1.0, -1.0)
    # NumPy inverts no triangle, so this substitutes forwards in all the blocks at once.
    root = np.zeros_like(lower)
    pivots = 1 / np.einsum("eii->ei", lower)
    lower *= -pivots[..., None]
    for row in range(lower.shape[1]):
        root[:, row, :row] = (lower[:, row, None, :row] @ root[:, :row, :row])[:, 0]
        root[:, row, row] = pivots[:, row]
    return root, None
