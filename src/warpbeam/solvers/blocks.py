"""A large symmetric matrix kept as the sum of its blocks, and its factorisation.

The matrix is Zᵀ diag(blocks) Z + extra. Each block's first coordinates come from shared unknowns; the rest are
unknowns of its own, which are condensed before the sparse factorisation and so never enlarge it. Products through the
blocks keep the digits that an assembled matrix loses when a body of many short parts moves as a whole.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import Matrix, between, block_diagonal, entries, from_entries
from warpbeam.solvers.multifrontal import Multifrontal
from warpbeam.solvers.ordering import Ordering
from warpbeam.solvers.threads import LARGE
from warpbeam.vectors import apply

_CHUNK = 256  # blocks condensed at once


class Layout:
    """How `count` blocks of `size` coordinates follow from the unknowns: the shared ones through B, then their own."""

    def __init__(self, B: Matrix, count: int, size: int, groups: Array) -> None:
        self.B, self.width, self.shared = B, B.shape[0] // count, B.shape[1]
        self.ordering = Ordering(groups) if self.shared else None
        rows, columns, values = entries(B)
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
        """True if its factors are so large that only one set should be kept at a time."""
        return self.ordering is not None and self.ordering.operations > LARGE


class Blocks:
    """Element matrices (count, size, size)."""

    def __init__(self, values: Array) -> None:
        self.values = values

    def __matmul__(self, y: Array) -> Array:
        if self._sparse is not None:
            return self._sparse @ y
        return (self.values @ y.reshape(*self.values.shape[:2], -1)).reshape(y.shape)

    @cached_property
    def _sparse(self) -> Matrix:
        return block_diagonal(self.values) if self.values.any(axis=0).mean() < 0.25 else None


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
        y, shared = self.layout.Z @ z, self.layout.shared
        forces = [blocks @ y if factor == 1 else factor * (blocks @ y) for factor, blocks in self.terms]
        product = self.layout.Z_transposed @ sum(forces[1:], forces[0])
        if self.extra.nnz:
            product[:shared] += self.extra @ z[:shared]
        return product

    def blocks(self, part: slice) -> Array:
        """The sum of the terms for some of the elements."""
        return np.asarray(sum(factor * blocks.values[part] for factor, blocks in self.terms))

    def assembled(self) -> Matrix:
        """The whole matrix as a sparse array."""
        Z = self.layout.Z
        return between(Z, self.blocks(slice(None)), Z) + from_entries((Z.shape[1],) * 2, False, entries(self.extra))


class BlockFactors:
    """The factors of a BlockMatrix, with `lift` added to the diagonal of the shared unknowns."""

    def __init__(self, matrix: BlockMatrix, keep: bool = True, lift: Array | None = None) -> None:
        self._layout = layout = matrix.layout
        self.negatives = 0
        shared = between(layout.B, self._condense(matrix, keep), layout.B) + matrix.extra
        if lift is not None:
            every = np.arange(layout.shared)
            shared = shared + from_entries(shared.shape, False, (every, every, lift))
        self._shared = Multifrontal(shared, layout.ordering, keep) if layout.ordering else None
        self.negatives += self._shared.negatives if self._shared else 0
        self._gather = layout.B.T

    def _condense(self, matrix: BlockMatrix, keep: bool) -> Array:
        count, size, _ = matrix.terms[0][1].values.shape
        width, own = self._layout.width, size - self._layout.width
        self._inverse, self._follow = np.empty((count * keep, own, own)), np.empty((count * keep, own, width))
        condensed = np.empty((count, width, width))
        for start in range(0, count, _CHUNK):
            part = slice(start, start + _CHUNK)
            blocks = matrix.blocks(part)
            negatives, inverse = _invert(blocks[:, width:, width:])
            follow = inverse @ blocks[:, width:, :width]
            condensed[part] = blocks[:, :width, :width] - blocks[:, :width, width:] @ follow
            self.negatives += negatives
            if keep:
                self._inverse[part], self._follow[part] = inverse, follow
        return condensed

    def solve(self, right: Array) -> Array:
        """The solution for one vector."""
        shared, (count, size, width) = self._layout.shared, self._follow.shape
        own = right[shared:].reshape(count, size)
        q = right[:shared] - self._gather @ (own[:, None] @ self._follow).ravel()
        q = self._shared.solve(q) if self._shared else q
        own = apply(self._inverse, own) - apply(self._follow, (self._layout.B @ q).reshape(count, width))
        return np.concatenate([q, own.ravel()])


def _invert(blocks: Array) -> tuple[int, Array]:
    """The number of negative pivots in all the blocks, and their inverses."""
    if not blocks.size:
        return 0, blocks.copy()
    diagonal = abs(np.einsum("eii->ei", blocks))
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    scale = scale[:, :, None] * scale[:, None]
    blocks = blocks * scale
    try:
        np.linalg.cholesky(blocks)
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(blocks)
        values[values == 0] = -1e-17
        return int((values < 0).sum()), scale * (vectors / values[:, None] @ vectors.transpose(0, 2, 1))
    return 0, scale * np.linalg.inv(blocks)
