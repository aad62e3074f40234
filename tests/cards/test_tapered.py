"""Tapered I beams against a Ritz solution that shares only the sections' constants with the elements.

It measures everything from the straight line z = 0, where a fibre moves sideways by v − z φ. A flange at the level
z(x) then has the curvature v″ − z φ″ − 2 z′φ′ in its own plane, and the stresses store N v′² − 2 v′ (M φ)′ + W φ′²,
with M = ∫σ z and W = ∫σ (y² + z²). The beams are those that benchmarks/tapered_shell.py holds against shells.
"""

import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import legendre
from scipy.linalg import eigh, null_space

import warpbeam
from warpbeam.sections import from_shape

SHELL = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "tapered_shell.py")))
TERMS = 12


def section(beam, x):
    """The constants, and the levels of the centroid and the two flanges."""
    profile = from_shape("I", beam.dimensions(x))
    centroid = 0.0 if beam.straight == "centroid" else -profile.points[beam.straight][1]
    lower, upper = profile.points["bottom"][1] + beam.bottom.t / 2, profile.points["top"][1] - beam.top.t / 2
    return profile.constants, centroid + np.array([0, lower, upper])


def fields(beam, half, t):
    """v and φ with two derivatives each, at −1 ≤ t ≤ 1 in one half of the beam. v is scaled to be of φ's size."""
    rows = np.zeros((2, 3, 2, 2, TERMS))
    for order in range(3):
        values = legendre.legval(t, legendre.legder(np.eye(TERMS), order, scl=4 / beam.length))
        rows[0, order, half, 0], rows[1, order, half, 1] = beam.depths[0] * values, values
    return rows.reshape(2, 3, -1)


def moment(beam, x):
    """M and M′, by statics. The compression acts at the centroids of the ends."""
    L, N = beam.length, -beam.compression
    first, last = section(beam, 0)[1][0], section(beam, L)[1][0]
    if beam.cantilever:
        return N * last + beam.down * (L - x), -beam.down
    slope = N * (last - first) / L
    return N * first + slope * x - beam.down * min(x, L - x) / 2, slope - beam.down * np.sign(L / 2 - x) / 2


def energies(beam, half, t):
    x = (2 * half + 1 + t) * beam.length / 4
    (v, phi), (c, (zc, lower, upper)), (M, shear) = fields(beam, half, t), section(beam, x), moment(beam, x)
    slopes = (section(beam, x + 0.5)[1] - section(beam, x - 0.5)[1])[1:]
    # The two flanges' curvatures, as their mean about the shear centre and their difference.
    zs = zc + c.zs
    bending = v[2] - zs * phi[2] - 2 * np.interp(zs, [lower, upper], slopes) * phi[1]
    strains = np.array([bending, phi[2] + 2 * (slopes[1] - slopes[0]) / (upper - lower) * phi[1], phi[1]])
    N = -beam.compression
    W = N * ((c.Iy + c.Iz) / c.A + zc**2) + (M - N * zc) * (c.beta_y + 2 * zs)
    motions = np.array([v[1], phi[1], phi[0]])
    elastic = SHELL.E * np.diag([c.Iz, c.Iw, c.It / (2 + 2 * SHELL.NU)])
    return np.array(
        [strains.T @ elastic @ strains, motions.T @ [[N, -M, -shear], [-M, W, 0], [-shear, 0, 0]] @ motions]
    )


def ritz_factor(beam):
    points = list(zip(*legendre.leggauss(TERMS + 4)))
    K, G = sum(weight * beam.length / 4 * energies(beam, half, t) for half in (0, 1) for t, weight in points)
    start, middle, end = fields(beam, 0, -1), fields(beam, 0, 1), fields(beam, 1, 1)
    twist = (end if beam.cantilever else middle)[1, 0]
    G -= beam.down * (section(beam, beam.load_at)[1][0] + beam.load_level) * np.outer(twist, twist)
    joint = middle - fields(beam, 1, -1)
    held = np.vstack([joint[:, 0], joint[:, 1], start[:, 0], start[:, 1] if beam.cantilever else end[:, 0]])
    free = null_space(held / np.abs(held).max(axis=1, keepdims=True))
    return 1 / eigh(-free.T @ G @ free, free.T @ K @ free, eigvals_only=True)[-1]


@pytest.mark.parametrize("name", SHELL.BEAMS)
def test_tapered_beam(name):
    beam = SHELL.BEAMS[name]
    result = warpbeam.buckle(warpbeam.Model.from_dict(SHELL.beam_model(beam)), modes=1)
    # With unequal flanges, how the slope of the thick web's share of Iz is counted moves the factor by up to 5e-4.
    assert result.factors[0] == pytest.approx(ritz_factor(beam), rel=1e-4 if beam.top == beam.bottom else 1e-3)
