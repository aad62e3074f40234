"""Solutions whose estimated error does not fall as the mesh is refined."""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import AnalysisError
from warpbeam.fem.mesh import Mesh

_PASSES = 4  # meshes over which an error must have stood still
_RUNAWAY = 0.05  # the length of an element, in radii of gyration, at which a factor that falls ever faster is given up


class DivergentForcesError(AnalysisError):
    """The static solution has no limit on finer meshes."""


class Divergence:
    """Watches the error of a static solution, which grows where rigid restraints force a kink on a member."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance, self._last, self._rises = tolerance, np.inf, 0

    def check(self, mesh: Mesh, errors: Array) -> None:
        """`errors` has each element's share."""
        total = errors.sum()
        self._rises = self._rises + 1 if total > max(1.5 * self._last, self._tolerance) else 0
        self._last = total
        if self._rises >= _PASSES:
            element = errors.argmax()
            members, member = mesh.structure.members, mesh.member[element]
            raise DivergentForcesError(
                f"the forces in member '{members.names[member]}' grow without limit at "
                f"{members.station(member, mesh.start[element]):.4g} from its start as the mesh is refined: rigid "
                "restraints there very nearly repeat one another; make their points and axes agree, or use a spring"
            )


class History:
    """The factors and their estimated errors on the last few meshes.

    With Iw = 0 the twist can gather at one point. Its highest terms then hold much energy on any mesh, and only the
    factor shows whether there is a limit: there is one where tied members lose their stiffness against twist together,
    and none where a rigid restraint along a member ends in a concentrated moment.
    """

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._passes: list[tuple[Array, Array]] = []

    def bounds(self, mesh: Mesh, factors: Array, errors: Array) -> Array:
        """Adds a mesh's errors (modes, elements). Returns what is left for each stalled factor to fall, or inf."""
        self._passes = [past for past in self._passes[1 - _PASSES :] if len(past[0]) == len(factors)]
        self._passes.append((factors, errors.sum(axis=1)))
        if len(self._passes) < _PASSES:
            return np.full(len(factors), np.inf)
        values, estimates = (np.array(column) for column in zip(*self._passes))
        stalled = (estimates[-1] > self._tolerance / 2) & (estimates[-1] > estimates[0] / 2)
        falls = abs(values[:-1] / values[1:] - 1)
        for mode in np.flatnonzero(stalled & (falls[1:] > 1.5 * falls[:-1]).all(axis=0)):
            _refuse_if_short(mesh, int(errors[mode].argmax()))
        settling = (falls[1:] <= 0.7 * falls[:-1] + 1e-3 * self._tolerance).all(axis=0)
        return np.where(stalled & settling, 3 * falls[-1], np.inf)


def _refuse_if_short(mesh: Mesh, element: int) -> None:
    members, member = mesh.structure.members, mesh.member[element]
    A, Iy, Iz, _, Iw = members.table[member, :5]
    if Iw == 0 and mesh.end[element] - mesh.start[element] < _RUNAWAY * np.sqrt((Iy + Iz) / A):
        raise AnalysisError(
            f"member '{members.names[member]}' has Iw = 0, and its twist gathers at "
            f"{members.station(member, mesh.start[element]):.4g} from its start, so that the factors fall without "
            "limit as the mesh is refined; give the section its warping constant, or put springs in place of the "
            "rigid restraint along it"
        )
