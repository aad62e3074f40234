"""Factorising a stiffness that ought to be positive definite, and judging how many digits survive it."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import is_dense

if TYPE_CHECKING:
    from warpbeam.solvers.blocks import BlockFactors, BlockMatrix

EPSILON = float(np.finfo(float).eps)
_SMALL = 48  # rows of a triangle that is inverted whole
_EXACT = 1e-9  # below this rounding error a solution is not worth correcting


class DenseStiffness:
    """`root` @ matrix @ `root`.T is the identity. `roundoff` bounds the relative error of a solution; inf if the
    matrix is not positive definite. It is judged against `diagonal`, what the diagonal would be had nothing cancelled.
    """

    def __init__(self, matrix: Array, diagonal: Array) -> None:
        self.matrix, self.diagonal = matrix, diagonal
        self._scale = scale = 1 / np.sqrt(diagonal)
        try:
            root = _inverse_of_lower(np.linalg.cholesky(matrix * scale * scale[:, None]))
        except np.linalg.LinAlgError:
            self.roundoff = np.inf
        else:
            self.roundoff = EPSILON * float(np.vdot(root, root))
            self.root = root * scale

    def solve(self, right: Array) -> Array:
        """The solution for one vector."""
        return (self.root @ right) @ self.root

    def make_room(self) -> None:
        """Dense factors are small."""

    def softest(self) -> Array:
        """The motion of least stiffness."""
        return self._scale * np.linalg.eigh(self.matrix * self._scale * self._scale[:, None])[1][:, 0]


def _inverse_of_lower(lower: Array) -> Array:
    """By halves, since NumPy would take the triangle for a full matrix, at eight times the work."""
    if len(lower) <= _SMALL:
        return np.linalg.inv(lower)
    half, inverse = len(lower) // 2, np.zeros(lower.shape)
    inverse[:half, :half] = first = _inverse_of_lower(lower[:half, :half])
    inverse[half:, half:] = second = _inverse_of_lower(lower[half:, half:])
    inverse[half:, :half] = -second @ (lower[half:, :half] @ first)
    return inverse


class SparseStiffness:
    """The same for a BlockMatrix, whose solutions are corrected until the rounding error is gone."""

    def __init__(self, matrix: "BlockMatrix", diagonal: Array) -> None:
        self.matrix, self.diagonal = matrix, diagonal
        self.roundoff = np.inf
        if not self.factors.negatives:
            x = self._inverse_iteration(self.factors, 2)
            energy = float(x @ (matrix @ x))
            self.roundoff = EPSILON / energy if energy > 0 else np.inf

    @cached_property
    def factors(self) -> "BlockFactors":
        """Made again if needed after `make_room`."""
        from warpbeam.solvers.blocks import BlockFactors

        return BlockFactors(self.matrix)

    def make_room(self) -> None:
        """Lets go of large factors, before others are made."""
        if self.matrix.layout.bulky:
            vars(self).pop("factors", None)

    def solve(self, right: Array) -> Array:
        """The solution for one vector."""
        return corrected_solution(self.matrix, self.factors, right, self.roundoff)

    def softest(self) -> Array:
        """The motion of least stiffness."""
        from warpbeam.solvers.blocks import BlockFactors

        self.make_room()
        lift = 1e-13 * self.diagonal[: self.matrix.layout.shared]
        return self._inverse_iteration(BlockFactors(self.matrix, lift=lift), 6)

    def _inverse_iteration(self, factors: "BlockFactors", steps: int) -> Array:
        x = np.random.default_rng(0).standard_normal(len(self.diagonal)) / np.sqrt(self.diagonal)
        for _ in range(steps):
            x = factors.solve(self.diagonal * x)
            x /= np.sqrt(x * x @ self.diagonal)
        return x


Stiffness = DenseStiffness | SparseStiffness


def factorise(matrix: Any, diagonal: Array) -> Stiffness:
    """The factors of a dense matrix or a BlockMatrix."""
    diagonal = np.where(diagonal > 0, diagonal, 1.0)
    return DenseStiffness(matrix, diagonal) if is_dense(matrix) else SparseStiffness(matrix, diagonal)


def corrected_solution(matrix: "BlockMatrix", factors: "BlockFactors", right: Array, roundoff: float) -> Array:
    """Iterative refinement, for as long as it gains."""
    x, last = factors.solve(right), np.inf
    while roundoff > _EXACT:
        residual = right - matrix @ x
        change = factors.solve(residual)
        size = abs(float(change @ residual))
        if size >= last / 2:
            break
        x, last = x + change, size
        if size * min(roundoff, 1.0) ** 2 <= _EXACT**2 * abs(x @ right):
            break
    return x
