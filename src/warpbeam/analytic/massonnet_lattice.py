"""Massonnet 1940 (doi:10.5169/seals-7097): twisting of a column of chords on crossed webs (§§4 and 9).

Everything is for one chord at the radius r: the load, its stiffness EIr for bending round the column and its torsional
stiffness C. b and c are its web's stiffnesses in bending and torsion for a unit of height: a batten's over the spacing.
`ends` is as in `classical`: the paper's guided end is "pinned".
"""

import math

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigh, null_space

from warpbeam.analytic import classical
from warpbeam.analytic._arguments import choose, positive
from warpbeam.errors import ModelError

_DEGREES = 48


def rigid_webs(EIr: float, C: float, r: float, l: float, ends: str = "pinned") -> float:
    """Equation 17, k EIr/l² + C/r²: the twisting load of a chord if the cross-section keeps its shape."""
    positive(C=C, r=r)
    return classical.euler(EIr, l, ends) + C / r**2


def longest_to_twist(EI: float, EIr: float, C: float, r: float, n: int, ends: str = "pinned") -> float:
    """Equation 19: a column of n chords, of overall stiffness EI, twists before it bends if it is shorter than this."""
    positive(C=C, r=r, n=n, **{"EI - n EIr": EI - n * EIr})
    return r * math.sqrt(classical.euler(EI - n * EIr, 1.0, ends) / (n * C))


def elastic_webs_estimate(EIr: float, C: float, r: float, l: float, b: float, c: float, ends: str = "pinned") -> float:
    """Equation 77, with k C r for the printed k C². It is exact for pinned ends (75) and for b = 0 (76)."""
    _check(C, r, b, c)
    k = classical.euler(1.0, l, ends)
    return classical.euler(EIr, l, ends) + c / r + C / r**2 * 3 * b / (3 * b + k * C * r)


def elastic_webs(
    EIr: float, C: float, r: float, l: float, b: float, c: float, ends: str = "pinned", end_plates: bool = True
) -> float:
    """The exact twisting load of a chord on elastic webs: equations 71 and 72, for any ends.

    With β the twist of the column and ψ that of the chord, they make stationary the energy of footnote 3,
    ∫ EIr r² β″² + C ψ′² + 3b/r (ψ − β)² + (c r − P r²) β′². An end plate or a clamp makes ψ = β. The solution
    is an entire function, which a Legendre series gives to rounding error.
    """
    positive(EIr=EIr, l=l, b=b)
    _check(C, r, b, c)
    points, weights = legendre.leggauss(_DEGREES)
    x, nothing = np.append(points, [-1, 1]), np.zeros((3, _DEGREES + 2, _DEGREES))
    # Twice-integrated polynomials keep the matrices well conditioned.
    series = np.hstack([np.eye(_DEGREES, 2), legendre.legint(np.eye(_DEGREES - 2), 2)])
    basis = np.array([legendre.legval(x, legendre.legder(series, order, scl=2)).T for order in range(3)])
    beta, psi = np.concatenate([basis, nothing], axis=2), np.concatenate([nothing, basis], axis=2)
    held = []
    for row, end in zip((-2, -1), choose("ends", ends, classical._ENDS)):
        held += [beta[0, row]] * (end != "free") + [beta[1, row]] * (end == "clamped")
        held += [psi[0, row] - beta[0, row]] * (end_plates or end == "clamped")
    free = null_space(np.array(held))
    bending, torsion, web, slope = (
        (field[:-2] @ free).T * weights @ (field[:-2] @ free) for field in (beta[2], psi[1], psi[0] - beta[0], beta[1])
    )
    stiffness = EIr / l**2 * bending + C / r**2 * torsion + 3 * b * l**2 / r**3 * web
    return float(1 / eigh(slope, stiffness, eigvals_only=True)[-1] + c / r)


def _check(C: float, r: float, b: float, c: float) -> None:
    positive(C=C, r=r)
    if not (0 <= b < math.inf and 0 <= c < math.inf):
        raise ModelError(f"b and c: must be finite and not negative, not {b} and {c}")
