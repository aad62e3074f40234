"""Giangreco 1953 (doi:10.5169/seals-13198): plates hinged along their folds, between two diaphragms.

l is the half span and x runs from midspan. B and C are a plate's stiffnesses for bending out of its plane and for
torsion, and h is its width. A vault is its `profile` of points [y, z], with z up, and `loads` act down on its folds.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import block_diag, eigh, null_space

from warpbeam.analytic._arguments import choose, mode_number, positive
from warpbeam.arrays import Array
from warpbeam.errors import ModelError

Profile = Sequence[Sequence[float]]


def edge_shears(profile: Profile, loads: Sequence[float]) -> list[float]:
    """α at each fold of a vault of one thickness, where the shear between the plates is α x (§II).

    It is positive where it stretches the plate before the fold, and makes the stresses on both sides equal.
    """
    h, _, S = _plates(profile, loads)
    first, second = h[:-1], h[1:]
    coupling = np.diag(2 / h[1:-1], 1)
    three_shears = np.diag(4 / first + 4 / second) + coupling + coupling.T
    return np.linalg.solve(three_shears, -6 * (S[:-1] / first**2 + S[1:] / second**2)).tolist()


def plate_factor(
    B: float, C: float, h: float, l: float, S: float = 0.0, shears: Sequence[float] = (0.0, 0.0), terms: int = 40
) -> float:
    """The factor that buckles one plate under a uniform load S in its plane and the shears α x on its edges.

    One term gives the paper's estimates (equations 17 and 20), and the default the exact value of the same energy.
    The shears have the signs of `edge_shears`: the second stretches the plate and the first compresses it.
    """
    positive(B=B, C=C, h=h, l=l)
    mode_number(terms)
    return _lowest(*_energies(B, C, h, l, S, shears, terms))


def vault_factor(profile: Profile, loads: Sequence[float], t: float, E: float, G: float, l: float, form: str) -> float:
    """The factor on the loads of a symmetric vault by the paper's model (§V), for a `form` that is "symmetric" or
    "antisymmetric". It is far too low, for it lets the plates move in their own planes without bending."""
    positive(t=t, E=E, G=G, l=l)
    sign = choose("form", form, {"symmetric": 1, "antisymmetric": -1})
    h, along, S = _plates(profile, loads)
    if not (np.allclose(h, h[::-1]) and np.allclose(along, along[::-1].conj()) and np.allclose(S, -S[::-1])):
        raise ModelError("profile: the vault and its loads must be symmetric about a vertical line")
    alpha = [0.0, *edge_shears(profile, loads), 0.0]
    plates = [_energies(E * w * t**3 / 12, G * w * t**3 / 3, w, l, S[i], alpha[i : i + 2], 1) for i, w in enumerate(h)]
    # The unknowns are y and z of every edge. Each plate keeps its width, and the mirror ties the two halves.
    n = len(h) + 1
    edges = np.kron(np.eye(n), [1, 1j])
    before, after = edges[:-1] / along[:, None], edges[1:] / along[:, None]
    mirror = edges[::-1] + sign * edges.conj()
    free = null_space(np.vstack([(after - before).real, mirror.real, mirror.imag]))
    w_and_beta = np.stack([(before + after).imag / 2, (after - before).imag / h[:, None]], axis=1).reshape(-1, 2 * n)
    elastic, geometric = ((w_and_beta @ free).T @ block_diag(*parts) @ (w_and_beta @ free) for parts in zip(*plates))
    return _lowest(elastic, geometric)


def _plates(profile: Profile, loads: Sequence[float]) -> tuple[Array, Array, Array]:
    """Each plate's width, its direction as y + iz, and the load S in that direction."""
    legs = np.diff(np.array(profile) @ [1, 1j])
    turns = (legs[:-1].conj() * legs[1:]).imag
    if len(legs) < 2 or len(loads) != len(turns) or not turns.all():
        raise ModelError("profile: needs two plates or more, an angle at every fold, and one load for each fold")
    h, share = abs(legs), np.array(loads) / turns
    return h, legs / h, h * (np.append(share * legs[1:].real, 0) - np.append(0, share * legs[:-1].real))


def _energies(B: float, C: float, h: float, l: float, S: float, shears: Sequence[float], terms: int) -> Array:
    """The elastic and the geometric matrix of a plate that moves by w + β y, each a sine series."""
    x, weights = legendre.leggauss(4 * terms + 16)
    x, weights = l * x, l * weights
    k = np.arange(1, terms + 1)[:, None] * math.pi / (2 * l)
    value, slope, parabola = np.sin(k * (x + l)), k * np.cos(k * (x + l)), (l**2 - x**2) / 2
    slopes = slope * (weights * parabola) @ slope.T
    N, M = shears[1] - shears[0], S + h / 2 * sum(shears)
    coupling = M * slopes - S * slope * (weights * x) @ value.T
    elastic = np.diag(l * np.append(B * k**4, C * k**2))
    return np.array([elastic, np.block([[N * slopes, coupling], [coupling.T, N * h**2 / 12 * slopes]])])


def _lowest(elastic: Array, geometric: Array) -> float:
    most = eigh(-geometric, elastic, eigvals_only=True)[-1]
    return float(1 / most) if most > 0 else math.inf
