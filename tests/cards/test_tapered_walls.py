"""Tapered cantilever columns of any open wall, against a Ritz solution that shares nothing with the product.

From the straight line of centroids a fibre has the strain u′ − y v″ − z w″ − ω φ″ − ψ φ′, with dω = y dz − z dy and
dψ = 2 (y′ dz − z′ dy): the last term is the taper's own. No shear centre enters, so its curve cannot mislead.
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


def section(ends, x):
    """The products ∫ a b dA of y, z, ω and ψ, and the area."""
    r, slope = corners(ends, x), corners(ends, x + 0.5) - corners(ends, x - 0.5)
    step = np.diff(r)
    omega, psi = (np.cumsum([0, *((a[1:] + a[:-1]).conj() * step).imag / 2]) for a in (r, 2 * slope))
    at_corners = np.array([r.real, r.imag, omega, psi])
    gauss = np.hstack([at_corners[:, :-1] + f * np.diff(at_corners) for f in (0.5 - 12**-0.5, 0.5 + 12**-0.5)])
    areas = np.tile(T * abs(step) / 2, 2)
    return np.cov(gauss, aweights=areas, bias=True) * areas.sum(), areas.sum()


def ritz_factors(ends):
    clamped = legendre.legint(np.eye(TERMS), 2, lbnd=-1)
    K, Kg = np.zeros((2, 3 * TERMS, 3 * TERMS))
    for t, weight in zip(*legendre.leggauss(2 * TERMS)):
        products, A = section(ends, (1 + t) * L / 2)
        slopes, curvatures = (
            np.kron(np.eye(3), legendre.legval(t, legendre.legder(clamped, n, 2 / L))) for n in (1, 2)
        )
        strains = np.vstack([curvatures, slopes[2]])
        K += weight * (E * strains.T @ products @ strains + G * A * T**2 / 3 * np.outer(slopes[2], slopes[2]))
        Kg += weight * slopes.T @ np.diag([1, 1, (products[0, 0] + products[1, 1]) / A]) @ slopes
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
