"""The geometric stiffness of a state of equilibrium: its forces put into the energies of `element/energy.py`."""

from typing import Any, NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.element.energy import THETA, arm_energy, geometric_energy, phi, tapered_rotation, wagner
from warpbeam.fem.equilibrium import State
from warpbeam.fem.system import System
from warpbeam.fem.web.stresses import web_geometric_energy
from warpbeam.solvers.matrices import Matrix, between
from warpbeam.vectors import skew

_OUTWARDS = np.array([-1.0, 1.0])[:, None]  # the sign of a section force at each end of an element


class Geometric(NamedTuple):
    """A geometric stiffness, and the parts of it that steer the mesh."""

    matrix: Any
    blocks: Array
    terms: Array
    """(6, elements, points): N, the three Ms, W, and what loads at a height add to the stiffness against twist.

    With the energy of bending webs, their `PlateLoads` follow.
    """


def geometric_stiffness(system: System, state: State, webs: bool = True) -> Geometric:
    """It is linear in the state. Without `webs`, what their bending adds is left out."""
    blocks, terms = geometric_blocks(system.elements, state, webs)
    return Geometric(system.matrix(blocks, crossing_moments(system, state.row_forces)), blocks, np.array(terms))


def geometric_blocks(elements: Elements, state: State, webs: bool = True) -> tuple[Array, list[Array]]:
    """The elements' part of it, and its `terms`."""
    forces, actions = state.forces, state.actions
    N, Vy, Vz, Ms, B = forces[..., 0], forces[..., 1], forces[..., 2], forces[..., 3:6], forces[..., 6]
    W = wagner(elements.section, N, Ms, B)
    theta = tapered_rotation(elements.slope) if elements.tapered else THETA
    energy = geometric_energy(theta, N, Vy, Vz, Ms, W)
    if np.count_nonzero(P := _forces_at_arms(elements, state)):
        energy += arm_energy(theta, P)
    if np.count_nonzero(actions.end_wagner):
        energy += 2 * elements.concentrated(actions.end_wagner) * (phi * phi.prime)
    height = actions.spread_arms[..., 1, 1] + actions.spread_arms[..., 2, 2]
    terms = [N, Ms[..., 0], Ms[..., 1], Ms[..., 2], W, height]
    if elements.webs and webs:
        of_webs, plate_loads = web_geometric_energy(elements, state)
        energy, terms = energy + of_webs, [*terms, *plate_loads]
    return elements.matrices(energy), terms


def _forces_at_arms(elements: Elements, state: State) -> Array:
    """(elements, points, 3, 3): P = Σ F ⊗ r for a unit of length, with arms from the line of shear centres."""
    force, at_ends = state.forces[..., :3], state.actions.end_arms
    if elements.off_centre:  # the element's own end forces act on the line between the nodes
        at_ends = at_ends - (force[:, [0, -1]] * _OUTWARDS)[..., None] * elements.centre[:, [0, -1], None]
    P = state.actions.spread_arms
    if np.count_nonzero(at_ends):
        P = P + elements.concentrated(at_ends)
    if elements.tapered:  # the section's force acts along that line, which leans
        P = P + force[..., None] * elements.slope[..., None, :]
    return P


def crossing_moments(system: System, row_forces: Array) -> Matrix | None:
    """b turns on a by θb − θa − ½ θa × θb, so a moment M on b adds ½ M · (θa × θb). Offsets add their arms' terms."""
    terms = []
    for rows, span in zip(system.stations, system.spans):
        if crossing := rows.crossing(row_forces[span]):
            a, b, moments = crossing
            terms.append(between(system.T[a.ravel()], skew(-moments / 2), system.T[b.ravel()]))
        if at_arms := rows.turning(row_forces[span]):
            turns = system.T[at_arms[0].ravel()]
            terms.append(between(turns, at_arms[1] / 2, turns))
    if system.stretches:
        a, b, turn_a, turn_b, moments = system.stretches.crossing(row_forces[system.spans[-1]])
        if moments.any():
            shape, inside = (len(a), -1, system.width), np.arange(system.width)
            blocks = turn_a.reshape(shape).swapaxes(1, 2) @ (skew(-moments / 2) @ turn_b).reshape(shape)
            left, right = (system.B[(side[:, None] * system.width + inside).ravel()] for side in (a, b))
            terms.append(between(left, blocks, right))
    if not terms:
        return None
    half: Matrix = sum(terms[1:], terms[0])
    return half + half.T
