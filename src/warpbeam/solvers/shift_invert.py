"""Shift-invert Lanczos iteration for large systems, steered and proved by counts of negative pivots.

The shift only ever moves up to a place where the count shows that every value under it has been found.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigsh

from warpbeam.arrays import Array
from warpbeam.errors import AnalysisError
from warpbeam.solvers.blocks import BlockFactors, BlockMatrix
from warpbeam.solvers.definite import SparseStiffness, corrected_solution
from warpbeam.solvers.spectrum import GAP, Spectrum

_SCOUT = 12  # Lanczos steps that place the next shift
_HINTS = 5  # rough modes that they pass on
_NOISE = 1e-3  # beside the rough modes in the start of an iteration, for the modes that they lack
_NEAREST = 5e-4  # of the lowest value that the modes of like loads give: the least distance of the shift
_CLOSER = 0.03  # each shift leaves this much of the way to the next value
_CROWDED = 3e-3  # values that are expected this close together get a second, closer shift at once
_REACH = 30.0  # a shift resolves the values up to this multiple of itself
_BATCH = 40  # values sought at one shift
_RESIDUAL = 1e-6  # a value's own error is about the square of this


class ShiftInvert:
    """The search for the lowest values of one pair of matrices."""

    def __init__(self, K: SparseStiffness, G: BlockMatrix, ceiling: float) -> None:
        self._K, self._G, self._ceiling = K, G, ceiling
        self._size = len(K.diagonal)
        self._gap = min(max(GAP, 4 * K.roundoff), 0.3)
        self._random = np.random.default_rng(0)
        self._values = np.empty(0)
        self._vectors = self._forces = np.empty((0, self._size))
        self._hints = self._vectors
        """Rough modes, from which the next iteration starts."""
        self._shift, self._solve = 0.0, K.solve

    def lowest(self, wanted: int, tolerance: float, guess: float, near: Array | None = None) -> Spectrum:
        """As `eigenvalues.lowest`."""
        sought = wanted + (self._gap > tolerance)  # rounding blurs the count, so take it under the next value
        missing, bound, crowded = sought, np.inf, False
        placed = False
        if near is not None and len(near):
            estimates, modes = self._ritz(near, sought)
            placed = self._start_from(estimates, modes)
            crowded = len(estimates) > 1 and estimates[-1] < estimates[0] * (1 + _CROWDED)
        for _ in range(30 + 2 * wanted):
            if not placed:
                estimate = guess if guess <= self._ceiling else min(self._scout(), bound)
                if estimate >= self._ceiling and self._unfound(self._ceiling) <= 0:
                    return self._spectrum(wanted, self._ceiling)
                self._approach(min(estimate, self._ceiling))
                if crowded and (closer := self._scout()) < estimate:  # a shift costs less than an iteration in vain
                    self._approach(min(closer, self._ceiling))
            found, placed, guess = len(self._values), False, np.inf
            self._iterate(min(missing, _BATCH))
            crowded = len(self._values) == found
            missing, bound = sought - len(self._values), np.inf
            if missing <= 0:
                below = self._clear_of_values(self._values[sought - 1] * (1 - self._gap))
                unfound = self._unfound(below) if below > self._shift else 0
                if unfound == 0:
                    return self._spectrum(wanted, below)
                if unfound < 0:
                    break
                missing, bound = min(unfound, sought), below
        raise AnalysisError("the search for the modes did not agree with the count of pivots, so no factor is given")

    def _ritz(self, near: Array, count: int) -> tuple[Array, Array]:
        """The lowest values and modes that Rayleigh and Ritz's method gives from the modes of like loads."""
        energies, mixtures = np.linalg.eigh(near @ self._K.matrix.times(near.T))
        distinct = energies > 1e-10 * energies[-1]
        basis = mixtures[:, distinct] / np.sqrt(energies[distinct])
        inverses, mixtures = np.linalg.eigh(basis.T @ (near @ (self._G @ near.T)) @ basis)
        values = -1 / inverses[inverses < -1 / self._ceiling][:count]
        return values, (basis @ mixtures[:, : len(values)]).T @ near

    def _start_from(self, values: Array, modes: Array) -> bool:
        """Tries a shift under these estimates."""
        if not len(values):
            return False
        # Values are told apart quickly by a shift that is no further from them than they are from one another.
        distance = min(max(values[-1] / values[0] - 1, _NEAREST), _CLOSER) if len(values) > 1 else _CLOSER
        if not self._try_shift(values[0] * (1 - max(distance, 3 * self._gap))):
            return False
        self._hints = modes
        return True

    def _spectrum(self, wanted: int, below: float) -> Spectrum:
        if len(self._values) > wanted and self._values[wanted] < below:
            below = float(self._values[wanted] * (1 - self._gap))
        values = self._values[:wanted]
        roundoff = min(self._K.roundoff, 1e-9) + 1e-3 * self._K.roundoff**2
        return Spectrum(values, self._vectors[:wanted], float(below), int((values < below).sum()), roundoff)

    def _unfound(self, shift: float) -> int:
        """How many values under a shift are still to be found."""
        negatives = BlockFactors(self._K.matrix.plus(shift, self._G), keep=False).negatives
        return negatives - int((self._values < shift).sum())

    def _clear_of_values(self, shift: float) -> float:
        for value in self._values[::-1]:
            if abs(value / shift - 1) < self._gap / 2:
                shift = value * (1 - self._gap)
        return shift

    def _approach(self, above: float) -> None:
        """Moves the shift to just under the lowest value not yet found, which is at most `above`."""
        trial = above - max(_CLOSER * (above - self._shift), 3 * self._gap * above)
        for failures in range(200):
            trial = self._clear_of_values(trial)
            if trial <= self._shift + 0.1 * (above - self._shift) and 1.5 * self._shift > above:
                return
            if self._try_shift(trial):
                if 1.5 * trial > above:
                    return
            else:
                above = trial
            if failures == 0 and above < self._ceiling / 2:
                trial = above - 0.15 * (above - self._shift)
            else:
                trial = np.sqrt(self._shift * above) if self._shift else above / min(2.0**failures + 1, 1e3)

    def _try_shift(self, shift: float) -> bool:
        self._K.make_room()
        matrix = self._K.matrix.plus(shift, self._G)
        factors = BlockFactors(matrix)
        if factors.negatives > (self._values < shift).sum():
            return False
        self._shift, self._solve = shift, factors.solve
        if (roundoff := self._K.roundoff / _CLOSER) > _RESIDUAL:
            self._solve = lambda right: corrected_solution(matrix, factors, right, roundoff)
        return True

    def _scout(self) -> float:
        """An upper bound of the next value from a few Lanczos steps; inf if they see none."""
        self._hints = self._lanczos(_HINTS, _SCOUT, tolerance=1e30, restarts=1)
        values = self._quotients(self._hints)
        return float(values[values > self._shift].min(initial=np.inf))

    def _iterate(self, count: int) -> None:
        restarts = 8 if self._K.matrix.layout.large else 3  # as many as a closer shift would cost
        vectors = self._lanczos(count, max(2 * count + 1, count + 15), _RESIDUAL, restarts)
        values = self._quotients(vectors)
        new = (values > self._shift * (1 - self._gap)) & (values < min(_REACH * self._shift, self._ceiling))
        values, vectors = np.concatenate([self._values, values[new]]), np.concatenate([self._vectors, vectors[new]])
        order = np.argsort(values, kind="stable")
        self._values, self._vectors = values[order], vectors[order]
        if len(order):
            self._forces = np.ascontiguousarray(self._K.matrix.times(self._vectors.T).T)

    def _quotients(self, vectors: Array) -> Array:
        """Rayleigh's quotients; inf where the loads do no work."""
        if not len(vectors):
            return np.empty(0)
        energy = np.array([x @ self._K.matrix.times(x) for x in vectors])
        work = -np.array([x @ (self._G @ x) for x in vectors])
        return np.divide(energy, work, out=np.full(len(vectors), np.inf), where=work > 1e-300 * energy)

    def _lanczos(self, count: int, steps: int, tolerance: float, restarts: int) -> Array:
        """The vectors that converge, of those next above the shift and not yet found."""
        K, solve = self._operator(self._K.matrix.times), self._operator(self._deflated_solve)
        start = self._random.standard_normal(self._size) / np.sqrt(self._K.diagonal)
        if len(self._hints):
            start = _NOISE * start / np.sqrt(self._size) + self._hints.sum(axis=0)
            self._hints = self._hints[:0]
        steps = min(steps, self._size - len(self._values))
        count = min(count, steps - 1)
        options = {"which": "LA", "v0": start, "ncv": steps, "tol": tolerance, "maxiter": restarts}
        try:
            if self._shift:
                # (K + shift G) x = (1 − shift / λ) K x is the iteration of SciPy's "buckling" mode, which itself would
                # hold on to the factors until Python next collects its garbage.
                shifted = self._operator(lambda x: K @ x + self._shift * (self._G @ x))
                _, vectors = eigsh(shifted, count, M=K, sigma=0.0, OPinv=solve, **options)
            else:  # the largest 1/λ, in a unit that keeps them far from the limits of floating point
                size = np.linalg.norm(self._G @ start / np.sqrt(self._K.diagonal)) or 1.0
                unit = -np.sqrt(start @ (K @ start)) / size
                _, vectors = eigsh(self._operator(lambda x: unit * (self._G @ x)), count, M=K, Minv=solve, **options)
        except ArpackNoConvergence as partly:
            vectors = partly.eigenvectors
        except ArpackError:
            return self._vectors[:0]
        return vectors.T[np.isfinite(vectors).all(axis=0)]  # ARPACK can pass off an infinite vector as converged

    def _deflated_solve(self, right: Array) -> Array:
        if not len(self._values):
            return self._solve(right)
        x = self._solve(right - (self._vectors @ right) @ self._forces)
        return x - (self._forces @ x) @ self._vectors

    def _operator(self, product: Callable[[Array], Array]) -> LinearOperator:
        return LinearOperator((self._size, self._size), product, dtype=float)
