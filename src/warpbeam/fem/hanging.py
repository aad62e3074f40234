"""Structures that hang: they can swing without strain, and only their loads hold them in place.

The springs that hold the free motions serve statics alone, where they carry nothing. Buckling lets go of them, except
in directions that the loads neither resist nor drive, such as a turn about the hook.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import UnstableError
from warpbeam.fem.equilibrium import State
from warpbeam.fem.geometric_stiffness import Geometric
from warpbeam.fem.mechanism import mechanism
from warpbeam.fem.spins import about_spins, hanging_spins
from warpbeam.fem.system import System
from warpbeam.remarks import Remark, note

_NEUTRAL = 1e-7  # of the largest force times the size of the structure: a geometric stiffness that is none
_TILT = 5e-3  # radians; a structure whose typed geometry hangs this nearly level is taken to hang level
_COUPLED = 0.2  # of the strain energy: what a neutral swing of one radian may release by bending


class Freed(NamedTuple):
    """The free motions that loads hold, and that need no springs."""

    spins: Array
    """True for each spin that they hold."""
    neutral: Array
    """(swings, n): the combinations of the swings that still need one."""
    swing: Array | None = None
    """The motion by which the structure comes to hang in balance."""

    @property
    def hangs(self) -> bool:
        """Whether the loads hold anything."""
        return bool(np.count_nonzero(self.spins) or len(self.neutral))

    def elastic(self, system: System) -> Any:
        """The elastic stiffness without the springs that the loads stand in for."""
        if not self.hangs:
            return system.stiffness.matrix
        holds = system.holds
        springs = np.sqrt(holds.stiffness[: holds.spins]) * ~self.spins
        spins, swings = np.arange(holds.spins), holds.spins + np.arange(holds.swings)
        neutral = self.neutral * np.sqrt(holds.stiffness[swings].min(initial=np.inf))
        parts = (spins, spins, springs), (holds.spins + np.arange(neutral.shape[1]), swings[:, None], neutral)
        return system.elastic_matrix(*parts)


def freed_by(system: System, loadings: Sequence[tuple[State, Geometric]]) -> Freed:
    """For the held loads, if any, and the growing loads. Raises UnstableError if they leave a mechanism."""
    holds = system.holds
    spins = np.zeros(0, dtype=bool)
    if holds.spins:
        spins = hanging_spins(system, [(state.forces, geometric.blocks) for state, geometric in loadings])
    return Freed(spins, *_swings(system, loadings)) if holds.swings else Freed(spins, np.zeros((0, 0)))


def in_balance(system: System, state: State, freed: Freed) -> State:
    """The state with the rigid swing that its loads give it, in place of that which the springs happen to leave."""
    if freed.swing is None:
        return state
    motion = state.motion + system.T @ system.shared(freed.swing)
    coefficients = state.coefficients + system.coefficients(freed.swing)
    return replace(state, z=state.z + freed.swing, motion=motion, coefficients=coefficients)


def about_free_motions(system: System, forces: Array, freed: Freed) -> Iterator[Remark]:
    """Of what no support holds, under these section forces."""
    if system.holds.spins:
        yield from about_spins(system, forces, freed.spins)
    if freed.hangs:
        yield note("hanging", "the structure, or a part of it, hangs: no support holds it in place, only its loads")


def _swings(system: System, loadings: Sequence[tuple[State, Geometric]]) -> tuple[Array, Array]:
    holds, members = system.holds, system.structure.members
    size = max(np.ptp(system.structure.xyz[members.nodes.ravel()], axis=0).max(), members.length.max())
    swings = np.array([system.held_motion(hold) for hold in range(holds.spins, len(holds.stiffness))])
    # Combinations of the swings that are at right angles, and each turn the joints by about a radian.
    ends = system.elements.joints.unknowns[..., :6].ravel()
    moved = (system.T @ system.shared(swings))[ends] / np.where(system.elements.joints.freedom[ends, None] < 3, size, 1)
    left, singular, right = np.linalg.svd(moved, full_matrices=False)
    mixing = right / (singular * abs(left).max(axis=0))[:, None]

    state, geometric = loadings[0]  # the held loads, if there are any, must hang in balance on their own
    stiffnesses = [swings @ (each.matrix @ swings.T) for _, each in loadings]
    if len(loadings) > 1 and abs(stiffnesses[0]).max() <= _NEUTRAL * abs(stiffnesses[1]).max():
        (state, geometric), stiffnesses = loadings[1], stiffnesses[1:]
    unit = _carried_force(system, state) * size
    values, vectors = np.linalg.eigh(mixing @ stiffnesses[0] @ mixing.T)
    mixing = vectors.T @ mixing
    motions, neutral = mixing @ swings, abs(values) <= _NEUTRAL * unit
    if values[0] < -_NEUTRAL * unit or neutral.all():
        raise mechanism(system, system.shared(motions[0]))

    for each, matrix in ((each, part.matrix) for each, part in loadings):
        work = mixing @ each.hold_forces[holds.spins :]
        times = _carried_force(system, each) * size / unit
        tilt = abs(work) / np.where(neutral, 1e-3 * unit, values)
        if tilt.max() > _TILT * times:
            raise _out_of_balance(system, motions[tilt.argmax()], tilt.max() / times, neutral[tilt.argmax()])
        for motion in motions[neutral]:
            coupling = matrix @ motion
            if coupling @ system.stiffness.solve(coupling) > _COUPLED * system.energy(each.strained, each.stretch):
                raise mechanism(
                    system, system.shared(motion), "the structure is a mechanism, and its loads roll it over"
                )
    drive = mixing @ state.hold_forces[holds.spins :] - motions @ (geometric.matrix @ state.z)
    return np.linalg.qr(mixing[neutral].T)[0], (drive[~neutral] / values[~neutral]) @ motions[~neutral]


def _carried_force(system: System, state: State) -> float:
    return float(max(abs(state.forces[..., :3]).max(), abs(state.actions.end_arms).max() / system.scale[0], 1e-300))


def _out_of_balance(system: System, motion: Array, tilt: float, neutral: bool) -> UnstableError:
    if neutral or tilt > 1:
        return mechanism(system, system.shared(motion))
    cause = (
        f"the structure hangs out of balance, and is a mechanism until it has swung by about "
        f"{np.degrees(np.arctan(tilt)):.2g}°; draw it as it hangs, with its loads under the lifting points. As drawn"
    )
    return mechanism(system, system.shared(motion), cause)
