"""The strain that twisting causes in the leaning walls of a tapered member.

A fibre stretches by −ψ φ′ more than in a prismatic one. From the shear centre, at the arm ρ, ψ = ω′ + ρ′ × ρ, where a
prime follows the fibre along the member. Points are y + i z, from the line between the nodes.
"""

from collections.abc import Sequence

import numpy as np

from warpbeam.arrays import Array
from warpbeam.sections import Profile, Walls

_GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)
_ROUND_OFF = 1e-6


def taper_strains(profiles: Sequence[Profile], zc: Array, derivative: Array) -> Array:
    """(samples, 4): flare × √Iw, drift_y, drift_z and stretch of `SectionValues`, for a member of unit length.

    `derivative` takes values at the samples to their slopes.
    """
    centroid = 1j * zc
    offset = np.array([complex(p.constants.ys, p.constants.zs) for p in profiles])
    Iw = np.array([p.constants.Iw for p in profiles])
    walls = [p.walls for p in profiles if p.walls is not None]
    parts = np.zeros((len(profiles), 4))
    if walls and Iw.any():  # walls that do not warp meet at the shear centre, and move with it
        points = np.array([_at_gauss_points(w, w.vertices @ [1, 1j]) for w in walls])
        omega = np.array([_at_gauss_points(w, w.omega) for w in walls])
        arm = points - offset[:, None]
        psi = derivative @ omega + _cross(derivative @ arm, arm)
        parts = np.array([_resolved(*sample) for sample in zip(walls, points, omega, psi)])
    mean, with_y, with_z, flare = parts.T
    centre, gain = centroid + offset, (with_z - 1j * with_y) / 2  # ψ holds 2 gain × (y, z)
    slope = derivative @ (centre - centre[0])
    stretch = _cross(slope, centre) + 2 * _cross(gain, centroid) - mean
    return np.column_stack([flare * np.sqrt(Iw), (slope + gain).real, (slope + gain).imag, stretch])


def _resolved(walls: Walls, points: Array, omega: Array, psi: Array) -> list[float]:
    """The parts of ψ that go with 1, y, z and, in an open section, ω.

    What is left, in a hat say, would stiffen a section that kept its shape. A real one sheds it by distorting.
    """
    root = np.sqrt(np.tile(walls.lengths * walls.thickness / 2, 2))[:, None]
    plane = root * np.column_stack([np.ones(len(points)), points.real, points.imag])
    both = root * np.column_stack([omega, psi])
    fit = np.linalg.lstsq(plane, both, rcond=None)[0]
    warping, rest = (both - plane @ fit).T
    is_open = len(walls.segments) < len(walls.vertices)
    warps = np.linalg.norm(warping) > _ROUND_OFF * np.linalg.norm(root[:, 0] * abs(points) ** 2)
    flare = warping @ rest / (warping @ warping) if is_open and warps else 0.0
    return [*(fit[:, 1] - flare * fit[:, 0]), flare]


def _at_gauss_points(walls: Walls, values: Array) -> Array:
    start, end = values[walls.segments.T]
    return (start + _GAUSS * (end - start)).ravel()


def _cross(a: Array, b: Array) -> Array:
    return (a.conj() * b).imag
