"""Karner 1932 (doi:10.5169/seals-439): a pinned rectangular bar of depth h, compressed on rigid end arms.

The eccentricity is m h/6 at both ends, `slenderness` is the length over the radius of gyration, and stresses are means
over the section.
"""

from math import asin, sqrt

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar
from scipy.special import ellipj, ellipk

from warpbeam.analytic._arguments import positive


def elastica(slenderness: float, m: float, stress: float, E: float) -> dict[str, float]:
    """The `lever` arm of the force at midspan over h, and the end `slope`, of the inextensible elastic bar (§III).

    The bar is part of an elastica of modulus p, whose lever arm is (2 p/k) cn(k s) with k² = P/EI. At the end, where
    sin(slope/2) = p sn, that must equal the eccentricity times cos(slope).
    """
    positive(slenderness=slenderness, m=m, stress=stress, E=E)
    k = sqrt(12 * stress / E)
    end = k * slenderness / sqrt(12) / 2

    def gap(p: float) -> float:
        sn, cn, _, _ = ellipj(end, p * p)
        return 2 * p * cn / k - m / 6 * (1 - 2 * (p * sn) ** 2)

    most = 1 - 1e-12
    least = 0.0 if end <= np.pi / 2 else brentq(lambda p: ellipk(p * p) - end, 0.0, most)
    p = brentq(gap, least, most, xtol=1e-14)
    return {"lever": 2 * p / k, "slope": 2 * asin(p * ellipj(end, p * p)[0])}


def first_yield(slenderness: float, m: float, E: float, fy: float) -> float:
    """The mean stress at which the edge stress of the elastica reaches fy (§III)."""
    positive(slenderness=slenderness, m=m, E=E, fy=fy)
    most = min(fy, 1.1 * np.pi**2 * E / slenderness**2)
    return brentq(lambda s: s * (1 + 6 * elastica(slenderness, m, s, E)["lever"]) - fy, 1e-9 * most, most)


def limit(slenderness: float, m: float, E: float, fy: float) -> float:
    """The greatest mean stress that a bar of elastic-perfectly-plastic steel carries, for small slopes (§IV).

    At each stress the deflection curve is integrated from the moment-curvature law, for every moment at midspan. The
    limit is the stress at which the longest such curve is as long as the bar.
    """
    positive(slenderness=slenderness, m=m, E=E, fy=fy)

    def longest(n: float) -> float:
        bounds = m * n, 1.5 * (1 - n * n)
        found = minimize_scalar(lambda top: -_length(n, m * n, top), bounds=bounds, options={"xatol": 1e-9})
        return -found.fun * sqrt(E / fy)

    stub = (sqrt(m * m + 9) - m) / 3  # where the end moment is fully plastic
    return fy * brentq(lambda n: longest(n) - slenderness, 1e-6 * stub, stub * (1 - 1e-9), xtol=1e-10)


def reduced_modulus(E: float, Et: float) -> float:
    """The Engesser-Kármán modulus of a rectangle whose compressed side has the tangent modulus Et (§IV)."""
    positive(E=E, Et=Et)
    return 4 * E * Et / (sqrt(E) + sqrt(Et)) ** 2


def _length(n: float, end: float, top: float) -> float:
    """The slenderness times √(fy/E) of the curve between these moments; n and they are over their yield values."""

    def slowness(t: float) -> float:
        rise = _area(n, top) - _area(n, top - (top - end) * t * t)
        return 2 * (top - end) * t / sqrt(rise) if rise > 0 else 0.0

    return sqrt(2 / n) * quad(slowness, 0, 1, epsrel=1e-7, limit=200, full_output=True)[0]


def _area(n: float, moment: float) -> float:
    """The integral of the curvature over the moment: elastic, then with one edge yielding, then with both."""
    one, both = 1 - n, 1 + n - 2 * n * n
    elastic, middle = min(moment, one), min(max(moment, one), both)
    area = elastic**2 / 2 + 4 * one**3 / (3 * one - middle) - 2 * one**2
    return area + one - sqrt(max(3 * (1 - n * n) - 2 * max(moment, both), 0.0))
