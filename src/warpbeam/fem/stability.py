"""Buckling factors, with the mesh refined until each is within the tolerance and none can be missing."""

from dataclasses import dataclass

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import AnalysisError, UnstableError
from warpbeam.fem.discretisation import PASSES, Discretisation
from warpbeam.fem.equilibrium import State, equilibrium
from warpbeam.fem.estimate import lost_energy, worst_elements
from warpbeam.fem.geometric import Geometric, geometric_stiffness
from warpbeam.fem.grading import crookedness, layer_cuts
from warpbeam.fem.system import System
from warpbeam.fem.waves import Waves, phase_limit
from warpbeam.solvers.definite import EPSILON, factorise
from warpbeam.solvers.spectrum import GAP, lowest

HIGHEST_STRAIN = 1e6  # no factor is sought beyond that at which the loads would give this strain
_SEARCHES = 3  # refinements in search of modes that the forces seem to allow but that do not appear
_MOST_PIECES = 4  # a coarse mesh overrates the factors, and with them the need for elements


@dataclass(frozen=True, eq=False)
class Prestress:
    """A state of equilibrium with its geometric stiffness."""

    factors: Array
    """Of the load cases."""
    state: State
    geometric: Geometric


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

    def terms(self, factor: float) -> Array:
        """`Geometric.terms` of the held loads and the growing loads times a factor."""
        return factor * self.growing.geometric.terms + (self.held.geometric.terms if self.held else 0.0)

    def forces(self, factor: float) -> Array:
        """The same for `State.about_centroid`."""
        elements = self.system.elements
        held = self.held.state.about_centroid(elements) if self.held else 0.0
        return factor * self.growing.state.about_centroid(elements) + held


def find_modes(discretisation: Discretisation, held: Array, growing: Array, wanted: int) -> Stability:
    """`held` and `growing` multiply the load cases."""
    tolerance, searches, most = discretisation.tolerance, 0, 0
    for _ in range(PASSES):
        solution, waves, errors = _solve(discretisation, held, growing, wanted)
        found = len(solution.factors)
        searches, most = (searches + 1 if found <= most else 0), max(most, found)
        top = solution.factors[-1] * (1 - tolerance / 2) if found else 0.0
        terms = solution.terms(top)
        phases = waves.phases(terms)
        if solution.held:
            phases = np.maximum(phases, waves.phases(solution.held.geometric.terms))
        if found < wanted and searches < _SEARCHES:
            phases = np.maximum(phases, waves.phases(solution.terms(solution.below)))
        mesh, order = discretisation.mesh, discretisation.order
        cuts = layer_cuts(discretisation.base, mesh, waves.layers(terms), order, tolerance)
        softened = waves.softened(terms)
        coarse = phases > phase_limit(order, tolerance)
        if errors.sum(axis=1).max(initial=0.0) > tolerance / 2:
            coarse |= worst_elements(errors, tolerance / 2)
        if not (coarse.any() or softened.any() or any(len(member) for member, _ in cuts)):
            return solution
        reached = solution.errors.max(initial=0.0)
        del solution, waves
        raised = discretisation.next_order(coarse)
        least = np.where(softened, _MOST_PIECES, 1 + (coarse & (raised == order)))
        pieces = np.ceil(phases / phase_limit(raised, tolerance)).clip(least, _MOST_PIECES).astype(int)
        discretisation.refine(pieces, cuts, raised)
    raise AnalysisError(
        f"the factors did not settle in {PASSES} refinements of the mesh; the error reached {reached:.1g}"
    )


def _prestress(system: System, factors: Array) -> Prestress:
    state = equilibrium(system, factors)
    return Prestress(factors, state, geometric_stiffness(system, state))


def _solve(
    discretisation: Discretisation, held_cases: Array, cases: Array, wanted: int
) -> tuple[Stability, Waves, Array]:
    """The modes on the present mesh, and each element's share (modes, elements) of their errors."""
    system, tolerance = discretisation.system, discretisation.tolerance
    held = _prestress(system, held_cases) if held_cases.any() else None
    growing = _prestress(system, cases)
    waves, stiffness, diagonal = Waves(system), system.stiffness, system.blocks_diagonal
    limit = waves.limit(held.geometric.terms if held else None, growing.geometric.terms)
    if held:
        stiffness.make_room()
        stiffness = factorise(stiffness.matrix + held.geometric.matrix, stiffness.diagonal)
        diagonal = diagonal + held.geometric.blocks.diagonal(axis1=1, axis2=2)
        if limit < 0 or stiffness.roundoff > 0.1:
            raise UnstableError(
                "the held loads (analysis.hold) are at or past critical on their own, so nothing more can be added; "
                "analyse them without 'hold' to see their factor"
            )
    ceiling = _ceiling(system, growing)
    spectrum = lowest(stiffness, growing.geometric.matrix, wanted, ceiling, tolerance)
    values, vectors = spectrum.values, spectrum.vectors
    coefficients = system.coefficients(vectors)
    diagonal = abs(diagonal + values[:, None, None] * growing.geometric.blocks.diagonal(axis1=1, axis2=2))
    errors = lost_energy(system, vectors, coefficients, diagonal).sum(axis=2)
    at_limit = values >= limit * (1 - GAP)
    errors[at_limit] = 0.0

    # An error in the forces is one in the factor, magnified as far as held loads use up the stiffness.
    magnified = np.maximum((coefficients**2 * system.blocks_diagonal).sum(axis=(1, 2)), 1.0) if held else 1.0
    rest = spectrum.roundoff + at_limit * np.minimum(abs(values / limit - 1), tolerance / 2)
    for part, weight in [(growing, 1.0)] + [(held, magnified)] * bool(held):
        assert part is not None
        errors += np.reshape(weight, (-1, 1)) * discretisation.static_errors(part.state)
        rest = rest + weight * _force_noise(system, part.state)
    if system.elements.tapered:
        rest = rest + crookedness(discretisation.mesh).max()
    below = min(spectrum.below, limit * (1 - GAP)) if len(values) == wanted else spectrum.below
    factors = np.minimum(values, limit)
    count = int((factors < below).sum()) if below < spectrum.below else spectrum.count
    solution = Stability(system, held, growing, factors, errors.sum(axis=1) + rest, vectors, coefficients, below, count)
    return solution, waves, errors


def _ceiling(system: System, growing: Prestress) -> float:
    """The factor beyond which a mode would be an artefact of rounding."""
    elements, loads, forces = system.elements, system.structure.loads, abs(growing.state.forces)
    s = elements.section
    radius = np.sqrt((s.Iy + s.Iz) / s.A)
    axial = forces[..., :3].max(axis=2) + (forces[..., 3:6].max(axis=2) + forces[..., 6] / radius) / radius
    strain = float((axial / (elements.E * s.A)).max())
    if strain == 0:  # loads that go straight into supports may still overturn them
        applied = abs(loads.value[..., :3] * growing.factors[loads.case, None, None]).max(initial=0.0)
        strain = applied / float((elements.E * s.A).max())
    return HIGHEST_STRAIN / strain if strain > 1e-290 else 1.0


def _force_noise(system: System, state: State) -> float:
    """The rounding error of the member forces over the largest: they are differences of displacements."""
    if system.stiffness.roundoff < 1e-9 or not state.forces.any():
        return 0.0
    elements = system.elements
    strains = EPSILON * (abs(system.B) @ abs(system.shared(state.z))).reshape(elements.count, -1)
    noise = (strains * system.blocks_diagonal[:, : system.width] / elements.half).max()
    longest = system.structure.members.length.max()
    return float(noise / (abs(state.forces) / longest ** np.array([0, 0, 0, 1, 1, 1, 2])).max())
