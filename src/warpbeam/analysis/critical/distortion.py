"""Critical loads with bending webs, but without their local modes, which a design code treats by class instead.

The modes are found with the web's fields in the elastic stiffness alone, where nothing can buckle locally. Each factor
is then lowered by the geometric energy that was left out, as a perturbation of the second order.
"""

from dataclasses import replace

import numpy as np

from warpbeam.analysis.critical.search import Found, Problem, Search
from warpbeam.analysis.modes.distortion import DISTORTIONAL, web_kinds
from warpbeam.analysis.modes.terms import BENDING, Terms
from warpbeam.analysis.validity.distortion import ADVICE, LOWERED, holds_a_flange_of_an_I
from warpbeam.arrays import Array
from warpbeam.fem.element.attachment import Actions
from warpbeam.fem.equilibrium import State, equilibrium
from warpbeam.fem.geometric_stiffness import geometric_stiffness
from warpbeam.fem.refinement.discretisation import Discretisation
from warpbeam.fem.stability import Prestress, Stability
from warpbeam.fem.system import System
from warpbeam.fem.web.screen import Screen
from warpbeam.fem.web.stresses import web_geometric_energy
from warpbeam.remarks import note, warning
from warpbeam.vectors import apply

_SOFTEST = 0.5  # of a web's stiffness: what stresses take beyond this belongs to its local buckling
_VALUES = "Ncr,y", "Ncr,z", "Ncr,T", "Mcr"


def search_for(discretisation: Discretisation, combination: str | None, lower: bool = False) -> Search:
    """With `analysis.distortion` the values are those with bending webs. If that is not given they are the rigid
    section's, with a warning where the others are well under them; or, if `lower`, they are then the others.
    """
    structure = discretisation.structure
    setting = structure.model.analysis.distortion
    if setting is False or not structure.has_webs:
        return Search(discretisation, combination)
    if setting or holds_a_flange_of_an_I(structure) or Screen(discretisation.system).most_loss() > 1 - LOWERED:
        return _BothWays(discretisation, combination, bool(setting or lower))
    return Search(discretisation, combination)


class _BendingWebs(Search):
    def terms(self, system: System) -> Terms:
        if self._terms is None or self._terms.system is not system:
            state = equilibrium(system, self.loads)
            self._terms = Terms(system, Prestress(self.loads, state, geometric_stiffness(system, state, webs=False)))
        return self._terms

    def reported(self, solution: Stability, axial: bool, bending: bool, level: float = 0.0) -> Array:
        """The work that was left out is taken with all the forces at the mode's factor, which is on the safe side."""
        system, y = solution.system, solution.coefficients
        elements, whole = system.elements, self.terms(system).whole.state

        def blocks(state: State) -> Array:
            return elements.matrices(web_geometric_energy(elements, state)[0])

        left_out = blocks(whole) if bending else np.zeros(elements.stiffness.shape)
        if axial != bending:
            N, s = whole.forces[..., 0], elements.section
            forces = np.zeros(whole.forces.shape)
            forces[..., 0], forces[..., 4], forces[..., 5] = N, -N * s.zs, N * s.ys
            left_out += (axial - bending) * blocks(replace(whole, forces=forces, actions=Actions(elements)))
        factors = level + solution.factors
        stored = np.maximum((y * apply(elements.stiffness, y)).sum(axis=(1, 2)), 1.0)
        released = [_released(system, factor * left_out, mode) for factor, mode in zip(factors, y)]
        return factors / (1 + np.maximum(released, 0.0) / stored)

    def kinds(self, solution: Stability) -> list[str | None]:
        return [kind and DISTORTIONAL for kind in web_kinds(solution)]


def _released(system: System, left_out: Array, mode: Array) -> float:
    """Twice the work of the geometric stiffness `left_out`: on the mode, and on the further bending that it causes."""
    push = -apply(left_out, mode)
    force = system.generalised(push, np.zeros(system.size))
    further = system.stiffness.solve(force)
    stored, y = float(force @ further), system.coefficients(further)
    softened = -float((y * apply(left_out, y)).sum()) / stored if stored else 0.0
    return float((mode * push).sum()) + stored / (1 - min(softened, _SOFTEST))


class _BothWays(Search):
    """The search with rigid sections, which also gives the forces, and beside it that with bending webs."""

    def __init__(self, discretisation: Discretisation, combination: str | None, taken: bool) -> None:
        super().__init__(discretisation, combination)
        self._bent, self._taken = _BendingWebs(discretisation.with_bending_webs, combination), taken
        self._asked = bool(discretisation.structure.model.analysis.distortion)

    @property
    def sideways(self) -> Search:
        return self._bent if self._asked else self

    def factors(self, problem: Problem, rounds: int) -> Found:
        rigid, bent = super().factors(problem, rounds), self._bent.factors(problem, rounds)
        known = (problem.wanted > 0) & ((bent.mode >= 0) | (bent.factors < problem.wanted))
        lower = known & (bent.factors < (1.0 if self._asked else LOWERED) * rigid.factors)
        if not self._asked and (lower & (bent.mode >= 0)).any():
            self._remark(problem, rigid, bent, lower & (bent.mode >= 0))
        if not self._taken:
            return rigid
        mode = np.where(lower, np.where(bent.mode < 0, -1, bent.mode + len(rigid.modes)), rigid.mode)
        return Found(np.where(lower, bent.factors, rigid.factors), mode, [*rigid.modes, *bent.modes])

    def _remark(self, problem: Problem, rigid: Found, bent: Found, lower: Array) -> None:
        names = self.discretisation.structure.members.given_names
        member, term = np.unravel_index(np.where(lower, bent.factors, np.inf).argmin(), lower.shape)
        together = problem.acting[member].all() and term == BENDING
        what, force = ("the factor", 1.0) if together else (_VALUES[term], problem.force[member, term])
        before = f" from {force * rigid.factors[member, term]:.4g}" * bool(np.isfinite(rigid.factors[member, term]))
        text = (
            f"distortion of the section lowers {what} of member '{names[member]}'{before} to "
            f"{force * bent.factors[member, term]:.4g}; "
        )
        covered, severity = (
            [names[m] for m in [member, *np.flatnonzero(lower.any(axis=1))]],
            -bent.factors[member, term],
        )
        if self._taken:
            self.remarks.append(note("distortion-used", text + "the lower value is used", covered, severity))
        else:
            self.remarks.append(warning("distortion", text + ADVICE, covered, severity))
