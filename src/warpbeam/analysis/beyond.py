"""What the analyses beyond bifurcation share: imperfections, the solution, its shape and its warnings."""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.model.imperfections import Imperfection
from warpbeam.model.messages import each
from warpbeam.nonlinear import imperfections, quaternions, sampling
from warpbeam.nonlinear.elasticity import TWIST
from warpbeam.nonlinear.equations import Equations, State
from warpbeam.nonlinear.imperfections import Field, Flaws
from warpbeam.nonlinear.solution import Solution
from warpbeam.results.shape import Shape
from warpbeam.structure import Structure


def linear_theory(structure: Structure, combination: str | None) -> tuple[float | None, Flaws]:
    def field(entry: Imperfection) -> Field:
        if entry.sway:
            return imperfections.sway(structure, entry.sway)
        if entry.member and entry.bow:
            return imperfections.bow(structure, entry.member, entry.bow)
        raise NotImplementedError

    problems: list[str] = []
    fields = each(enumerate(structure.model.imperfections, 1), "imperfections[{}]", field, problems)
    if problems:
        raise ModelError(*problems)
    return None, Flaws(tuple(fields))


def shape_of(equations: Equations, state: State) -> Shape:
    """The motion from the imperfect shape."""
    mesh = equations.mesh
    member, x = np.repeat(mesh.member, len(sampling.FRACTIONS)), mesh.at(sampling.FRACTIONS).ravel()
    motion = (values.reshape(len(x), *values.shape[2:]) for values in sampling.motion(equations, state))
    return Shape(member, x, equations.structure.members.positions(member, x), *motion)


def at_nodes(equations: Equations, state: State) -> tuple[Array, Array]:
    """The displacements and rotation vectors of the model's nodes."""
    count = len(equations.structure.node_names)
    return equations.by_node(state.motion)[:count, :3], quaternions.to_vector(state.turn[:count])


def doubts(solution: Solution, state: State) -> list[str]:
    """Warnings about a solution, up to a state."""
    equations, found = solution.equations, []
    members, sections = equations.structure.members, equations.sections
    if not solution.resolved:
        found.append("the finest mesh tried did not resolve the path; the results may be out by more than 1%")
    if solution.held.bifurcations:
        found.append(f"the structure buckles under {solution.held.bifurcations[0]:.4g} times the held loads alone")
    stiffening = sections.shortening * state.strains[..., TWIST] ** 2 / 2 / sections.stiffness[..., TWIST, TWIST]
    twisted = np.unique(equations.mesh.member[stiffening.max(1) > 0.05])
    if guessed := [members.names[member] for member in twisted if members.profiles[member].walls is None]:
        found.append(
            f"member '{guessed[0]}' twists so far that its stiffness depends on ∫r⁴ dA, which constants do not give; "
            "a rectangle's value was taken, so give its section by shape, catalogue or walls"
        )
    return found
