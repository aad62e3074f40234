"""Area moments up to the third, and the constants that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from warpbeam.arrays import Array
from warpbeam.sections.constants import Constants

ROUND_OFF = 1e-9
"""A constant this small beside its natural scale is zero by symmetry, and is returned as exactly zero."""

# Four points in a triangle that integrate cubics exactly: the shares of its second and third corners, and weights.
_TRIANGLE = np.array([[1 / 3, 1 / 3], [0.6, 0.2], [0.2, 0.6], [0.2, 0.2]])
_TRIANGLE_WEIGHTS = np.array([-27, 25, 25, 25]) / 48


@dataclass(frozen=True)
class Moments:
    """Integrals over an area, with r = (y, z) measured from its centroid."""

    area: float
    centroid: Array
    inertia: Array
    """∫ r rᵀ dA = [[Iz, Iyz], [Iyz, Iy]]"""
    third: Array
    """∫ r (y² + z²) dA"""

    @classmethod
    def of_points(cls, points: Array, weights: Array) -> "Moments":
        """From a quadrature rule."""
        area = float(weights.sum())
        centroid = weights @ points / area
        r = points - centroid
        weighted = r.T * weights
        return cls(area, centroid, weighted @ r, weighted @ (r * r).sum(axis=1))

    @classmethod
    def of_outline(cls, rings: Sequence[Array]) -> "Moments":
        """Exactly, from anticlockwise boundaries and clockwise holes, as a fan of signed triangles."""
        origin = rings[0].mean(axis=0)
        start = np.concatenate(rings) - origin
        end = np.concatenate([part for ring in rings for part in (ring[1:], ring[:1])]) - origin
        areas = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
        points = _TRIANGLE[:, 0, None, None] * start + _TRIANGLE[:, 1, None, None] * end + origin
        return cls.of_points(points.reshape(-1, 2), np.outer(_TRIANGLE_WEIGHTS, areas).ravel())


def constants_from(moments: Moments, shear_centre: Array, It: float, Iw: float, omega_r2: float) -> Constants:
    """Gather the constants; `shear_centre` is in the coordinates of `moments.centroid`."""
    (Iz, Iyz), (_, Iy) = moments.inertia.tolist()
    radius = ((Iy + Iz) / moments.area) ** 0.5
    ys, zs = (shear_centre - moments.centroid).tolist()
    third_y, third_z = moments.third.tolist()
    determinant = Iy * Iz - Iyz**2
    return Constants(
        A=moments.area,
        Iy=Iy,
        Iz=Iz,
        It=float(It),
        Iw=float(Iw),
        ys=_cleaned(ys, radius),
        zs=_cleaned(zs, radius),
        beta_y=_cleaned((Iz * third_z - Iyz * third_y) / determinant - 2 * zs, radius * (Iy + Iz) / Iy),
        beta_z=_cleaned((Iy * third_y - Iyz * third_z) / determinant - 2 * ys, radius * (Iy + Iz) / Iz),
        beta_w=_cleaned(omega_r2, radius**2 * (Iw * moments.area) ** 0.5) / Iw if Iw else 0.0,
        Iyz=_cleaned(Iyz, (Iy * Iz) ** 0.5),
    )


def _cleaned(value: float, scale: float) -> float:
    return 0.0 if abs(value) < ROUND_OFF * scale else float(value)
