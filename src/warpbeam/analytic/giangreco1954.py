"""Giangreco 1954 (doi:10.5169/seals-13939): a narrow rectangle under eccentric axial and transverse loads.

N is a compression at the height e above the axis. F is the whole transverse load, on the axis and downwards, in one
of three cases: "midspan" or "uniform" on forks, or at the tip of a "cantilever". Equations 8′ and 16 are exact.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from warpbeam.analytic._arguments import choose, mode_number, positive
from warpbeam.analytic._collocation import Equations, Operator, U, V, X, lowest_root
from warpbeam.errors import AnalysisError


@dataclass(frozen=True)
class Bar:
    """Lateral bending stiffness B, torsional stiffness C, polar radius of gyration and length. It does not warp."""

    B: float
    C: float
    rho: float
    l: float

    def __post_init__(self) -> None:
        positive(B=self.B, C=self.C, rho=self.rho, l=self.l)


class _Case(NamedTuple):
    euler: float  # NF l²/B
    axial: float  # the weights of N e and of F l in the one-term energy
    transverse: float
    reach: float  # the part of l that X covers, from the midspan or the root
    moment: Operator  # the sagging M/(F l) there


_CASES = {
    "midspan": _Case(math.pi**2, 1.0, (4 + math.pi**2) / (8 * math.pi**2), 0.5, (1 - X) / 4),
    "uniform": _Case(math.pi**2, 1.0, (3 + math.pi**2) / (12 * math.pi**2), 0.5, (1 - X**2) / 8),
    "cantilever": _Case(math.pi**2 / 4, 2 / math.pi, 1 / math.pi, 1.0, X - 1),
}
_PAST_CRITICAL = "the held load alone buckles the bar"


def eccentric_compression(bar: Bar, e: float, mode: int = 1) -> float:
    """The lower root of equation 8′, N² (1 − e²/ρ²) − N (NF + NT) + NF NT = 0, in `mode` half waves on forks."""
    mode_number(mode)
    NF, NT = (mode * math.pi / bar.l) ** 2 * bar.B, bar.C / bar.rho**2
    return 2 * NF * NT / (NF + NT + math.sqrt((NF - NT) ** 2 + 4 * NF * NT * (e / bar.rho) ** 2))


def eccentric_tension(bar: Bar, e: float) -> float:
    """The pull that buckles the bar on forks: the negative root of equation 8′, or infinity unless |e| > ρ."""
    if abs(e) <= bar.rho:
        return math.inf
    return (math.pi / bar.l) ** 2 * bar.B * bar.C / ((e**2 - bar.rho**2) * eccentric_compression(bar, e))


def opposed_forces(bar: Bar, e: float) -> float:
    """Equation 16: each of a push at +e and a pull at −e, which make a uniform moment 2 N e."""
    positive(e=e)
    return math.pi * math.sqrt(bar.B * bar.C) / (2 * e * bar.l)


def ritz_transverse(bar: Bar, case: str, N: float = 0.0, e: float = 0.0) -> float:
    """The paper's one-term estimate of F with N held (equations 21, 26 and 28–29). It is too high."""
    c = choose("case", case, _CASES)
    flexure, torsion = c.euler * bar.B / bar.l**2 - N, bar.C - N * bar.rho**2
    if flexure <= 0 or flexure * torsion <= (c.axial * N * e) ** 2:
        raise AnalysisError(_PAST_CRITICAL)
    return (math.sqrt(flexure * torsion) - c.axial * N * e) / (c.transverse * bar.l)


def ritz_axial(bar: Bar, case: str, F: float = 0.0, e: float = 0.0) -> float:
    """The paper's one-term estimate of N with F held: equation 22 solved afresh, as 24 and 24′ are misprinted."""
    c = choose("case", case, _CASES)
    NF, moment, arm = c.euler * bar.B / bar.l**2, c.transverse * F * bar.l, c.axial * e
    linear, constant = bar.C + NF * bar.rho**2 + 2 * arm * moment, NF * bar.C - moment**2
    if constant <= 0:
        raise AnalysisError(_PAST_CRITICAL)
    return 2 * constant / (linear + math.sqrt(max(linear**2 - 4 * (bar.rho**2 - arm**2) * constant, 0.0)))


def exact_transverse(bar: Bar, case: str, N: float = 0.0, e: float = 0.0) -> float:
    """The critical F with N held, from the differential equations."""
    unit = math.sqrt(bar.B * bar.C) / bar.l**2
    if _factor(bar, case, e, lambda factor: (factor * N, 0.0)) <= 1:
        raise AnalysisError(_PAST_CRITICAL)
    return unit * _factor(bar, case, e, lambda factor: (N, factor * unit))


def exact_axial(bar: Bar, case: str, F: float = 0.0, e: float = 0.0) -> float:
    """The critical N with F held, from the differential equations."""
    unit = bar.B / bar.l**2
    if _factor(bar, case, e, lambda factor: (0.0, factor * F)) <= 1:
        raise AnalysisError(_PAST_CRITICAL)
    return unit * _factor(bar, case, e, lambda factor: (factor * unit, F))


def _factor(bar: Bar, case: str, e: float, loads: Callable[[float], tuple[float, float]]) -> float:
    """The lowest root of B y″ + N y + M φ = 0 and (C − N ρ²) φ″ = M y″, where `loads(factor)` is N and F.

    y is the deflection from the line of thrust, in units of s √(C/B), where s is the length that X covers.
    """
    c = choose("case", case, _CASES)
    s = c.reach * bar.l
    unit_y, unit_moment = s * math.sqrt(bar.C / bar.B), math.sqrt(bar.B * bar.C) / s
    y, phi = U, V

    def equations(factor: float, start: list[Operator]) -> Equations:
        N, F = loads(factor)
        M, torsion = (N * e + F * bar.l * c.moment) / unit_moment, 1 - N * bar.rho**2 / bar.C
        along = [y[2] + N * s**2 / bar.B * y[0] + M * phi[0], torsion * phi[2] - M * y[2]]
        free = [y[0] + e / unit_y * phi[0], torsion * phi[1] - N * e / unit_moment * y[1]]
        return along, start, free if case == "cantilever" else [y[0], phi[0]]

    if case == "cantilever":
        return lowest_root(lambda factor: equations(factor, [y[1], phi[0]]))
    symmetric = lowest_root(lambda factor: equations(factor, [y[1], phi[1]]))
    return min(symmetric, lowest_root(lambda factor: equations(factor, [y[0], phi[0]])))
