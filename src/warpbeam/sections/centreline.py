"""Sections given by the mid-lines of their walls."""

from collections.abc import Sequence

import numpy as np

from warpbeam.errors import ModelError
from warpbeam.sections.profile import Profile, Walls
from warpbeam.sections.thin_wall import thin_wall_constants


def from_centreline(points: Sequence[Sequence[float]], t: float) -> Profile:
    """One wall of thickness `t` through `points`; a closed cell if it returns to its start."""
    vertices = np.array(points, dtype=float)
    if len(vertices) < 2 or not np.diff(vertices, axis=0).any(axis=1).all():
        raise ModelError("centreline: give at least two points, each different from the one before")
    segments = np.arange(len(vertices) - 1)[:, None] + np.array([0, 1])
    if (vertices[0] == vertices[-1]).all():
        vertices, segments = vertices[:-1], segments % (len(vertices) - 1)
    thickness = np.full(len(segments), float(t))
    constants, centroid, omega = thin_wall_constants(vertices, segments, thickness)
    return Profile(constants, Walls(vertices - centroid, segments, thickness, omega), label="centreline")
