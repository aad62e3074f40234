"""Mateescu and Cuteanu 1975 (doi:10.5169/seals-19805): a monosymmetric column with elastic ends.

With B = E Iz, C = G It, Cω = E Iw, the polar radius ic about the shear centre and the centroid's level yG above it:

    g1 = C l²/Cω      g2 = Cω/(B ic²)      g3 = yG/ic      n = N l²/B

N acts at the centroid. With u in units of ic and x of l, equations 1–2 and 19′–22′ make this energy stationary:

    ∫ u″² + g2 φ″² + g1 g2 φ′² − n (u′² − 2 g3 u′φ′ + φ′²) dx
        + Σ ends  lateral (u − a φ)² + bending (u′ − b φ′)² + g2 warping φ′² + g2 twist φ²

Two combinations of u and φ each obey a plain beam-column equation, whose exact stiffness is known. The j-th critical
load is where the j-th eigenvalue of the column's stiffness passes zero, so no root is skipped, repeated or not.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from warpbeam.analytic._arguments import mode_number, positive
from warpbeam.errors import AnalysisError, ModelError

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class End:
    """The four springs of equations 23–26, with `math.inf` for rigid, and their levels. The default is a fork.

    `lateral` is k l³/B, at the level `a`; `bending` is K l/B, at the level `b`; `warping` is a stiffness times l/Cω
    and `twist` one times l³/Cω. Levels are in units of ic, from the shear centre towards the centroid if g3 > 0.
    """

    lateral: float = math.inf
    bending: float = 0.0
    warping: float = 0.0
    twist: float = math.inf
    a: float = 0.0
    b: float = 0.0

    def __post_init__(self) -> None:
        if not all(spring >= 0 for spring in (self.lateral, self.bending, self.warping, self.twist)):
            raise ModelError("End: a spring must be zero, positive or inf")
        if not math.isfinite(self.a + self.b):
            raise ModelError("End: the levels a and b must be finite")


FORK = End()
CLAMPED = End(bending=math.inf, warping=math.inf)
FREE = End(lateral=0.0, twist=0.0)


def critical(g1: float, g2: float, g3: float, foot: End = FORK, head: End = FORK, mode: int = 1) -> float:
    """The exact n = N l²/B of the `mode`-th lowest flexural-torsional mode."""
    positive(g2=g2)
    mode_number(mode)
    if not (0 <= g1 < math.inf and abs(g3) <= 1):
        raise ModelError(f"g1 must be finite and not negative, and g3 between -1 and 1; they are {g1} and {g3}")
    # Clamping both ends bounds the root. Below that bound a piece this short cannot buckle between its own ends.
    pieces = mode + 1
    bound = 1.01 * _affine_root(g1, g2, g3, (pieces * math.pi) ** 2)
    springs = np.zeros((pieces + 1, 4))
    to_field = np.eye(springs.size)
    for node, end in ((0, foot), (pieces, head)):
        springs[node] = end.lateral, g2 * end.twist, end.bending, g2 * end.warping
        to_field[4 * node, 4 * node + 1], to_field[4 * node + 2, 4 * node + 3] = end.a, end.b

    def column(n: float) -> Matrix:
        return to_field.T @ _column(g1, g2, g3, n, pieces) @ to_field

    # Each spring now acts on one unknown. Scaling by the diagonal treats soft, stiff and rigid ones alike.
    own = np.diag(column(0.0))
    share = own / (own + springs.ravel())
    scale = np.sqrt(share / own)

    def eigenvalue(n: float, index: int = mode - 1) -> float:
        return np.linalg.eigvalsh(column(n) * np.outer(scale, scale) + np.diag(1 - share))[index]

    if eigenvalue(0.0, 0) < 1e-13:
        raise AnalysisError("the end springs leave the column free to move without load")
    return brentq(eigenvalue, 0.0, bound, xtol=1e-300, rtol=1e-13, maxiter=500)


def end_with_fixity(
    g1: float,
    bending: float = 0.0,
    warping: float = 0.0,
    twist: float = 1.0,
    *,
    a: float = 0.0,
    b: float = 0.0,
    foot: End = CLAMPED,
) -> End:
    """A head held sideways whose springs have these degrees of fixity, from 0 to 1 (equations 45–47).

    A degree is the spring's reaction over that of a rigid support: k/(k + k₀), where k₀ is the bar's own stiffness
    in that freedom. The paper makes it depend on g1 alone but prints no formula. Here k₀ is that of the unloaded
    bar on `foot`, with every level at the shear centre and the head otherwise a fork.
    """
    if not (0 <= g1 < math.inf and all(0 <= degree <= 1 for degree in (bending, warping, twist))):
        raise ModelError("a degree of fixity lies between 0 and 1, and g1 is finite and not negative")

    def spring(degree: float, tension: float, springs: list[float], freedom: int) -> float:
        if degree in (0, 1):
            return math.inf if degree else 0.0
        return degree / (1 - degree) * _condensed(_beam_column(-tension, 1.0), np.array(springs), freedom)

    return End(
        bending=spring(bending, 0.0, [foot.lateral, foot.bending, math.inf, 0.0], 3),
        warping=spring(warping, g1, [foot.twist, foot.warping, math.inf, 0.0], 3),
        twist=spring(twist, g1, [foot.twist, foot.warping, 0.0, 0.0], 2),
        a=a,
        b=b,
    )


def _condensed(stiffness: Matrix, springs: Matrix, freedom: int) -> float:
    """The stiffness in one freedom while the others move against their springs."""
    others = [i for i in np.flatnonzero(springs < math.inf) if i != freedom]
    coupling = stiffness[freedom, others]
    moved = np.linalg.solve(stiffness[np.ix_(others, others)] + np.diag(springs[others]), coupling)
    return max(float(stiffness[freedom, freedom] - coupling @ moved), 0.0)


def _affine_root(g1: float, g2: float, g3: float, k: float) -> float:
    """The lower root of (k − n)(g2 (g1 + k) − n) = (g3 n)²: n if u and φ share a shape of Euler coefficient k."""
    torsional = g2 * (g1 + k)
    return 2 * k * torsional / (k + torsional + math.sqrt((k - torsional) ** 2 + 4 * g3**2 * k * torsional))


def _column(g1: float, g2: float, g3: float, n: float, pieces: int) -> Matrix:
    """The exact stiffness for u, φ, u′, φ′ at the ends of equal pieces."""
    root = math.sqrt(g2)
    loads, vectors = np.linalg.eigh([[n, -n * g3 / root], [-n * g3 / root, n / g2 - g1]])
    combinations = vectors.T * [1.0, root]
    piece = sum(np.kron(_beam_column(load, 1 / pieces), np.outer(c, c)) for load, c in zip(loads, combinations))
    whole = np.zeros((4 * pieces + 4, 4 * pieces + 4))
    for start in range(0, 4 * pieces, 4):
        whole[start : start + 8, start : start + 8] += piece
    return whole


def _beam_column(load: float, h: float) -> Matrix:
    """The least of ∫ q″² − load q′² over a length h, as a matrix in q and q′ at its two ends."""
    t = load * h**2 / 4
    x = math.sqrt(abs(t))
    if abs(t) < 0.01:  # (1 − x cot x)/x² by its series, where the closed form cancels
        f = 1 / 3 + t / 45 + 2 * t**2 / 945 + t**3 / 4725 + 2 * t**4 / 93555
    else:
        f = (1 - x / (math.tan(x) if t > 0 else math.tanh(x))) / t
    chord = np.array([-1 / h, 0, 1 / h, 0])
    double, single = np.array([0, 1, 0, 1]) - 2 * chord, np.array([0, 1, 0, -1])
    bending = np.outer(double, double) / f + (1 - t * f) * np.outer(single, single)
    return bending / h - load * h * np.outer(chord, chord)
