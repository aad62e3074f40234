"""How the section of a tapered member varies along it."""

from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from warpbeam import sections
from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.sections import Profile
from warpbeam.structure.taper_strain import taper_strains

_SAMPLES = 13


class SectionValues(NamedTuple):
    """Section constants at places along members, as in `Constants`, and those that only a taper has.

    With v and w on the line between the nodes and the shear centre at (Ys, Zs) from it, a taper's strains are

        κy = −w″ − Ys φ″ − 2 drift_y φ′    κz = v″ − Zs φ″ − 2 drift_z φ′    φ″ + flare φ′    u′ + zc κy + stretch φ′
    """

    A: Array
    Iy: Array
    Iz: Array
    It: Array
    Iw: Array
    ys: Array
    zs: Array
    beta_y: Array
    beta_z: Array
    beta_w: Array
    Iyz: Array
    zc: Array
    """The height of the centroid above the line between the nodes."""
    flare: Array
    """For an I it is 2 h′/h, with h the distance between the flanges."""
    drift_y: Array
    drift_z: Array
    """The slope of the walls, weighted by their bending stiffness. That of the shear centre may be quite another."""
    stretch: Array


_IW, _ZC, _FLARE = map(SectionValues._fields.index, ("Iw", "zc", "flare"))
_constants = attrgetter(*SectionValues._fields[:_ZC])
_NO_TAPER = (0.0,) * (len(SectionValues._fields) - _ZC)


def prismatic_values(profile: Profile) -> tuple[float, ...]:
    """One row of SectionValues."""
    return _constants(profile.constants) + _NO_TAPER


class Taper:
    """The sections between two profiles, as smooth functions of the fraction of the length."""

    def __init__(self, start: Profile, end: Profile, straight: str) -> None:
        self.start, self.end = start, end
        angles = np.linspace(np.pi, 0, _SAMPLES)
        profiles = [self.profile(float(fraction)) for fraction in (1 + np.cos(angles)) / 2]
        self._fit = np.linalg.inv(np.cos(np.outer(angles, np.arange(_SAMPLES))))
        self._points = {name: np.array([p.points[name] for p in profiles]) for name in start.points}
        rows = np.array([prismatic_values(profile) for profile in profiles])
        rows[:, _ZC] = self._centroid_heights(straight)
        derivative = chebyshev.chebval(np.cos(angles), chebyshev.chebder(self._fit, scl=2)).T
        rows[:, _FLARE:] = taper_strains(profiles, rows[:, _ZC], derivative)
        self._rows = rows

    def profile(self, fraction: float) -> Profile:
        """The section at a fraction of the length."""
        return sections.between(self.start, self.end, min(max(fraction, 0.0), 1.0))

    def values(self, fraction: Array, length: float) -> Array:
        """Rows of SectionValues."""
        rows = self._interpolate(self._rows, fraction)
        rows[..., _FLARE:] /= length
        rows[..., _FLARE] /= np.sqrt(np.where(rows[..., _IW] > 0, rows[..., _IW], np.inf))
        return rows

    def point(self, name: str, fraction: Array) -> Array:
        """A named point's y and z from the centroid."""
        return self._interpolate(self._points[name], fraction)

    def _interpolate(self, samples: Array, fraction: Array) -> Array:
        angle = np.arccos(np.clip(2 * fraction - 1, -1, 1))
        return samples[0] + np.cos(angle[..., None] * np.arange(_SAMPLES)) @ (self._fit @ (samples - samples[0]))

    def _centroid_heights(self, straight: str) -> Array | float:
        """A straight edge runs parallel to the line between the nodes, which meets the shallower end's centroid."""
        if straight == "centroid":
            return 0.0
        if not {"top", "bottom"} <= self._points.keys():
            raise ModelError(f"a straight {straight} edge needs a section with an outline")
        depth = self._points["top"][:, 1] - self._points["bottom"][:, 1]
        edge = self._points[straight][:, 1]
        return edge[0 if depth[0] <= depth[-1] else -1] - edge


taper_between = lru_cache(maxsize=256)(Taper)
