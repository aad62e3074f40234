"""Massonnet 1940 (doi:10.5169/seals-7097): torsional buckling of a column with solid webs (§§2–5).

EIw is n E Ir r², for n flanges of inertia Ir at the radius r; C is the whole column's torsional stiffness and rho its
polar radius of gyration. `ends` is as in `classical`: the paper's guided end is "pinned". Loads are the whole column's.
"""

import math

from warpbeam.analytic import classical
from warpbeam.analytic._arguments import choose, positive

# (p l)cr l²/EI as §5 prints it.
_PRINTED = {
    "pinned": 18.65,
    "clamped": 8 * math.pi**2,
    "clamped-free": 7.837,
    "pinned-clamped": 30.03,
    "clamped-pinned": 58.34,
}


def twisting_load(EIw: float, C: float, rho: float, l: float, ends: str = "pinned", weight: float = 0.0) -> float:
    """The exact head load, with the column's whole `weight` held: equation 8. Without weight it is equation 18,
    (k EIw/l² + C)/ρ², whose printed form lacks the ρ² under C."""
    positive(rho=rho)
    return classical.heavy_column_head_load(EIw / rho**2, l, weight, ends) + C / rho**2


def twisting_load_estimate(EIw: float, C: float, rho: float, l: float, ends: str, weight: float) -> float:
    """Equation 21: the paper's straight-line allowance for weight, with its printed coefficients."""
    share = classical.euler(1.0, 1.0, ends) / choose("ends", ends, _PRINTED)
    return twisting_load(EIw, C, rho, l, ends) - share * weight
