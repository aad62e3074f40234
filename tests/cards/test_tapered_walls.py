"""Tapered cantilever columns of any open wall, against a Ritz solution that shares nothing with the product.

From the straight line of centroids a fibre has the strain u′ − y v″ − z w″ − ω φ″ − ψ φ′, with dω = y dz − z dy and
ψ = ω′ + y′ z − z′ y: the last term is the taper's own. No shear centre enters, so its curve cannot mislead.
Of ψ only the parts along 1, y, z and ω are kept, as docs/tapers.md explains.
"""

import numpy as np
import pytest
from numpy.polynomial import legendre
from scipy.linalg import eigh

import warpbeam

E, G, T, L, TERMS = 210000, 105000, 2, 3500, 16


def channel(h, b, top=None):
    return [[b, -h / 2], [0, -h / 2], [0, h / 2], [b if top is None else top, h / 2]]


def hat(h, b, c):
    return [[-b / 2 - c, 0], [-b / 2, 0], [-b / 2, h], [b / 2, h], [b / 2, 0], [b / 2 + c, 0]]


COLUMNS = {
    "channel, depth": (channel(240, 150), channel(80, 150)),
    "channel, width": (channel(150, 200), channel(150, 80)),
    "channel, one flange": (channel(200, 100, 180), channel(120, 100, 50)),
    "zed, depth": (channel(240, 120, -80), channel(100, 120, -80)),
    "hat, depth": (hat(200, 120, 40), hat(80, 120, 40)),
    "hat, width": (hat(150, 200, 40), hat(150, 60, 40)),
}


def corners(ends, x):
    """The corners as y + i z from the centroid."""
    points = ((1 - x / L) * np.array(ends[0]) + x / L * np.array(ends[1])) @ [1, 1j]
    return points - np.average((points[1:] + points[:-1]) / 2, weights=abs(np.diff(points)))


def sampled(ends, x):
    """The points, ω of zero mean and the areas, at two Gauss points of each wall."""
    r = corners(ends, x)
    omega = np.cumsum([0, *(r[:-1].conj() * r[1:]).imag])
    points, omega = (
        np.hstack([a[:-1] + f * np.diff(a) for f in 0.5 + np.array([-1, 1]) / 12**0.5]) for a in (r, omega)
    )
    areas = np.tile(T * abs(np.diff(r)) / 2, 2)
    return points, omega - np.average(omega, weights=areas), areas


def station(ends, t):
    """The fibres' points, areas and strains without u′, and the slopes v′, w′ and φ′, in the Ritz terms."""
    clamped, x = legendre.legint(np.eye(TERMS), 2, lbnd=-1), (1 + t) * L / 2
    slopes, curvatures = (np.kron(np.eye(3), legendre.legval(t, legendre.legder(clamped, n, 2 / L))) for n in (1, 2))
    r, omega, areas = sampled(ends, x)
    r_slope, omega_slope, _ = np.subtract(sampled(ends, x + 0.5), sampled(ends, x - 0.5))
    psi = omega_slope.real + (r_slope.conj() * r).imag
    basis = np.array([np.ones(len(r)), r.real, r.imag, omega]).T
    psi = basis @ np.linalg.solve(basis.T * areas @ basis, basis.T * areas @ psi)
    return r, areas, -np.array([r.real, r.imag, omega, psi]).T @ np.vstack([curvatures, slopes[2]]), slopes


def ritz_factors(ends):
    """The compression is 1. Where it acts in walls that lean round the axis it twists the column, and so alters σ."""
    K, Kg = np.zeros((2, 3 * TERMS, 3 * TERMS))
    load, stations = np.zeros(3 * TERMS), []
    for t, weight in zip(*legendre.leggauss(2 * TERMS)):
        r, areas, strains, slopes = station(ends, t)
        mean = np.average(strains, axis=0, weights=areas)  # u′ takes this up
        rest = strains - mean
        K += weight * (E * rest.T * areas @ rest + G * areas.sum() * T**2 / 3 * np.outer(slopes[2], slopes[2]))
        load += weight * mean
        stations.append((weight, r, areas, rest, slopes))
    before = np.linalg.solve(K, load)
    for weight, r, areas, rest, slopes in stations:
        stress = E * rest @ before - 1 / areas.sum()
        Kg += weight * slopes.T @ np.diag([1, 1, -areas * stress @ abs(r) ** 2]) @ slopes
    return 1 / eigh(Kg, K, eigvals_only=True)[:-3:-1]


@pytest.mark.parametrize("name", COLUMNS)
def test_tapered_column(name):
    foot, head = COLUMNS[name]
    model = {
        "materials": {"steel": {"E": E, "G": G}},
        "sections": {"foot": {"centreline": foot, "t": T}, "head": {"centreline": head, "t": T}},
        "nodes": {"A": [0, 0, 0], "B": [L, 0, 0]},
        "members": {"column": {"nodes": ["A", "B"], "section": "foot", "section_end": "head"}},
        "supports": [{"node": "A", "fix": "fixed"}],
        "loads": [{"node": "B", "force": [-1, 0, 0]}],
    }
    factors = warpbeam.buckle(warpbeam.Model.from_dict(model), modes=2).factors
    assert factors == pytest.approx(ritz_factors((foot, head)), rel=1e-4)
