"""Vlasov's theory of a connected set of straight walls, open or with closed cells."""

from dataclasses import dataclass

import numpy as np

from warpbeam.arrays import Array
from warpbeam.sections.constants import Constants
from warpbeam.sections.moments import ROUND_OFF, Moments, constants_from

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # on (0, 1); exact for the cubic Wagner integrals


@dataclass(frozen=True)
class Torsion:
    """What the mid-lines say about twisting, in the coordinates that the walls were given in."""

    shear_centre: Array
    omega: Array
    Iw: float
    omega_r2: float
    """∫ ω (y² + z²) dA, the same about any origin."""
    It_open: float
    It_cells: float


def torsion(vertices: Array, segments: Array, thickness: Array) -> Torsion:
    """The shear centre, the normalised sectorial coordinate and the torsion constants of the walls."""
    lengths = np.hypot(*(vertices[segments[:, 1]] - vertices[segments[:, 0]]).T)
    weights = np.repeat(lengths * thickness / 2, 2)
    centroid = weights @ _sample(vertices, segments) / weights.sum()
    centred = vertices - centroid
    points = _sample(centred, segments)
    omega, It_cells = _sectorial(centred, segments, thickness / lengths)
    It_open = float(lengths @ thickness**3 / 3)

    inertia = points.T * weights @ points
    if np.linalg.det(inertia / inertia.trace()) < ROUND_OFF**1.5:
        # A flat plate does not warp, and each strip of it carries shear in proportion to its own bending stiffness.
        centre = (lengths * thickness**3) @ vertices[segments].mean(axis=1) / (3 * It_open)
        return Torsion(centre, np.zeros(len(vertices)), 0.0, 0.0, It_open, 0.0)

    # Moving the pole to (ys, zs) adds zs y − ys z to ω; the shear centre is the pole that leaves no linear part.
    slope = np.linalg.solve(inertia, points.T * weights @ _sample(omega, segments))
    omega = omega - centred @ slope
    omega -= weights @ _sample(omega, segments) / weights.sum()
    omega[np.abs(omega) < ROUND_OFF * inertia.trace() / weights.sum()] = 0.0
    sampled = _sample(omega, segments)
    Iw, omega_r2 = weights @ sampled**2, (weights * sampled) @ (points**2).sum(axis=1)
    return Torsion(centroid + np.array([slope[1], -slope[0]]), omega, float(Iw), float(omega_r2), It_open, It_cells)


def thin_wall_constants(vertices: Array, segments: Array, thickness: Array) -> tuple[Constants, Array, Array]:
    """The constants of the walls, their centroid and ω at the vertices."""
    moments, twist = wall_moments(vertices, segments, thickness), torsion(vertices, segments, thickness)
    constants = constants_from(moments, twist.shear_centre, twist.It_open + twist.It_cells, twist.Iw, twist.omega_r2)
    return constants, moments.centroid, twist.omega


def wall_moments(vertices: Array, segments: Array, thickness: Array) -> Moments:
    """Area moments with the material on the mid-lines, as thin-wall theory has it.

    That neglects each wall's bending about its own mid-line, which is all the stiffness that a flat plate has. So this
    is counted where it would add over 2% to the least inertia, and is phased in from 1% to keep the constants
    continuous in the dimensions.
    """
    along = vertices[segments[:, 1]] - vertices[segments[:, 0]]
    lengths = np.hypot(*along.T)
    points, weights = _sample(vertices, segments), np.repeat(lengths * thickness / 2, 2)
    thin = Moments.of_points(points, weights)
    across = np.repeat(along[:, ::-1] * [-1, 1] * (thickness / lengths / np.sqrt(12))[:, None], 2, axis=0)
    values, axes = np.linalg.eigh(thin.inertia)
    own = weights @ (across @ axes[:, 0]) ** 2
    if own <= 0.01 * values[0]:
        return thin
    across *= 1.0 if own >= 0.02 * values[0] else np.sqrt(100 * own / values[0] - 1)
    return Moments.of_points(np.concatenate([points + across, points - across]), np.tile(weights / 2, 2))


def _sectorial(vertices: Array, segments: Array, conductance: Array) -> tuple[Array, float]:
    """ω about the origin, and Bredt's torsion constant of the closed cells.

    ω minimises the shear energy Σ (t/L) (swept − Δω)², where `swept` is twice the area that a wall sweeps about the
    pole. Open walls can make every term vanish; what is left round the cells is their torsion constant.
    """
    start, end = vertices[segments[:, 0]], vertices[segments[:, 1]]
    swept = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    identity = np.eye(len(vertices))
    difference = (identity[segments[:, 1]] - identity[segments[:, 0]])[:, 1:]
    if len(segments) < len(vertices):
        return np.append(0.0, np.linalg.solve(difference, swept)), 0.0
    weighted = difference.T * conductance
    omega = np.linalg.solve(weighted @ difference, weighted @ swept)
    return np.append(0.0, omega), float(conductance @ (swept - difference @ omega) ** 2)


def _sample(values: Array, segments: Array) -> Array:
    """Values at the vertices, interpolated to the two Gauss points of each wall."""
    start, end = values[segments[:, 0]], values[segments[:, 1]]
    return np.stack([start + s * (end - start) for s in _GAUSS], axis=1).reshape(-1, *values.shape[1:])
