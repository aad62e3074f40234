"""A section as fibres, for following the spread of yielding."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from warpbeam.arrays import Array
from warpbeam.sections.cells import cut, mapped, of_walls, quadrature
from warpbeam.sections.outline import omega_at, walls_of
from warpbeam.sections.profile import Profile
from warpbeam.sections.shapes import in_full


@dataclass(frozen=True, eq=False)
class Fibres:
    """Points with areas that reproduce the section's A, Iy, Iz, Iyz and Iw exactly."""

    y: Array
    z: Array
    area: Array
    omega: Array
    """Orthogonal to 1, y and z."""
    residual: Mapping[str, Array]
    """For an I, the patterns "rolled" and "welded" over fy: tension positive, with no force, moment or bimoment."""


@lru_cache(maxsize=256)
def fibres(profile: Profile, divisions: int = 8) -> Fibres:
    """The fibres of a section: 2 × 2 Gauss points in cells, `divisions` of which span its depth or its width."""
    walls, c = walls_of(profile, "the fibres that yielding needs"), profile.constants
    cells = _divided(of_walls(walls) if profile.cells is None else profile.cells, c.principal[2], divisions)
    points, area = quadrature(cells, order=2)
    omega = omega_at(profile, points[:, 0], points[:, 1], through_thickness=True)

    # A circle's polygon, and the thickness of drawn walls, leave the moments a fraction of a percent off.
    area *= c.A / area.sum()
    points -= area @ points / c.A
    stretch = np.linalg.solve(_root(points.T * area @ points), _root(np.array([[c.Iz, c.Iyz], [c.Iyz, c.Iy]])))
    y, z = (points @ stretch).T
    basis = np.array([np.ones_like(y), y, z])
    if c.Iw:
        omega = _balanced(omega, basis, area)
        omega *= np.sqrt(c.Iw / (area @ omega**2))
    else:
        omega = np.zeros_like(y)
    residual = _residual_patterns(profile, cells, area, np.array([*basis, omega])) if profile.shape == "I" else {}
    return Fibres(y, z, area, omega, residual)


def _divided(cells: Array, angle: float, divisions: int) -> Array:
    """The cells cut both ways, until none spans more than a division along either principal axis."""
    turn = np.exp(-1j * np.radians(angle))
    width, depth = np.ptp((cells * turn).real), np.ptp((cells * turn).imag)
    for _ in range(2):
        along = (cells[:, 1] - cells[:, 0]).mean(axis=1) * turn
        share = np.maximum(np.abs(along.real) / width, np.abs(along.imag) / depth)
        counts = np.ceil(divisions * share - 1e-6).astype(int).clip(min=1)
        cells = cut(cells, [np.linspace(0, 1, count + 1).tolist() for count in counts]).swapaxes(1, 2)
    return cells


def _root(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.sqrt(values) @ vectors.T


def _balanced(values: Array, basis: Array, area: Array, share: Array | float = 1.0) -> Array:
    """`values` less the sum of `basis` rows, times `share`, that leaves them orthogonal to every row."""
    basis = basis / np.abs(basis).max(axis=1, keepdims=True)
    return values - np.linalg.solve(basis * (area * share) @ basis.T, basis @ (area * values)) @ basis * share


def _residual_patterns(profile: Profile, cells: Array, area: Array, basis: Array) -> dict[str, Array]:
    """The usual patterns for an I, each in balance within every plate before the fillets upset it a little.

    Rolled: linear, in compression at the flange tips and mid-web and in tension at the junctions, by 0.3 fy if
    h/b > 1.2 and else by 0.5 fy. Welded: fy in tension within 0.075 of a plate's width from a weld, falling to
    0.25 fy in compression at 0.125.
    """
    # A fibre takes the mean over its quarter of a cell, since the welded pattern is steeper than the cells are small.
    s, t = np.meshgrid((np.arange(16) + 0.5) / 16, [0.25, 0.75], indexing="ij")
    samples = mapped(cells, s.ravel(), t.ravel())[0].reshape(-1, 2, 8, 2).swapaxes(2, 3).reshape(-1, 8)
    y, z = samples.real, samples.imag
    d = in_full("I", profile.dimensions)
    top, bottom = profile.points["top"][1] - d["tf_top"], profile.points["bottom"][1] + d["tf_bottom"]
    in_web = np.minimum(top - z, z - bottom) / (top - bottom)
    from_junction = np.where(
        in_web > 0, in_web, np.abs(y) / np.where(z > (top + bottom) / 2, d["b_top"], d["b_bottom"])
    )
    peak = 0.3 if d["h"] > 1.2 * max(d["b_top"], d["b_bottom"]) * (1 + 1e-9) else 0.5
    patterns = {
        "rolled": (peak, peak * (1 - 4 * from_junction).mean(axis=1)),
        "welded": (1.0, np.interp(from_junction, [0.075, 0.125], [1.0, -0.25]).mean(axis=1)),
    }
    # Fibres already at the peak take no share of the correction, so that none passes it.
    return {name: _balanced(p, basis, area, 1 - (p / limit) ** 2) for name, (limit, p) in patterns.items()}
