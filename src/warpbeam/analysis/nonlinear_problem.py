"""What the analyses beyond bifurcation share: imperfections, the solution, its shape and its warnings."""

from typing import Any

import numpy as np

from warpbeam.analysis.validity.distortion import about_distortion
from warpbeam.analysis.validity.restraints import about_restraints, about_sharing
from warpbeam.errors import ModelError
from warpbeam.fem.refinement.adaptive import find_modes
from warpbeam.fem.refinement.discretisation import Discretisation
from warpbeam.fem.stability import Stability, largest_load
from warpbeam.model.imperfections import Imperfection
from warpbeam.model.parsing.messages import each
from warpbeam.nonlinear import imperfections, sampling
from warpbeam.nonlinear.equations import Equations, Problem, State
from warpbeam.nonlinear.imperfections import Field, InitialShape
from warpbeam.nonlinear.path.solution import Solution
from warpbeam.nonlinear.plasticity.behaviour import Behaviour, behaviours
from warpbeam.nonlinear.restraints.holds import holds_of
from warpbeam.nonlinear.rod import quaternions
from warpbeam.nonlinear.rod.elasticity import TWIST
from warpbeam.remarks import as_remark, note, warning
from warpbeam.results.shape import Shape
from warpbeam.structure import Structure

UNRESOLVED = warning(
    "unresolved", "the finest mesh tried did not resolve every force; the results may be out by 1% or more"
)
_ROUNDING = 1e-3
_REACH = 10.0  # a buckling factor this many times the loads amplifies little, as in EN 1993-1-1, 5.2.1
_REACH_OF_A_LIMIT = 1 / 0.4**2  # and this many times a limit is a slenderness of 0.4


def problem_of(structure: Structure, behaviours: list[Behaviour], combination: str | None) -> Problem:
    """With its lowest buckling factor and imperfections. Raises AnalysisError for a mechanism, as `buckle` does."""
    entries, multipliers = structure.model.imperfections, structure.multipliers(combination)
    held, growing = multipliers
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
    critical = float(stability.factors[0]) if len(stability.factors) else None
    force = _force_scale(stability, max(critical, 1.0)) if critical else np.inf
    warnings = (*about_restraints(stability.system), *about_sharing(stability), *stability.remarks())
    warnings += tuple(remark for _, remark in about_distortion([stability]))
    shape = InitialShape(tuple(fields))
    return Problem(structure, behaviours, multipliers, shape, critical, force, warnings, holds_of(stability))


def perfect_elastic(stability: Stability, factor: float) -> Problem:
    """The problem of a buckling analysis, to be followed to about this factor."""
    structure, multipliers = stability.system.structure, np.array(stability.cases)
    elastic = [Behaviour()] * len(behaviours(structure, elastic=True))  # which refuses what cannot be honoured
    force = _force_scale(stability, factor)
    return Problem(structure, elastic, multipliers, InitialShape(), factor, force, holds=holds_of(stability))


def problem_remarks(problem: Problem, factor: float, is_limit: bool = False) -> list[str]:
    """The problem's remarks for a result that reaches this factor. Distortion far above it is only a note."""
    reach = factor * (_REACH_OF_A_LIMIT if is_limit else _REACH)
    kept = [
        note(one.code, one, one.members, one.severity) if one.code == "distortion" and -one.severity > reach else one
        for one in map(as_remark, problem.warnings)
    ]
    is_unsaid = not any(one.code in ("distortion", "distortion-unknown") for one in kept)
    if problem.structure.model.analysis.distortion and problem.structure.has_webs and is_unsaid:
        text = "this analysis keeps the sections rigid; bending of the webs was examined, and makes little difference"
        kept.append(note("rigid-analysis", text))
    return list(kept)


def _force_scale(stability: Stability, factor: float) -> float:
    """The largest in a member or as a load, at this factor. A moment counts as two forces on the shortest member."""
    system, shortest = stability.system, float(stability.system.structure.members.length.min())
    in_members = np.abs(stability.forces(factor)[..., :6] / np.repeat([1.0, shortest], 3)).max()
    held = largest_load(system, stability.held, shortest) if stability.held else 0.0
    return max(float(in_members), held + factor * largest_load(system, stability.growing, shortest)) or np.inf


def state_fields(equations: Equations, state: State, finite: bool = True) -> dict[str, Any]:
    """What a static result and a step of a path both hold. Motion is measured from the imperfect shape."""
    mesh, structure = equations.mesh, equations.structure
    piece, x = np.repeat(mesh.member, len(sampling.FRACTIONS)), mesh.at(sampling.FRACTIONS).ravel()
    displacement, rotation, twist, warp = (
        values.reshape(len(x), *values.shape[2:]) for values in sampling.motion(equations, state, finite)
    )
    nodes, members = equations.by_node(state.motion)[: len(structure.given_nodes)], structure.members
    places = members.owner[piece], members.station(piece, x), members.positions(piece, x)
    return {
        "displacements": nodes[:, :3],
        "rotations": quaternions.to_vector(state.turn[: len(nodes)], nodes[:, 3:]) if finite else nodes[:, 3:],
        "shape": Shape(*places, displacement, rotation, twist, warp, _piece=piece, _distance=x),
        "forces": sampling.forces(equations, state).reshape(-1, 7),
        "stress": sampling.stress(equations, state).ravel(),
    }


def solution_warnings(solution: Solution, state: State) -> list[str]:
    """Warnings about a solution, up to a state."""
    equations = solution.equations
    found = problem_remarks(equations.problem, float(state.factors[1]) or 1.0, solution.trace.limit is not None)
    members, sections = equations.structure.members, equations.sections
    if not solution.resolved:
        found.append(UNRESOLVED)
    if solution.rounding > _ROUNDING:
        found.append(
            warning(
                "rounding",
                f"rounding may move a bifurcation or a limit by {solution.rounding:.1%}: "
                "the stiffnesses in the model differ too much",
                severity=solution.rounding,
            )
        )
    if solution.held.bifurcations:
        text = f"the structure buckles under {solution.held.bifurcations[0]:.4g} times the held loads alone"
        found.append(warning("held-loads-buckle", text, severity=-solution.held.bifurcations[0]))
    s, E = sections.values, members.E[equations.mesh.member, None]
    rectangle = 0.4 * E * (s.Iy**2 + s.Iz**2) / s.A  # the torque over the cube of the rate of twist
    stiffening = rectangle * state.strains[..., TWIST] ** 2 / sections.stiffness[..., TWIST, TWIST]
    twisted = np.unique(equations.mesh.member[stiffening.max(1) > 0.05])
    if unknown := [members.names[member] for member in twisted if members.profiles[member].walls is None]:
        found.append(
            warning(
                "large-twist",
                f"member '{unknown[0]}' twists so far that its outer fibres stretch and stiffen it; "
                "constants do not tell how much, so that is left out; give its section by shape, catalogue or walls",
                unknown,
            )
        )
    return found
