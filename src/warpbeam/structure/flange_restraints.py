"""Restraints that hold a section's twist through one flange, which only a rigid section passes on in full."""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.structure.places import SAME_STATION
from warpbeam.structure.structure import Structure
from warpbeam.vectors import apply

_ASKEW = 0.1  # the least part of a held direction that counts as lying along another
_OUT = 0.5  # of the radius of gyration: a point of any other section than an I is on a flange from this far out
_SOLID = 8.0  # A² over √(Iy Iz) is 12 for a bar or a flat strip, which has no flange, and about 1 for an I


def twist_held_by_flange(structure: Structure) -> Array:
    """The sides of the supports and ties that do so, where the section has no rigid stiffener and no fork."""
    restraints, members = structure.restraints, structure.members
    places = restraints.places
    if not (members.has_walls or np.count_nonzero(restraints.stiffness[restraints.owner[places.member >= 0], 3:6])):
        return places.member[:0]
    side = np.flatnonzero((places.member >= 0) & places.offset.any(axis=1))
    if not len(side):
        return side
    member, owner = places.member[side], restraints.owner[side]
    held, axes = restraints.stiffness[owner, :6] > 0, restraints.axes[owner] @ members.axes[member].swapaxes(1, 2)
    holds_twist = (held[:, 3:] & (abs(axes[..., 0]) > _ASKEW)).any(axis=1)

    if not (holds_twist.any() or structure.has_webs):
        return side[:0]
    A, Iy, Iz = members.table[member, :3].T
    on_flange = np.hypot(*places.offset[side].T) > _OUT * np.sqrt((Iy + Iz) / A)
    on_flange &= _SOLID * np.sqrt(Iy * Iz) > A**2
    if (is_I := structure.webs.is_I[member]).any():
        x = places.span[side, :1]
        plates, arm = structure.webs.plates(member, x), places.arms(members, side, x)
        top, bottom = plates.on_flanges(arm)[..., 0]
        on_flange = np.where(is_I, top | bottom, on_flange)
        # A force beside the web turns the flange too, and so does one far above it.
        level = np.where(top, plates.level[0, :, 0], plates.level[1, :, 0])
        lever = np.cross(arm[:, 0] - level[:, None] * plates.up[:, 0], [1.0, 0.0, 0.0])
        levered = held[:, :3] & (abs(apply(axes, lever)) > plates.tf.max(axis=0))
        holds_twist |= is_I & levered.any(axis=1)
    side = side[holds_twist & on_flange & ~written_as_forks(structure)[owner]]
    return side[~_stiffened(structure, side)]


def written_as_forks(structure: Structure) -> Array:
    """True for each restraint that the model calls a fork. Its entry may have been rewritten since."""
    restraints, given = structure.restraints, structure.source.supports
    entries = [*given, *structure.model.supports[len(given) :]]
    forks = np.zeros(len(restraints.entry), dtype=bool)
    by_entry = np.array([entry.fix == "fork" for entry in entries], dtype=bool)
    forks[: restraints.supports] = by_entry[restraints.entry[: restraints.supports]]
    return forks


def _stiffened(structure: Structure, side: Array) -> Array:
    places, length, (member, x, inertia) = structure.restraints.places, structure.members.length, structure.stiffeners
    rigid = np.sort((2 * member + x / length[member])[np.isinf(inertia)])
    key = 2 * places.member[side] + places.span[side, 0] / length[places.member[side]]
    return ~places.along[side] & (rigid.searchsorted(key + SAME_STATION) > rigid.searchsorted(key - SAME_STATION))
