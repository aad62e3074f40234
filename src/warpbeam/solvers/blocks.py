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
from warpbeam.vectors import apply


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


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    """`extra` is a sparse matrix on the shared unknowns."""

    layout: Layout
    blocks: Array
    extra: Matrix

    def __add__(self, other: "BlockMatrix") -> "BlockMatrix":
        return self.plus(1.0, other)

    def plus(self, factor: float, other: "BlockMatrix") -> "BlockMatrix":
        """self + factor × other."""
        blocks = factor * other.blocks
        blocks += self.blocks
        return BlockMatrix(self.layout, blocks, self.extra + factor * other.extra)

    def __matmul__(self, z: Array) -> Array:
        y = self.layout.Z @ z
        if self._sparse is None:
            y = (self.blocks @ y.reshape(*self.blocks.shape[:2], -1)).reshape(y.shape)
        else:
            y = self._sparse @ y
        product = self._gather @ y
        product[: self.layout.shared] += self.extra @ z[: self.layout.shared]
        return product

    @cached_property
    def _sparse(self) -> Matrix:
        return block_diagonal(self.blocks) if self.blocks.any(axis=0).mean() < 0.25 else None

    @cached_property
    def _gather(self) -> Matrix:
        return self.layout.Z.T

    def assembled(self) -> Matrix:
        """The whole matrix as a sparse array."""
        Z = self.layout.Z
        return between(Z, self.blocks, Z) + from_entries((Z.shape[1], Z.shape[1]), False, entries(self.extra))


class BlockFactors:
    """The factors of a BlockMatrix, with `lift` added to the diagonal of the shared unknowns."""

    def __init__(self, matrix: BlockMatrix, keep: bool = True, lift: Array | None = None) -> None:
        self._layout = layout = matrix.layout
        width, blocks = layout.width, matrix.blocks
        self.negatives, self._inverse = _invert(blocks[:, width:, width:])
        self._follow = self._inverse @ blocks[:, width:, :width]
        shared = between(layout.B, blocks[:, :width, :width] - blocks[:, :width, width:] @ self._follow, layout.B)
        shared = shared + matrix.extra
        if lift is not None:
            every = np.arange(layout.shared)
            shared = shared + from_entries(shared.shape, False, (every, every, lift))
        self._shared = Multifrontal(shared, layout.ordering, keep) if layout.ordering else None
        self.negatives += self._shared.negatives if self._shared else 0
        self._gather = layout.B.T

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
