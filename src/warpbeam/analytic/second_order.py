"""Closed forms for prismatic members whose deflection changes the effect of their loads."""

from math import cos, pi, sqrt, tan

from warpbeam.analytic._arguments import choose, positive
from warpbeam.errors import ModelError

_CURVES = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def pinned_beam_column(EI: float, L: float, P: float, q: float) -> dict[str, float]:
    """The `moment` and `deflection` at midspan of a pinned member under a compression P and a uniform load q."""
    k = _wave_number(EI, L, P, pi)
    moment = q / k**2 * (1 / cos(k * L / 2) - 1)
    return {"moment": moment, "deflection": (moment - q * L**2 / 8) / P}


def cantilever_beam_column(EI: float, L: float, P: float, H: float) -> dict[str, float]:
    """The `moment` at the root and the `deflection` at the tip of a cantilever under a compression P and a force H."""
    k = _wave_number(EI, L, P, pi / 2)
    moment = H * tan(k * L) / k
    return {"moment": moment, "deflection": (moment - H * L) / P}


def deflected_moment(EIy: float, EIz: float, GIt: float, EIw: float, L: float) -> float:
    """The critical uniform moment of a doubly symmetric beam on forks, allowing for its curvature in its own plane."""
    positive(EIy=EIy, EIz=EIz, GIt=GIt, L=L)
    torsion = GIt + pi**2 * EIw / L**2
    if max(EIz, torsion) >= EIy:
        raise ModelError("EIy: a beam that is not stiffest in its own plane does not buckle out of it")
    return pi / L * sqrt(EIz * torsion / ((1 - EIz / EIy) * (1 - torsion / EIy)))


def eurocode_reduction(slenderness: float, curve: str) -> float:
    """The reduction factor χ of a Eurocode 3 buckling curve, from "a0" to "d", at a relative slenderness."""
    positive(slenderness=slenderness)
    phi = (1 + choose("curve", curve, _CURVES) * (slenderness - 0.2) + slenderness**2) / 2
    return min(1.0, 1 / (phi + sqrt(phi**2 - slenderness**2)))


def _wave_number(EI: float, L: float, P: float, critical: float) -> float:
    positive(EI=EI, L=L, P=P)
    if sqrt(P / EI) * L >= critical:
        raise ModelError("P: the compression is past critical")
    return sqrt(P / EI)
