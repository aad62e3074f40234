"""An estimate of the stress at which a section's walls buckle on their own, which beam theory does not see."""

import math
from functools import lru_cache

import numpy as np

from warpbeam.arrays import Array
from warpbeam.sections.profile import Profile, Walls

_NU = 0.3
_FLAT = math.radians(5)  # walls that turn by less than this at a joint do not hold each other


def local_buckling(profile: Profile, stress: Array | None = None) -> float:
    """The elastic buckling stress over E of the most slender wall in uniform compression; inf if none can buckle.

    Given `stress` (..., n) at the vertices of the walls, tension positive, the result times E is instead the factor on
    that stress. Each flat is taken alone, on its mid-line width and hinged to its neighbours, which errs low. A lip is
    taken to hold the edge that it stiffens: distortional buckling is not estimated.
    """
    walls = profile.walls
    if walls is None or profile.shape in ("rectangle", "circle"):
        return math.inf
    compression = (
        np.ones((1, len(walls.vertices))) if stress is None else -np.reshape(stress, (-1, len(walls.vertices)))
    )
    if profile.shape == "round_tube":
        d, t = profile.dimensions["d"], profile.dimensions["t"]
        usage = compression.max() * math.sqrt(3 * (1 - _NU**2)) * (d - t) / (2 * t)
    else:
        edges, free, slenderness = _flats(walls)
        first, second = compression[:, edges[:, 0]], compression[:, edges[:, 1]]
        demand = np.maximum(first, second) / _coefficient(first, second, free)
        usage = (demand * slenderness**2).max(initial=0) * 12 * (1 - _NU**2) / math.pi**2
    return 1 / float(usage) if usage > 0 else math.inf


def _coefficient(held: Array, other: Array, free: Array) -> Array:
    """k of a long plate under linearly varying compression, by the fits in EN 1993-1-5, tables 4.1 and 4.2."""
    larger = np.maximum(held, other)
    psi = np.divide(np.minimum(held, other), larger, out=np.ones_like(larger), where=larger > 0).clip(-3, 1)
    internal = np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2)
    internal = np.where(psi > 0, 8.2 / (1.05 + np.abs(psi)), internal)
    tip_first = 0.57 - 0.21 * psi + 0.07 * psi**2
    root_first = np.where(psi > 0, 0.578 / (np.abs(psi) + 0.34), np.minimum(1.7 - 5 * psi + 17.1 * psi**2, 23.8))
    return np.where(free, np.where(other >= held, tip_first, root_first), internal)


@lru_cache(maxsize=256)
def _flats(walls: Walls) -> tuple[Array, Array, Array]:
    """Each flat's two edges (a held one first), whether its second edge is free, and its width over its thickness."""
    points = walls.vertices @ [1, 1j]
    neighbours: list[dict[int, float]] = [{} for _ in points]
    for (a, b), t in zip(walls.segments.tolist(), walls.thickness.tolist()):
        neighbours[a][b] = neighbours[b][a] = t

    def holds(vertex: int) -> bool:
        arms = points[list(neighbours[vertex])] - points[vertex]
        return len(arms) > 2 or (len(arms) == 2 and abs(np.angle(-arms[1] / arms[0])) > _FLAT)

    held = [holds(vertex) for vertex in range(len(points))]
    edges, slenderness = [], []
    for start in np.flatnonzero(held).tolist():
        for vertex, t in neighbours[start].items():
            before, width = start, abs(points[vertex] - points[start])
            while not held[vertex] and len(neighbours[vertex]) == 2:
                before, vertex = vertex, next(other for other in neighbours[vertex] if other != before)
                width, t = width + abs(points[vertex] - points[before]), min(t, neighbours[before][vertex])
            edges.append((start, vertex))
            slenderness.append(width / t)
    free = np.array([not held[end] for _, end in edges], dtype=bool)
    return np.array(edges, dtype=int).reshape(-1, 2), free, np.array(slenderness)
