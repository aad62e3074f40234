"""What the analyses beyond bifurcation share: imperfections, the solution, its shape and its warnings."""

from typing import Any

import numpy as np

from warpbeam.errors import ModelError
from warpbeam.fem.convergence import find_modes
from warpbeam.fem.discretisation import Discretisation
from warpbeam.model.imperfections import Imperfection
from warpbeam.model.messages import each
from warpbeam.nonlinear import imperfections, quaternions, sampling
from warpbeam.nonlinear.elasticity import TWIST
from warpbeam.nonlinear.equations import Equations, State
from warpbeam.nonlinear.imperfections import Field, Flaws
from warpbeam.nonlinear.solution import Solution
from warpbeam.results.shape import Shape
from warpbeam.structure import Structure

UNRESOLVED = "the finest mesh tried did not resolve every force; the results may be out by 1% or more"


def linear_theory(structure: Structure, combination: str | None) -> tuple[float | None, Flaws]:
    """The lowest buckling factor and the imperfections. Raises AnalysisError for a mechanism, as `buckle` does."""
    entries, (held, growing) = structure.model.imperfections, structure.multipliers(combination)
    wanted = max([1, *(entry.mode or 1 for entry in entries)])
    if not growing.any():
        held, growing = growing, held
    stability = find_modes(Discretisation(structure, structure.model.analysis.tolerance, wanted), held, growing, wanted)

    def field(entry: Imperfection) -> Field:
        if entry.sway:
            return imperfections.sway(structure, entry.sway)
        if entry.member and entry.bow:
            return imperfections.bow(structure, entry.member, entry.bow)
        assert entry.mode is not None and entry.amplitude is not None
        if entry.mode > len(stability.factors):
            raise ModelError(f"the structure has no buckling mode {entry.mode} under these loads; give a bow or a sway")
        return imperfections.scaled(structure, imperfections.mode(stability, entry.mode - 1), entry.amplitude)

    problems: list[str] = []
    fields = each(enumerate(entries, 1), "imperfections[{}]", field, problems)
    if problems:
        raise ModelError(*problems)
    return (float(stability.factors[0]) if len(stability.factors) else None), Flaws(tuple(fields))


def state_fields(equations: Equations, state: State, finite: bool = True) -> dict[str, Any]:
    """What a static result and a step of a path both hold. Motion is measured from the imperfect shape."""
    mesh, structure = equations.mesh, equations.structure
    member, x = np.repeat(mesh.member, len(sampling.FRACTIONS)), mesh.at(sampling.FRACTIONS).ravel()
    motion = (values.reshape(len(x), *values.shape[2:]) for values in sampling.motion(equations, state, finite))
    nodes = equations.by_node(state.motion)[: len(structure.node_names)]
    return {
        "displacements": nodes[:, :3],
        "rotations": quaternions.to_vector(state.turn[: len(nodes)], nodes[:, 3:]) if finite else nodes[:, 3:],
        "shape": Shape(member, x, structure.members.positions(member, x), *motion),
        "forces": sampling.forces(equations, state).reshape(-1, 7),
        "stress": sampling.stress(equations, state).ravel(),
    }


def doubts(solution: Solution, state: State) -> list[str]:
    """Warnings about a solution, up to a state."""
    equations, found = solution.equations, []
    members, sections = equations.structure.members, equations.sections
    if not solution.resolved:
        found.append(UNRESOLVED)
    if solution.held.bifurcations:
        found.append(f"the structure buckles under {solution.held.bifurcations[0]:.4g} times the held loads alone")
    s, E = sections.values, members.E[equations.mesh.member, None]
    rectangle = 0.4 * E * (s.Iy**2 + s.Iz**2) / s.A  # the torque over the cube of the rate of twist
    stiffening = rectangle * state.strains[..., TWIST] ** 2 / sections.stiffness[..., TWIST, TWIST]
    twisted = np.unique(equations.mesh.member[stiffening.max(1) > 0.05])
    if unknown := [members.names[member] for member in twisted if members.profiles[member].walls is None]:
        found.append(
            f"member '{unknown[0]}' twists so far that its outer fibres stretch and stiffen it; "
            "constants do not tell how much, so that is left out; give its section by shape, catalogue or walls"
        )
    return found
