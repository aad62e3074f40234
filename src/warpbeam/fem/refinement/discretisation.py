"""A structure's current mesh and system, refined on demand and shared by all its sets of loads."""

from copy import copy
from functools import cached_property
from typing import NoReturn

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import AnalysisError, UnstableError
from warpbeam.fem.element.basis import basis_of
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.equilibrium import State, equilibrium
from warpbeam.fem.free_motions import Holds
from warpbeam.fem.geometric_stiffness import geometric_stiffness
from warpbeam.fem.hanging import about_free_motions, freed_by, in_balance
from warpbeam.fem.imposed import imposed_force
from warpbeam.fem.joints import Joints
from warpbeam.fem.mesh import Cuts, Mesh
from warpbeam.fem.prestress import LoadCases
from warpbeam.fem.refinement.divergence import Divergence
from warpbeam.fem.refinement.error_estimate import force_ripple, lost_energy, worst_elements
from warpbeam.fem.refinement.grading import HIGH_ORDER, first_mesh, first_order
from warpbeam.fem.restraints.along_members import held_lines
from warpbeam.fem.restraints.at_joints import joint_rows
from warpbeam.fem.spins import refuse_rolling
from warpbeam.fem.system import System
from warpbeam.fem.web.continuity import Continuity
from warpbeam.fem.web.grading import flange_cuts
from warpbeam.remarks import Remark
from warpbeam.structure import Structure

PASSES = 30
_SMOOTHING = 4  # passes that may go on the forces alone, which are singular at the ends of some restraints
_NEIGHBOURS = 4  # sets of loads whose modes are remembered
MOST_ELEMENTS = 20_000  # or ten times the first mesh, if that is more


class Discretisation:
    """`system` is always that of `mesh` and `order`."""

    def __init__(
        self, structure: Structure, tolerance: float, modes: int = 0, distortion: bool = False, many: bool = False
    ) -> None:
        """With no `modes` it is for a static analysis, which shows the axial displacement inside elements too.

        With `distortion` the webs of I members bend. It may be meant for `many` sets of loads.
        """
        self.structure, self.tolerance, self._many = structure, tolerance, many
        self._joints = Joints(structure)
        self._at_joints = joint_rows(structure, self._joints)
        self._lines = held_lines(structure, self._joints.warps)
        self._axial = bool(not modes or self._lines or structure.members.tapers)
        self.base = Mesh.coarsest(structure)
        self._continuity = Continuity(structure) if distortion and structure.has_webs else None
        if self._continuity:
            self.base = self.base.cut(structure.stiffeners[:2])
        order = first_order(self.base, tolerance, many)
        first = first_mesh(self.base, order, max(modes, 1), tolerance, self._joints.warps, self._lines)
        self._first = first.cut(flange_cuts(self.base)) if self._continuity else first, order
        self._most = max(MOST_ELEMENTS, 10 * len(self._first[0]))
        self.remarks: tuple[Remark, ...] = ()
        """About the free motions in the last static solution."""
        self._modes: list[Array] = []
        self.restart()

    def restart(self) -> None:
        """Goes back to the first mesh."""
        self.mesh, self.order = self._first
        self._holds: Holds | None = None
        self._build()
        self._holds = self.system.holds

    def move_to(self, stations: Cuts, order: int) -> None:
        """Goes to a mesh that refinement has reached before."""
        self.mesh, self.order = Mesh(self.structure, stations), order
        self._build()

    def fork(self) -> "Discretisation":
        """Another on the same system, which has seen no loads and is refined on its own."""
        other = copy(self)
        vars(other).pop("with_bending_webs", None)
        other._modes = []
        return other

    def remember(self, vectors: Array) -> None:
        """Keeps modes of the present system, for the next sets of loads to start from."""
        self._modes = [*self._modes[1 - _NEIGHBOURS :], vectors]

    @property
    def neighbours(self) -> Array | None:
        """(n, unknowns): the modes that are remembered; None unless it is meant for many sets of loads."""
        return (
            np.concatenate([np.empty((0, len(self.system.stiffness.diagonal))), *self._modes]) if self._many else None
        )

    @cached_property
    def with_bending_webs(self) -> "Discretisation":
        """Another for the same structure and its first mode."""
        return Discretisation(self.structure, self.tolerance, 1, distortion=True)

    def _build(self) -> None:
        basis = basis_of(self.order, self._axial, self._continuity is not None)
        elements = Elements(self.mesh, basis, self._joints, self._continuity)
        self.system = System(elements, self._at_joints, self._lines, self.tolerance / 100, self._holds)
        self.load_cases = LoadCases(self.system, self._many)
        self._modes = []

    def refine(self, pieces: Array, cuts: list[Cuts], order: int | None = None) -> None:
        """Divides each element into pieces and adds the cuts."""
        self.mesh, self.order = self.mesh.cut(self.mesh.divisions(pieces), *cuts), order or self.order
        if len(self.mesh) > self._most:
            self.refuse_short_waves(int(np.bincount(self.mesh.member).argmax()), self._most)
        del self.system, self.load_cases
        try:
            self._build()
        except UnstableError:  # a mechanism would have shown on the first mesh
            self._refuse_short_elements()

    def _refuse_short_elements(self) -> NoReturn:
        element = int((self.mesh.end - self.mesh.start).argmin())
        raise AnalysisError(
            f"the mesh is refined without limit in {self.mesh.place(element)}, until it cannot be solved; put springs "
            "in place of rigid restraints there, or give the section its warping constant if Iw = 0"
        ) from None

    def refuse_short_waves(self, member: int, elements: int) -> NoReturn:
        """Gives up on a mesh that would need more elements than this."""
        raise AnalysisError(
            f"member '{self.structure.members.names[member]}' may buckle in waves too short for {elements:,} elements "
            "to follow; check its stiffness and the springs along it, or ask for fewer modes"
        )

    def next_order(self, coarse: Array) -> int:
        """A higher order serves better than division while it is low and many elements are too `coarse`."""
        return self.order + 2 * bool(self.order < HIGH_ORDER and coarse.mean() > 0.25)

    def static_errors(self, state: State, factors: Array, by_field: bool = False) -> Array:
        """(1, elements): the error in energy under the load cases times `factors`, as a share of the whole, or of each
        field's own.
        """
        system = self.system
        lost = lost_energy(system, state.z[None], state.coefficients[None], system.blocks_diagonal)
        fields = (state.strained**2 * system.blocks_diagonal).sum(axis=0) @ system.elements.basis.by_field
        whole = fields.sum() + system.k @ state.stretch**2 + 1e-300
        # A structure that follows a settlement or a temperature freely stores nothing but rounding errors.
        if locked := imposed_force(self.structure, factors):
            members = self.structure.members
            whole += 1e-9 * locked**2 * np.median(members.length / members.E / members.table[:, 0])
        return (lost / (fields + 1e-6 * whole if by_field else whole)).sum(axis=2)

    def static(self, factors: Array) -> State:
        """The first-order solution for the load cases times `factors`, with its reactions."""
        smoothing, divergence = _SMOOTHING if self._lines else 0, Divergence(self.tolerance)
        for _ in range(PASSES):
            state = equilibrium(self.system, factors, reactions=True)
            errors = self.static_errors(state, factors, by_field=True)
            divergence.check(self.mesh, errors[0])
            coarse = worst_elements(errors, self.tolerance)
            if smoothing:
                smoothing -= not coarse.any()
                coarse |= force_ripple(self.system, state.forces) > self.tolerance**0.5
            if not coarse.any():
                return self._as_it_hangs(state)
            self.refine(1 + coarse, [])
        raise AnalysisError(f"the static solution did not settle in {PASSES} refinements of the mesh")

    def _as_it_hangs(self, state: State) -> State:
        """Raises UnstableError if the loads of this state do not allow the free motions."""
        system, self.remarks = self.system, ()
        if not len(system.holds.stiffness):
            return state
        freed = freed_by(system, [(state, geometric_stiffness(system, state))])
        if system.holds.spins:
            refuse_rolling(system, state.forces, freed.spins)
        self.remarks = tuple(about_free_motions(system, state.forces, freed))
        return in_balance(system, state, freed)
