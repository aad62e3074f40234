"""Closed forms of the textbooks, for one prismatic member. Symbols and signs are those of the model file.

`ends` names the foot and then the head: "pinned", "clamped", "clamped-free", "clamped-pinned" or "pinned-clamped".
"""

import math

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import brentq
from scipy.special import jv

from warpbeam.analytic._arguments import choose, mode_number, positive
from warpbeam.analytic._collocation import Equations, U, V, X, lowest_root
from warpbeam.errors import ModelError

_ENDS = {
    "pinned": ("pinned", "pinned"),
    "clamped": ("clamped", "clamped"),
    "clamped-free": ("clamped", "free"),
    "clamped-pinned": ("clamped", "pinned"),
    "pinned-clamped": ("pinned", "clamped"),
}


def euler(EI: float, L: float, ends: str = "pinned", mode: int = 1) -> float:
    """Euler's load of a column, for its `mode`-th mode in one plane."""
    positive(EI=EI, L=L)
    mode_number(mode)
    match choose("ends", ends, _ENDS):
        case ("pinned", "pinned"):
            kL = mode * math.pi
        case ("clamped", "free"):
            kL = (mode - 0.5) * math.pi
        case ("clamped", "clamped"):
            kL = (mode + 1) * math.pi if mode % 2 else 2 * _tan_root(mode // 2)
        case _:
            kL = _tan_root(mode)
    return kL**2 * EI / L**2


def heavy_column(EI: float, L: float, ends: str = "clamped-free") -> float:
    """The whole weight, spread evenly and carried by the foot, that buckles a column. Greenhill's is 7.837 EI/L²."""
    positive(EI=EI, L=L)
    return lowest_root(lambda weight: _heavy(ends, 0.0, weight)) * EI / L**2


def heavy_column_head_load(EI: float, L: float, weight: float, ends: str = "clamped-free") -> float:
    """The head load that buckles a column of this whole weight. It is a pull if the weight alone is past critical."""
    positive(EI=EI, L=L)
    w = weight * L**2 / EI
    if not 0 <= w <= 1e3:
        raise ModelError(f"weight: must lie between 0 and 1000 EI/L², not {weight}")
    # Start from a pull that leaves no compression anywhere.
    return (lowest_root(lambda load: _heavy(ends, load - w, w)) - w) * EI / L**2


def braced_column(EI: float, L: float, k: float) -> float:
    """A pinned column with a spring k at mid-height. From Winter's k = 16 π² EI/L³ on, it buckles in two half waves."""
    positive(EI=EI, L=L, k=k)
    stiffness = k * L**3 / (16 * EI)
    if stiffness >= math.pi**2:
        return euler(EI, L, mode=2)
    u = brentq(lambda u: stiffness * (u * math.cos(u) - math.sin(u)) - u**3 * math.cos(u), 1.5, math.pi, xtol=1e-14)
    return 4 * u**2 * EI / L**2


def bedded_column(EI: float, L: float, k: float) -> float:
    """A pinned column on an elastic foundation of stiffness k a unit length, with the worst number of half waves."""
    positive(EI=EI, L=L, k=k)
    waves = max(math.floor(L / math.pi * (k / EI) ** 0.25), 1)
    return min(EI * (m * math.pi / L) ** 2 + k * (L / (m * math.pi)) ** 2 for m in (waves, waves + 1))


def sway_portal(EI: float, h: float, EI_beam: float, span: float, feet: str = "pinned") -> float:
    """The load on each inextensible column that sways a portal with "pinned" or "clamped" feet."""
    positive(EI=EI, h=h, EI_beam=EI_beam, span=span)
    start = choose("feet", feet, {"pinned": 0.0, "clamped": math.pi / 2})
    restraint = 6 * EI_beam * h / (EI * span)
    u = brentq(lambda u: (start + u) * math.sin(u) - restraint * math.cos(u), 0, math.pi / 2, xtol=1e-14)
    return (start + u) ** 2 * EI / h**2


def flexural_torsional(
    EIy: float,
    EIz: float,
    GIt: float,
    EIw: float,
    L: float,
    ip: float,
    *,
    centre: tuple[float, float] = (0.0, 0.0),
    beta: tuple[float, float] = (0.0, 0.0),
    point: tuple[float, float] = (0.0, 0.0),
) -> float:
    """Vlasov's cubic: the compression at `point` (y, z) that buckles any open section on forks in one half wave.

    `centre` is (ys, zs), `ip` the polar radius about it, and `beta` is (beta_y, beta_z).
    """
    positive(ip=ip, GIt=GIt)
    arm_y, arm_z = np.subtract(point, centre)
    wagner = ip**2 + beta[0] * point[1] + beta[1] * point[0]
    elastic = np.diag([euler(EIz, L), euler(EIy, L), GIt + (math.pi / L) ** 2 * EIw])
    geometric = [[1, 0, -arm_z], [0, 1, arm_y], [-arm_z, arm_y, wagner]]
    return float(1 / eigh(geometric, elastic, eigvals_only=True)[-1])


def uniform_moment(EIz: float, GIt: float, EIw: float, L: float, beta_y: float = 0.0, mode: int = 1) -> float:
    """The uniform sagging moment that buckles a beam on forks. For hogging, reverse `beta_y`."""
    positive(GIt=GIt)
    Nz = euler(EIz, L, mode=mode)
    return Nz * (math.sqrt(EIw / EIz + GIt / Nz + beta_y**2 / 4) - beta_y / 2)


def restrained_moment(EIz: float, GIt: float, EIw: float, L: float, z: float, S: float, k: float = 0.0) -> float:
    """The uniform sagging moment that buckles a doubly symmetric beam on forks under sheeting.

    The sheeting is a shear panel S at the height z, and a bedding k against twist. The worst number of half waves
    is taken.
    """
    positive(EIz=EIz, GIt=GIt, EIw=EIw, L=L)
    if not (0 <= S < math.inf and 0 <= k < math.inf):
        raise ModelError(f"S and k must be finite and not negative; they are {S} and {k}")
    waves = L / math.pi * (k / EIw) ** 0.25  # more of them raise both stiffnesses below
    if waves > 1e6:
        raise ModelError(f"k: a bedding of {k:g} gives more than a million half waves")
    q = (np.arange(1, waves + 2) * math.pi / L) ** 2
    return float(np.min(S * z + np.sqrt((EIz * q + S) * (EIw * q + GIt + S * z**2 + k / q))))


def prandtl(EIz: float, GIt: float, L: float, case: str = "cantilever") -> float:
    """The whole load on its axis that tips a beam with Iw = 0, from the first zero of a Bessel function.

    `case` is "cantilever" (a tip force), "cantilever-uniform", or "midspan" (a force, on forks).
    """
    positive(EIz=EIz, GIt=GIt, L=L)
    cases = {"cantilever": (-1 / 4, 2), "cantilever-uniform": (-1 / 6, 6), "midspan": (-3 / 4, 16)}
    order, multiple = choose("case", case, cases)
    return multiple * brentq(lambda x: jv(order, x), 0.5, 3.0, xtol=1e-14) * math.sqrt(EIz * GIt) / L**2


def greenhill_shaft(EI: float, L: float) -> float:
    """The torque that buckles a round shaft clamped at both ends: 2.861 π EI/L."""
    positive(EI=EI, L=L)
    return 2 * _tan_root(1) * EI / L


def restrained_torsion(GIt: float, EIw: float, L: float, T: float) -> dict[str, float]:
    """Vlasov's cantilever, its root held against warping, under a torque: the tip's `twist` and root's `bimoment`."""
    positive(GIt=GIt, EIw=EIw, L=L)
    a = math.sqrt(EIw / GIt)
    return {"twist": T / GIt * (L - a * math.tanh(L / a)), "bimoment": -T * a * math.tanh(L / a)}


def _tan_root(n: int) -> float:
    """The n-th positive root of tan x = x."""
    return brentq(lambda x: math.sin(x) - x * math.cos(x), n * math.pi, (n + 0.5) * math.pi, xtol=1e-14)


def _heavy(ends: str, load: float, weight: float) -> Equations:
    """y⁗ + (N y′)′ = 0, in y and m = y″, on a column of unit length and stiffness."""
    foot, head = choose("ends", ends, _ENDS)
    y, m, N = U, V, load + weight * (1 - X)
    conditions = {"pinned": [y[0], m[0]], "clamped": [y[0], y[1]], "free": [m[0], m[1] + N * y[1]]}
    return [y[2] - m[0], m[2] + N * m[0] - weight * y[1]], conditions[foot], conditions[head]
