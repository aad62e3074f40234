"""Motion, forces and stresses along the members, at points close enough to draw."""

from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.nonlinear import quaternions
from warpbeam.nonlinear.elasticity import TWIST, WAGNER
from warpbeam.nonlinear.equations import Equations, State
from warpbeam.nonlinear.lobatto import NODES, SECTIONS, interpolation
from warpbeam.vectors import apply

FRACTIONS = np.linspace(0, 1, 13)
_FROM_NODES, _FROM_SECTIONS = interpolation(NODES, FRACTIONS), interpolation(SECTIONS, FRACTIONS)
_STRAIGHT = np.array([np.interp(FRACTIONS, SECTIONS, row) for row in np.eye(5)]).T


class Motion(NamedTuple):
    """Arrays whose first two axes are the elements and the FRACTIONS of them; see `Shape`."""

    displacement: Array
    rotation: Array
    twist: Array
    warp: Array


def motion(equations: Equations, state: State) -> Motion:
    """From the imperfect shape."""
    mesh = equations.mesh
    turn = _FROM_NODES @ state.turn[mesh.nodes]
    along = equations.structure.members.axes[mesh.member, 0, :, None]
    rotation = quaternions.to_vector(turn)
    displacement = _FROM_NODES @ equations.by_node(state.motion)[mesh.nodes, :3]
    return Motion(displacement, rotation, (rotation @ along)[..., 0], state.strains[..., TWIST] @ _FROM_SECTIONS.T)


def forces(equations: Equations, state: State) -> Array:
    """(elements, fractions, 7): N, Vy, Vz, T, My, Mz and B in the axes of the turned section."""
    own = state.forces[..., [0, 6, 7, TWIST, 1, 2, 3]]
    own[..., 3] += state.forces[..., 8] + state.forces[..., WAGNER] * (equations.pretwist + state.strains[..., TWIST])
    return _FROM_SECTIONS @ own


def stresses(equations: Equations, state: State) -> tuple[Array, Array]:
    """(elements, fractions): the largest normal stress, NaN without an outline, and the share that has yielded."""
    shape = len(equations.mesh.member), len(FRACTIONS)
    largest, yielded = np.full(shape, np.nan), np.zeros(shape)
    for group in equations.groups:
        corners = group.stretch(state.strains, group.corners).swapaxes(0, 1)
        largest[group.elements] = group.E * np.abs(_FROM_SECTIONS @ corners).max(-1)
    for group, history in zip(equations.yielding, state.history):
        if not np.any(history.hardening):
            continue
        flowed = np.asarray(history.hardening) > 0
        share = (flowed * group.area).sum(-1) / group.area.sum(-1)
        stress = np.abs(group.E * (group.stretch(state.strains) - history.plastic)).max(-1)
        plastic = flowed.any((0, 2))
        largest[group.elements[plastic]] = apply(_STRAIGHT, stress.T[plastic])
        yielded[group.elements] = apply(_STRAIGHT, share.T)
    return largest, yielded
