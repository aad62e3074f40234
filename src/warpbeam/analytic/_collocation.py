"""Chebyshev collocation for two coupled second-order equations on 0 ≤ x ≤ 1.

The solutions sought here are entire functions, so a few dozen points give them to rounding error.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Operator = NDArray[np.float64]
Equations = tuple[Sequence[Operator], Sequence[Operator], Sequence[Operator]]

_POINTS = 32
X = (1 - np.cos(np.linspace(0, np.pi, _POINTS)))[:, None] / 2
_BASIS = np.array(
    [chebyshev.chebval(2 * X[:, 0] - 1, chebyshev.chebder(np.eye(_POINTS), order, scl=2)).T for order in range(3)]
)
# Each unknown function, its slope and its curvature, at the points X.
U = np.concatenate([_BASIS, np.zeros_like(_BASIS)], axis=2)
V = np.concatenate([np.zeros_like(_BASIS), _BASIS], axis=2)


def lowest_root(equations: Callable[[float], Equations]) -> float:
    """The lowest positive factor with a solution other than zero, or infinity.

    `equations(factor)` is linear in the factor. It gives what vanishes: two expressions all along, two at x = 0
    and two at x = 1.
    """

    def matrix(factor: float) -> Operator:
        along, start, end = equations(factor)
        return np.vstack([*(e[1:-1] for e in along), *(e[0] for e in start), *(e[-1] for e in end)])

    fixed = matrix(0.0)
    inverses = np.linalg.eigvals(np.linalg.solve(fixed, fixed - matrix(1.0)))
    noise = 1e-7 * np.abs(inverses).max()
    real = inverses.real[(np.abs(inverses.imag) <= noise) & (inverses.real > noise)]
    return float(1 / real.max()) if real.size else np.inf
