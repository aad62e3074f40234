"""The lowest positive λ of (K + λ G) x = 0, for a positive definite K and any symmetric G."""

from typing import Any

import numpy as np

from warpbeam.arrays import Array
from warpbeam.solvers.definite import DenseStiffness, Stiffness
from warpbeam.solvers.spectrum import GAP, Spectrum

_WHOLE = 100  # unknowns up to which finding all the values is as quick as importing SciPy to find a few
_SPREAD = 1e-7  # one dense solution is trusted for values within this ratio of the largest


def lowest(
    K: Stiffness, G: Any, wanted: int, ceiling: float, tolerance: float, guess: float, near: Array | None = None
) -> Spectrum:
    """The `wanted` lowest values, or all those under `ceiling` if they are fewer. `guess` is near the first, or inf.

    `near` is given if this is one of many problems, and holds the modes (n, unknowns) of any like ones just solved.
    """
    if not isinstance(K, DenseStiffness):
        from warpbeam.solvers.shift_invert import ShiftInvert

        with K.matrix.layout.reusing_memory():
            return ShiftInvert(K, G, ceiling).lowest(wanted, tolerance, guess, near)
    solve = _diagonalise_in_part if near is not None and len(G) > max(_WHOLE, 5 * wanted) else _diagonalise
    inverses, vectors = solve(K.root, G, wanted, 1 / ceiling)
    values = 1 / inverses[:wanted]
    below = float(values[-1]) * (1 - GAP) if len(values) == wanted else ceiling
    # The vectors make K + below × G diagonal, with the pivots 1 − below / λ.
    return Spectrum(values, vectors[:wanted], below, int((below * inverses > 1).sum()), K.roundoff)


def _diagonalise_in_part(root: Array, G: Array, wanted: int, floor: float) -> tuple[Array, Array]:
    """The same for the `wanted` alone, with a lower triangular `root`. LAPACK picks them by counts of pivots."""
    from scipy.linalg import blas, eigh

    reduced = blas.dtrmm(-1.0, root.T, G.T, trans_a=1)
    reduced = blas.dtrmm(1.0, root.T, reduced, side=1, overwrite_b=1)
    trusted, last = _SPREAD * np.linalg.norm(reduced), len(G) - 1
    inverses, vectors = eigh(reduced, subset_by_index=(last + 1 - wanted, last), overwrite_a=True, check_finite=False)
    if len(inverses) < wanted or inverses[0] <= max(trusted, floor):
        return _diagonalise(root, G, wanted, floor)
    return inverses[::-1], vectors.T[::-1] @ root


def _diagonalise(basis: Array, G: Array, wanted: int, floor: float) -> tuple[Array, Array]:
    """The values of 1/λ above `floor`, descending. Those that the largest would drown are solved for again alone."""
    inverses, vectors = np.linalg.eigh(basis @ G @ basis.T)
    inverses = -inverses
    trusted = _SPREAD * abs(inverses).max(initial=0.0)
    found = inverses > max(trusted, floor)
    if found.sum() >= wanted or trusted <= floor:
        return inverses[found], vectors.T[found] @ basis
    more = _diagonalise(vectors.T[abs(inverses) <= trusted] @ basis, G, wanted - found.sum(), floor)
    return np.concatenate([inverses[found], more[0]]), np.concatenate([vectors.T[found] @ basis, more[1]])
