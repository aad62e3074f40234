"""How short the waves and boundary layers of a mode can be, from the forces alone.

A count of pivots proves that the mesh has no lower mode. These bounds make the mesh fine enough to have every mode that
the structure has, whether or not the solver has seen it yet.
"""

from functools import cache
from math import lgamma, log

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.system import System

_PEAK = 2.5  # polynomials resolve a short stretch of waves this many times shorter than the rest
_SOFTENING = 30.0  # the ratio by which the stiffness against twist may vary along an element with Iw = 0


@cache
def phase_limit(order: int, tolerance: float) -> float:
    """The largest wave number times length that an element follows within the tolerance, from its first lost term."""
    n = order + 2
    double_factorial = lgamma(2 * n + 2) - lgamma(n + 1) - n * log(2)
    return 2 * float(np.exp((log(tolerance / (4 * n + 2)) / 2 + double_factorial) / n))


class Wavelengths:
    """The elements' stiffness against short waves, with what holds them along their length."""

    def __init__(self, system: System) -> None:
        elements = self._elements = system.elements
        s = elements.section
        self._bending = elements.E * np.array([s.Iz - s.Iyz**2 / s.Iy, s.Iy - s.Iyz**2 / s.Iz])
        self._warping, self._torsion = elements.E * s.Iw, elements.G * s.It
        self._free = np.ones((2, elements.count, 1))
        self._twist_held = np.zeros(elements.count, dtype=bool)
        if system.stretches:
            self._add_restraints(system)
        self._pointlike = ~(elements.warps | self._twist_held)
        self._along_members = bool(system.stretches)

    def _add_restraints(self, system: System) -> None:
        lines, elements = system.stretches, self._elements
        assert lines is not None
        k, element = lines.pieces.stiffness[lines.piece], lines.element
        sizes = abs(lines.fields).max(axis=1)
        used = sizes > 1e-9 * sizes.max(axis=1, keepdims=True)
        u, v, w, twist = used[:, 0], used[:, [1, 5]].any(1), used[:, [2, 4]].any(1), used[:, [3, 6]].any(1)
        rigid = np.isinf(k)
        self._twist_held[element[(rigid & twist) | used[:, 9]]] = True
        strips = element[used[:, 9]]  # a strip bends in its plane only with its plate, which is wider than it is thick
        self._bending[1, strips] = self._bending[:, strips].max(axis=0)
        alone = rigid & ~u & (lines.pieces.owner[lines.piece] < system.structure.restraints.supports)
        twist &= ~np.isin(element, element[alone & twist & ~v & ~w])
        self._free[0, element[alone & v & ~w & ~twist]] = self._free[1, element[alone & w & ~v & ~twist]] = 0.0
        springs = k[~rigid] * (sizes[~rigid, 6] * elements.half[element[~rigid], 0]) ** 2
        self._torsion = self._torsion + np.bincount(element[~rigid], springs, elements.count)[:, None]

    def limit(self, held: Array | None, growing: Array) -> float:
        """The factor at which G It + W vanishes somewhere with Iw = 0: any number of modes lie there.

        It is negative if the held loads are past it.
        """
        if not np.count_nonzero(self._pointlike):
            return np.inf
        W = growing[4][self._pointlike]
        spare = (self._torsion + (0.0 if held is None else held[4]))[self._pointlike]
        if spare.min() <= 0:
            return -1.0
        loss = float((-W / spare).max())
        return 1 / loss if loss > 0 else np.inf

    def phases(self, terms: Array) -> Array:
        """For each element, its length times the highest wave number that the forces `terms` can sustain."""
        N, T, My, Mz, W, height = terms
        elements, EI = self._elements, self._bending
        D, bending, torque = self._torsion + W, np.array([My, Mz]) ** 2 / EI, T**2 / (EI[0] * EI[1])
        p = N / EI
        if self._along_members:
            D = np.where(self._twist_held[:, None], np.maximum(D, 0.1 * self._torsion), D)
            p, bending, torque = p * self._free, bending * self._free, torque * self._free.prod(axis=0)
        EIw = self._warping + self._torsion * (1e-9 * elements.half) ** 2
        # The larger root k² of (EI k² + N)(EIw k² + D) = M², for each plane of bending, over EI × EIw.
        d, m = D / EIw, (bending - np.minimum(height, 0.0)) / EIw
        root = np.sqrt((p - d) ** 2 + 4 * m)
        stable = p + d > 0
        squares = np.where(stable, 2 * (m - p * d), root - p - d) / np.where(stable, root + p + d, 2.0)
        squares = squares.max(axis=0, initial=0.0) + torque
        mean = squares @ elements.basis.weights / 2
        return 2 * elements.half[:, 0] * np.sqrt(np.maximum(mean, squares.max(axis=1) / _PEAK**2))

    def softened(self, terms: Array) -> Array:
        """The elements with Iw = 0 in which the twist may gather at one place, where its stiffness is nearly gone."""
        if not np.count_nonzero(self._pointlike):
            return self._pointlike
        D = self._torsion + terms[4]
        return self._pointlike & (np.minimum(D, self._torsion).max(axis=1) > _SOFTENING * D.min(axis=1))

    def layers(self, terms: Array) -> list[Array]:
        """For each element, the lengths over which bending and warping die away under tension; inf without it."""
        tension = np.maximum(terms[0].max(axis=1), 0.0) / self._bending.min(axis=(0, 2))
        stiffening = (
            np.maximum(self._torsion + terms[4], 0.0) / np.where(self._warping > 0, self._warping, np.inf)
        ).max(1)
        return [1 / np.sqrt(np.maximum(rate, 1e-200)) for rate in (tension, stiffening * self._elements.warps)]
