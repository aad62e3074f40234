"""Shape functions on −1 ≤ ξ ≤ 1, and the points at which energies are integrated.

With a the half length of an element, its fields are u = a U, v = a V, w = a W and φ = Φ. Each of V, W and Φ is a sum of
1, ξ and functions N_k that vanish at both ends and whose second derivatives are Legendre polynomials; U is a sum of 1,
ξ and the polynomials' first integrals. The first four terms span Hermite's cubics and follow from the ends. The others
are interior. A rigid motion uses only 1 and ξ, so it stores no energy even in floating point.

A bending web adds five fields, each made like Φ. Their coefficients follow the others, at the ends and inside.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from warpbeam.arrays import Array

U, V, W, PHI, *WEB_FIELDS = range(9)  # the fields; those of a bending web are ψt, ψb, a0, a1 and a2
LENGTH_POWER = (1, 1, 1, 0) + (0,) * len(WEB_FIELDS)  # of a, in each
ENDS = 14  # coefficients that follow from the ends: two of U, then four each of V, W and Φ
_ROWS = (  # of a table, as (field, derivative, sign): the seven freedoms, then the other strains
    *((U, 0, 1), (V, 0, 1), (W, 0, 1), (PHI, 0, 1), (W, 1, -1), (V, 1, 1), (PHI, 1, 1)),
    *((W, 2, -1), (V, 2, 1), (PHI, 2, 1), (U, 1, 1)),
)
_WEB_ROWS = tuple((field, derivative, 1) for derivative in (0, 1) for field in WEB_FIELDS[:2])
MOTION, STRAINS, FLANGE_TWISTS = slice(0, 7), slice(6, 11), slice(11, 15)


class Basis:
    """`order` interior functions for each of V, W and Φ and, if `axial`, those of one degree less for U."""

    def __init__(self, order: int, axial: bool, webs: bool = False) -> None:
        self.order = order
        bending = [V, W, PHI, *WEB_FIELDS * webs]
        terms = [(U, 0), (U, 2), *((field, k) for field in bending for k in range(4))]
        self.ends = len(terms)
        """How many coefficients follow from the ends: ENDS, and then those of the web."""
        terms += [(field, k) for field in bending for k in range(4, order + 4)]
        if axial:
            terms += [(U, k) for k in range(3, order + 4)]
        self.field, term = np.array(terms).T
        self.size = len(terms)
        derived, rows = _series(order, self.field, term, self.ends), _ROWS + _WEB_ROWS * webs
        self._series = np.stack([sign * derived[d] * (self.field == field) for field, d, sign in rows], axis=1)
        self._values = derived[0]
        # Lobatto's rule holds the ends, so that what acts there is one more term of the same sum.
        self.xi, self.weights = lobatto_rule(order + 5)
        self.table = self.at(self.xi)
        self.derivatives = [_evaluated(series, self.xi) for series in derived]
        """Three of (points, size): each shape function, its slope and its curvature."""
        values = legendre.legvander(self.xi, order + 4)
        self._fit = np.linalg.inv(values)
        self.integral = legendre.legvander(self.xi, order + 5) @ legendre.legint(self._fit, lbnd=-1)
        """Takes values at the points to their integrals from the first."""
        self.derivative = values[:, :-1] @ legendre.legder(self._fit)
        self.polynomials = (values[:, :-1] * np.sqrt(np.arange(order + 4) + 0.5)).T
        """(order + 4, points): orthonormal Legendre polynomials."""
        self.from_ends = _exact(np.linalg.inv(self.table[[0, -1], MOTION, :ENDS].reshape(ENDS, ENDS)))
        """Takes the motion of the two ends to the first coefficients."""

        self.hermite = self.from_ends[ENDS - 4 :, [3, 6, 10, 13]]
        """The same for one field like Φ, from its value and slope at each end."""
        self.by_field = (self.field[:, None] == np.arange(len(bending) + 1)) * 1.0
        self.highest = self.by_field * (term >= order + 2)[:, None]
        """(size, fields): picks the two highest terms of each field."""

    def at(self, xi: Array) -> Array:
        """(points, rows, size): each field and derivative that each coefficient gives."""
        return _evaluated(self._series, xi)

    def web_fields(self, coefficients: Array, xi: Array) -> Array:
        """(..., points, 5): ψt, ψb, a0, a1 and a2 for coefficients (..., size)."""
        values = _evaluated(self._values, xi)
        return (coefficients[..., None, :] * values) @ self.by_field[:, WEB_FIELDS]

    def interpolation(self, xi: Array) -> Array:
        """Takes values at the integration points to values at `xi`."""
        return legendre.legvander(xi, self.order + 4) @ self._fit


basis_of = cache(Basis)


def _series(order: int, field: Array, term: Array, ends: int) -> list[Array]:
    """Three of (degree + 1, size): the Legendre series of the shape functions, their slopes and their curvatures."""
    count = order + 4
    derivative = np.vstack([legendre.legder(np.eye(count)), np.zeros(count)])
    bending = np.eye(count)
    bending[:, 2:] = legendre.legint(np.eye(count - 2), 2, lbnd=-1)
    bending[:2, 2:] -= bending[:, 2:].sum(0) / 2  # P_k(1) = 1, so this takes away (1 + ξ) N(1) / 2
    axial = derivative @ bending
    axial[0] = np.eye(count)[0] - (np.arange(count) > 2) * axial[1:].sum(0)  # the interior ones vanish at the ends
    chosen = np.where(field == U, axial[:, term], bending[:, term])
    chosen[:, ends:] /= abs(chosen[:, ends:]).max(axis=0)  # all of one size, for the sake of the pivots
    return [chosen, derivative @ chosen, derivative @ derivative @ chosen]


def _evaluated(series: Array, xi: Array) -> Array:
    """The values at `xi`. What only rounding keeps from zero is made zero, so that a rigid motion strains nothing."""
    values = np.tensordot(legendre.legvander(xi, len(series) - 1), series, 1)
    values[abs(values) < 1e-13 * abs(series).max(axis=0)] = 0.0
    return values


def lobatto_rule(count: int) -> tuple[Array, Array]:
    """Points on −1 ≤ ξ ≤ 1, the ends among them, and their weights; by the eigenvalues of Jacobi's matrix."""
    k = np.arange(1, count - 2)
    inner = np.linalg.eigvalsh(np.diag(np.sqrt(k * (k + 2) / ((2 * k + 1) * (2 * k + 3))), -1))
    xi = np.concatenate([[-1.0], (inner - inner[::-1]) / 2, [1.0]])
    return xi, 2 / (count * (count - 1) * legendre.legvander(xi, count - 1)[:, -1] ** 2)


def _exact(halves: Array) -> Array:
    """Entries that are whole multiples of ½, without their rounding error."""
    return np.round(2 * halves) / 2
