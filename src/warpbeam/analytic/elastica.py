"""Inextensible elastic rods with large rotations. Slopes are in radians."""

from collections.abc import Callable
from math import cos, pi, sin, sqrt

from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from warpbeam.analytic._arguments import positive
from warpbeam.errors import ModelError


def column(slope: float) -> dict[str, float]:
    """A cantilever column whose tip has this slope: its `load` over Euler's, and its tip's `sway` and `drop` over L."""
    _check(slope, pi)
    p = sin(slope / 2)
    K, E = float(ellipk(p * p)), float(ellipe(p * p))
    return {"load": (2 * K / pi) ** 2, "sway": 2 * p / K, "drop": 2 - 2 * E / K}


def cantilever(load: float) -> dict[str, float]:
    """A cantilever with `load` × EI/L² across its tip: the tip's `slope`, and its `drop` and `pull_in` over L."""
    positive(load=load)

    def over_length(slope: float, of: Callable[[float], float]) -> float:
        return _along(of, lambda angle: load * sin(angle), slope)

    slope = brentq(lambda s: over_length(s, lambda _: 1.0) - 1, 1e-12, pi / 2 - 1e-6)
    return {"slope": slope, "drop": over_length(slope, sin), "pull_in": 1 - over_length(slope, cos)}


def twisted_chord(EIr: float, EIt: float, C: float, r: float, l: float, slope: float) -> dict[str, float]:
    """The `load` on each chord of a lattice cantilever, and its head's `twist`, when the chords reach this slope.

    Massonnet 1940 (doi:10.5169/seals-7097), equation 43, by its first integral. A chord at the radius r has the
    stiffness EIr about that radius, EIt about the tangent, and C in torsion.
    """
    positive(EIr=EIr, EIt=EIt, C=C, r=r, l=l)
    _check(slope, pi / 4)

    def stored(angle: float) -> float:
        return (EIt * sin(angle) ** 4 + C * sin(2 * angle) ** 2 / 4) / (2 * r * r)

    def over_length(load: float, of: Callable[[float], float]) -> float:
        return _along(of, lambda angle: (load * (1 - cos(angle)) - stored(angle)) / EIr, slope)

    angles = [slope * i / 200 for i in range(199)] + [slope * (1 - 1e-6)]
    least = max((stored(slope) - stored(angle)) / (cos(angle) - cos(slope)) for angle in angles) * (1 + 1e-6)
    if over_length(least, lambda _: 1.0) < l:
        raise ModelError("l: the column is so long that its chords form a helix before they reach this slope")
    load = brentq(lambda P: over_length(P, lambda _: 1.0) - l, least, least + 10 * EIr / l**2)
    return {"load": load, "twist": over_length(load, sin) / r}


def _check(slope: float, most: float) -> None:
    if not 0 < slope < most:
        raise ModelError(f"slope: must be between 0 and {most:.4g} radians, not {slope}")


def _along(of: Callable[[float], float], potential: Callable[[float], float], tip: float) -> float:
    """∫ of(θ) ds from θ = 0 to a free tip, where ½ θ′² = potential(tip) − potential(θ)."""

    def integrand(t: float) -> float:
        angle = tip * (1 - t * t)
        spare = potential(tip) - potential(angle)
        return 2 * tip * t * of(angle) / sqrt(2 * spare) if spare > 0 else 0.0

    return quad(integrand, 0, 1, epsrel=1e-8, full_output=True)[0]
