"""The first-order static solution, and the forces that it leaves in members and restraints."""

from dataclasses import dataclass

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.errors import ModelError, UnstableError
from warpbeam.fem.element.attachment import Actions, at_arm, attached_at, on_flange_twists, turned
from warpbeam.fem.element.basis import ENDS, MOTION, STRAINS
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.imposed import Imposed, imposed_by, imposed_force
from warpbeam.fem.mechanism import mechanism
from warpbeam.fem.restraints.at_joints import IDLE
from warpbeam.fem.system import System
from warpbeam.model.location import FREEDOMS
from warpbeam.solvers.elimination import Sharing
from warpbeam.vectors import SKEW, apply, cross

ARMS = np.array([0, 0, 0, 1, 1, 1, 2])  # the power of length in forces, moments and a bimoment
_NOISE = 1e-12  # forces below this fraction of the largest are rounding errors
_TYPED = 1e-4  # and a torque below this fraction of the largest moment comes of typed geometry


@dataclass(frozen=True, eq=False)
class State:
    """A structure in equilibrium under one set of loads."""

    z: Array
    motion: Array
    """x, which has the settlements too."""
    coefficients: Array
    strained: Array
    """The coefficients less those of free thermal expansion."""
    stretch: Array
    """Of each spring."""
    forces: Array
    """(elements, points, 7): N, Vy, Vz, the moments about the shear centre, and B, in local axes."""
    row_forces: Array
    hold_forces: Array
    """The work of the loads on each free motion."""
    actions: Actions

    def about_centroid(self, elements: Elements) -> Array:
        """`forces` with the bending moments about the centroid; the torque stays about the shear centre."""
        forces = self.forces.copy()
        forces[..., 4] += forces[..., 0] * elements.section.zs
        forces[..., 5] -= forces[..., 0] * elements.section.ys
        return forces


def equilibrium(
    system: System,
    factors: Array,
    reactions: bool = False,
    pull: Array | None = None,
    sharing: Sharing | None = None,
) -> State:
    """The state under the load cases times `factors`, and forces `pull` on the springs' rows.

    The forces of rigid rows are found only if `reactions` are asked for or the geometric stiffness needs them.
    `sharing` replaces the system's own way of dividing a force among redundant ones.
    """
    elements = system.elements
    actions = Actions(elements)
    weights = factors[system.structure.loads.case]
    on_motions = _concentrated_loads(system, weights, actions)
    on_coefficients = _distributed_loads(elements, weights, actions)
    pull = np.zeros(len(system.k)) if pull is None else pull
    imposed = imposed_by(system, weights)
    z, motion, coefficients, stretch = _displacements(system, on_coefficients, on_motions + pull @ system.R, imposed)
    strained = coefficients - imposed.expansion if imposed else coefficients
    unbalanced = apply(elements.stiffness, strained) - on_coefficients

    row_forces = np.zeros(len(system.rows.owner))
    row_forces[system.springs] = pull - system.k * stretch
    hold_forces = system.holds.stiffness * (system.H @ motion)
    if len(system.rigid) and (reactions or rigid_forces_matter(system)):
        residual = unbalanced[:, : system.width].ravel() @ system.to_coefficients
        residual += hold_forces @ system.H - on_motions - row_forces[system.springs] @ system.R
        row_forces[system.rigid] = (sharing or system.sharing).forces(residual)
    for rows, span in zip(system.stations, system.spans):
        rows.act(row_forces[span], actions)
    if system.stretches:
        unbalanced -= system.stretches.act(row_forces[system.spans[-1]], actions)
    locked = imposed_force(system.structure, factors) if imposed else 0.0
    forces = _section_forces(elements, strained, unbalanced, actions, locked)
    if system.holds.spins:
        _refuse_driven_spins(system, hold_forces, forces, locked)
    return State(z, motion, coefficients, strained, stretch, forces, row_forces, hold_forces, actions)


def _displacements(
    system: System, on_coefficients: Array, on_motions: Array, imposed: Imposed | None
) -> tuple[Array, Array, Array, Array]:
    """z, x, the elements' coefficients and the springs' stretch."""
    if imposed is None:
        z = system.stiffness.solve(system.generalised(on_coefficients, on_motions))
        return z, system.T @ system.shared(z), system.coefficients(z), system.RT @ system.shared(z)
    z, motion, stretch = np.zeros(1), imposed.motion, system.R @ imposed.motion - imposed.ground
    coefficients = np.zeros_like(on_coefficients)
    coefficients[:, : system.width] = (system.to_coefficients @ motion).reshape(-1, system.width)
    for _ in range(2):  # a support that moves alone gives huge forces, whose rounding the second pass removes
        in_elements = apply(system.elements.stiffness, coefficients - imposed.expansion)
        in_springs = (system.k * stretch) @ system.R + (system.holds.stiffness * (system.H @ motion)) @ system.H
        step = _displacements(system, on_coefficients - in_elements, on_motions - in_springs, None)
        z, motion, coefficients, stretch = map(np.add, (z, motion, coefficients, stretch), step)
    return z, motion, coefficients, stretch


def _refuse_driven_spins(system: System, hold_forces: Array, forces: Array, locked: float) -> None:
    """A load that turns a member which is free to spin makes a mechanism."""
    radius = system.elements.radius.min()
    largest = max(abs(forces[..., 3:6]).max(), radius * abs(forces[..., :3]).max(), 1e-6 * radius * locked)
    torque = abs(hold_forces[: system.holds.spins])
    if torque.max() > _TYPED * largest:
        raise mechanism(system, system.shared(system.held_motion(int(torque.argmax()))), "the structure is a mechanism")


def rigid_forces_matter(system: System) -> bool:
    """Whether they enter the geometric stiffness."""
    return bool(system.stretches) or any(part.needs_forces(np.isinf(part.rows.stiffness)) for part in system.stations)


def _concentrated_loads(system: System, weights: Array, actions: Actions) -> Array:
    loads = system.structure.loads
    which = (~loads.places.along & (weights != 0)).nonzero()[0]
    if not len(which):
        return np.zeros(system.size)
    attached = attached_at(system.elements, loads.places, which)
    value = loads.value[which, 0] * weights[which, None]
    for load in which[(value[:, 6] != 0) & ~attached.warps]:
        _refuse_bimoment(system.elements, load)
    actions.add_forces(attached.element, attached.end, value[:, :3], attached.arm)
    on_motions = np.bincount(attached.unknowns.ravel(), at_arm(value, attached.arm).ravel(), system.size)
    if system.elements.webs:
        np.add.at(on_motions, *on_flange_twists(system.elements, attached, value, np.zeros(len(which), bool)))
    for part in system.stations[1:]:
        if len(part.rows.owner) and part.rows.owner[0] == IDLE:
            count = len(part.rows.owner)
            _refuse_idle_loads(system, part.rows.direction, part.attached.unknowns[:count], on_motions)
    return on_motions


def _refuse_idle_loads(system: System, direction: Array, unknowns: Array, on_motions: Array) -> None:
    load = (on_motions * system.scale)[unknowns[:, :6]]
    for row in np.flatnonzero(abs((load * direction[:, :6]).sum(1)) > 1e-5 * abs(load).max(axis=1)):
        node, freedom = system.structure.node_names[unknowns[row, 0] // 6], FREEDOMS[abs(direction[row]).argmax()]
        raise UnstableError(
            f"the structure is a mechanism: a load acts on node '{node}' in {freedom}, where no member or support "
            "holds it; put the load on a member's end, or release less"
        )


def _refuse_bimoment(elements: Elements, load: int) -> None:
    loads = elements.structure.loads
    if loads.places.node[load] in elements.joints.warp_node:
        cause = "the members at its node warp independently; put the bimoment on one member's end"
    else:
        cause = "nothing there resists warping (Iw = 0, or 'warp' is released); remove the bimoment or give Iw"
    raise ModelError(f"loads[{loads.entry[load] + 1}]: {cause}")


def _distributed_loads(elements: Elements, weights: Array, actions: Actions) -> Array:
    members, loads, basis = elements.structure.members, elements.structure.loads, elements.basis
    which = (loads.places.along & (weights != 0)).nonzero()[0]
    if not len(which):
        return np.zeros((elements.count, basis.size))
    first, count = elements.mesh.cover(loads.places.member[which], loads.places.span[which])
    load, number = ranges(count)
    which, element = which[load], first[load] + number
    if np.count_nonzero(loads.value[..., 6]):
        for load in which[loads.value[which, :, 6].any(axis=1) & ~elements.warps[element]]:
            _refuse_bimoment(elements, int(load))
    x = elements.x[element]
    value = turned(elements.axes[element], loads.intensity(members, which, x) * weights[which, None, None])
    actions.add_spread(element, value, loads.places.arms(members, which, x))
    weighted = (actions.spread * (elements.half * basis.weights)[..., None])[..., None, :] @ elements.kinematics
    work = weighted.reshape(elements.count, -1) @ basis.table[:, MOTION].reshape(-1, basis.size)
    return work + actions.flanges.work() if actions.flanges else work


def _section_forces(
    elements: Elements, coefficients: Array, unbalanced: Array, actions: Actions, locked: float
) -> Array:
    """By equilibrium from each element's start, which is exact where derivatives of the displacements are not."""
    section, a = elements.section, elements.half
    start = turned(elements.axes, unbalanced[:, None, :ENDS] @ elements.from_unknowns[..., :7])
    integral = elements.basis.integral * a[..., None]
    forces = -start - integral @ actions.spread
    forces[..., 3:6] -= integral @ (forces[..., :3] @ SKEW[0].T)
    if elements.off_centre:
        forces[..., 3:6] -= cross(elements.centre, forces[..., :3])
    strains = elements.fields(coefficients, elements.basis.table[:, STRAINS])
    forces[..., 6] = -elements.E * section.Iw * (strains[..., 3] / a + section.flare * strains[..., 0]) / a
    size = abs(forces).max(axis=1, keepdims=True) / elements.structure.members.length.max() ** ARMS
    return np.where(size < _NOISE * max(size.max(), 10 * locked), 0.0, forces)
