"""The buckling factors on one mesh, and their errors."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import UnstableError
from warpbeam.fem.equilibrium import ARMS
from warpbeam.fem.hanging import Freed, about_free_motions, freed_by
from warpbeam.fem.imposed import imposed_force
from warpbeam.fem.mechanism import mechanism
from warpbeam.fem.prestress import Prestress, Prestressing
from warpbeam.fem.refinement.discretisation import Discretisation
from warpbeam.fem.refinement.error_estimate import lost_energy
from warpbeam.fem.refinement.grading import crookedness
from warpbeam.fem.refinement.wavelengths import Wavelengths
from warpbeam.fem.restraints.sprung_twist import about_sprung_twist
from warpbeam.fem.restraints.stiff_springs import about_stiff_springs
from warpbeam.fem.system import System
from warpbeam.fem.web.wavelengths import wavelengths_of
from warpbeam.remarks import Remark
from warpbeam.solvers.definite import EPSILON, Stiffness, factorise
from warpbeam.solvers.eigenvalues import lowest
from warpbeam.solvers.matrices import is_dense
from warpbeam.solvers.spectrum import GAP, Spectrum

HIGHEST_STRAIN = 1e6  # no factor is sought beyond that at which the loads would give this strain
_AT_CRITICAL = 0.1  # the rounding error beyond which a loaded stiffness cannot be told from a singular one
_HELD_UP = 1e-6  # and that within which held loads are enough to hold a hanging structure
_SHIFTS = 16


@dataclass(frozen=True, eq=False)
class Stability:
    """The modes of one set of loads on one mesh."""

    system: System
    held: Prestress | None
    growing: Prestress
    factors: Array
    errors: Array
    vectors: Array
    """(modes, unknowns), each storing unit energy in the structure under its held loads."""
    coefficients: Array
    below: float
    count: int
    freed: Freed
    """The free motions that the loads hold."""

    @property
    def first_factor(self) -> float:
        """The lowest, or inf if there is none."""
        return float(self.factors[0]) if len(self.factors) else np.inf

    @property
    def cases(self) -> tuple[Array, Array]:
        """What multiplies each load case in the held loads and in the growing loads."""
        return self.held.factors if self.held else 0 * self.growing.factors, self.growing.factors

    def section_forces(self, factor: float) -> Array:
        """`State.forces` of the held loads and the growing loads times a factor."""
        return factor * self.growing.state.forces + (self.held.state.forces if self.held else 0.0)

    def remarks(self) -> Iterator[Remark]:
        """Of the motions that no support holds, and of springs that do not act as they seem to."""
        if self.system.stretches:
            yield from about_stiff_springs(self.system.structure)
            if len(self.factors):
                yield from about_sprung_twist(self.system, self.terms(self.factors[0])[4])
        if len(self.system.holds.stiffness):
            forces = self.section_forces(self.factors[-1] if len(self.factors) else 1.0)
            yield from about_free_motions(self.system, forces, self.freed)

    def terms(self, factor: float) -> Array:
        """`Geometric.terms` of the held loads and the growing loads times a factor."""
        return factor * self.growing.geometric.terms + (self.held.geometric.terms if self.held else 0.0)

    def forces(self, factor: float) -> Array:
        """The same for `State.about_centroid`."""
        elements = self.system.elements
        held = self.held.state.about_centroid(elements) if self.held else 0.0
        return factor * self.growing.state.about_centroid(elements) + held


def solve(
    discretisation: Discretisation,
    held_cases: Array,
    cases: Array,
    wanted: int,
    guess: float,
    prestress: Prestressing | None = None,
    ceiling: float | None = None,
) -> tuple[Stability, Wavelengths, Array, Array]:
    """The modes on the present mesh, and each element's share of their errors (modes, elements) and of the static
    solution's (1, elements), which counts even if there is no mode.

    `guess` is the lowest factor on a coarser mesh, or inf. No factor is sought beyond a `ceiling`.
    """
    system, tolerance = discretisation.system, discretisation.tolerance
    under = partial(prestress, system) if prestress else discretisation.load_cases.prestress
    held, growing = under(held_cases) if np.count_nonzero(held_cases) else None, under(cases)
    waves, diagonal = wavelengths_of(system), system.blocks_diagonal
    freed = freed_by(system, [(each.state, each.geometric) for each in (held, growing) if each])
    limit = waves.limit(held.geometric.terms if held else None, growing.geometric.terms)
    if limit < 0:
        raise _past_critical()
    if held:
        diagonal = diagonal + held.geometric.blocks.diagonal(axis1=1, axis2=2)
    matrices = held.geometric.matrix if held else None, growing.geometric.matrix
    ceiling = ceiling or ceiling_of(system, growing)
    spectrum = spectrum_of(system, freed, *matrices, wanted, ceiling, guess, discretisation.neighbours)
    values, vectors = spectrum.values, spectrum.vectors
    coefficients = system.coefficients(vectors)
    diagonal = abs(diagonal + values[:, None, None] * growing.geometric.blocks.diagonal(axis1=1, axis2=2))
    errors = lost_energy(system, vectors, coefficients, diagonal).sum(axis=2)
    rest: Array | float = spectrum.roundoff
    if limit < np.inf:
        errors[at_limit := values >= limit * (1 - GAP)] = 0.0
        rest += at_limit * np.minimum(abs(values / limit - 1), tolerance / 2)
    static = discretisation.static_errors(growing.state, cases)
    errors += static
    rest += _force_noise(system, growing)
    if held:  # an error in its forces is magnified as far as they use up the stiffness
        magnified = np.maximum((coefficients**2 * system.blocks_diagonal).sum(axis=(1, 2)), 1.0)
        errors += magnified[:, None] * discretisation.static_errors(held.state, held_cases)
        rest += magnified * _force_noise(system, held)
    if system.elements.tapered:
        rest += crookedness(discretisation.mesh).max()
    below = min(spectrum.below, limit * (1 - GAP)) if len(values) == wanted else spectrum.below
    factors = np.minimum(values, limit)
    count = int((factors < below).sum()) if below < spectrum.below else spectrum.count
    total = errors.sum(axis=1) + rest
    solution = Stability(system, held, growing, factors, total, vectors, coefficients, below, count, freed)
    return solution, waves, errors, static


def spectrum_of(
    system: System,
    freed: Freed,
    held: Any,
    growing: Any,
    wanted: int,
    ceiling: float,
    guess: float,
    near: Array | None = None,
) -> Spectrum:
    """The lowest factors for these geometric matrices, of which `held` may be None."""
    stiffness, tolerance = system.stiffness, system.structure.model.analysis.tolerance
    base = freed.elastic(system) if held is None else freed.elastic(system) + held
    if base is not stiffness.matrix:
        stiffness.make_room()
        stiffness = factorise(base, stiffness.diagonal)
    if base is system.stiffness.matrix or stiffness.roundoff <= (_HELD_UP if freed.hangs else _AT_CRITICAL):
        return lowest(stiffness, growing, wanted, ceiling, tolerance, guess, near)
    if not freed.hangs:
        raise _past_critical()
    shift, stiffness = _held_up(system, base, growing, min(guess / 2, ceiling * 1e-8), held is not None)
    above = lowest(stiffness, growing, wanted, ceiling, tolerance, guess - shift)
    values = above.values + shift
    vectors = above.vectors * np.sqrt(above.values / values)[:, None]
    return above._replace(values=values, vectors=vectors, below=above.below + shift)


def _held_up(system: System, base: Any, growing: Any, shift: float, with_held: bool) -> tuple[float, Stiffness]:
    """For a structure that hangs from its growing loads: a factor well under the first, and the stiffness there.

    If that is positive, so is the stiffness at every lower factor, as it is a mean of this one and `base`.
    """

    def at(factor: float) -> Stiffness:
        return factorise(plus(base, factor, growing), system.stiffness.diagonal)

    for _ in range(_SHIFTS):
        if at(shift).roundoff <= _AT_CRITICAL and (stiffness := at(shift / 2)).roundoff <= _AT_CRITICAL:
            return shift / 2, stiffness
        shift /= 4
    if with_held:
        raise _past_critical()
    raise mechanism(system, system.shared(at(shift).softest()))


def plus(matrix: Any, factor: float, other: Any) -> Any:
    """matrix + factor × other, for dense matrices or BlockMatrix."""
    return matrix + factor * other if is_dense(matrix) else matrix.plus(factor, other)


def _past_critical() -> UnstableError:
    return UnstableError(
        "the held loads (analysis.hold) are at or past critical on their own, so nothing more can be added; "
        "analyse them without 'hold' to see their factor"
    )


def member_strain(system: System, prestress: Prestress) -> float:
    """The largest mean strain of a member, which takes no notice of peaks at the ends of restraints."""
    elements = system.elements
    along = (_strains(system, prestress) * elements.half) @ elements.basis.weights
    return float((np.bincount(elements.member, along) / system.structure.members.length).max())


def _strains(system: System, prestress: Prestress) -> Array:
    """(elements, points): about the largest in each section."""
    elements, forces, radius = system.elements, abs(prestress.state.forces), system.elements.radius
    axial = forces[..., :3].max(axis=2) + (forces[..., 3:6].max(axis=2) + forces[..., 6] / radius) / radius
    return np.asarray(axial / (elements.E * elements.section.A))


def ceiling_of(system: System, growing: Prestress) -> float:
    """The factor beyond which a mode would be an artefact of rounding."""
    elements, strain = system.elements, float(_strains(system, growing).max())
    # Loads that go straight into supports leave only rounding errors in the members, but may still overturn them.
    load = largest_load(system, growing, elements.radius.max())
    strain = max(strain, 1e-3 * load / float((elements.E * elements.section.A).max()))
    return HIGHEST_STRAIN / strain if strain > 1e-290 else 1.0


def largest_load(system: System, prestress: Prestress, arm: float) -> float:
    """As a force, with moments at this arm."""
    loads = system.structure.loads
    reach = np.where(loads.places.along, 2 * system.elements.half.max(), 1.0) * prestress.factors[loads.case]
    largest = float(abs(loads.value * reach[:, None, None] / arm**ARMS).max(initial=0.0))
    return max(largest, 1e-3 * imposed_force(system.structure, prestress.factors))


def _force_noise(system: System, prestress: Prestress) -> float:
    """The rounding error of the member forces over the largest force or load: they are differences of displacements."""
    elements, state = system.elements, prestress.state
    if system.stiffness.roundoff < 1e-9 or not state.forces.any():
        return 0.0
    strains = EPSILON * (abs(system.B) @ abs(system.shared(state.z))).reshape(elements.count, -1)
    noise = (strains * system.blocks_diagonal[:, : system.width] / elements.half).max()
    longest = system.structure.members.length.max()
    return float(noise / max((abs(state.forces) / longest**ARMS).max(), largest_load(system, prestress, longest)))
