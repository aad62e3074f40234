"""Loads that move a support."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.model.loads import Load, Motion
from warpbeam.model.location import FREEDOMS
from warpbeam.structure.members import Members
from warpbeam.structure.places import Places
from warpbeam.structure.restraints import Restraints

_MOTIONS = get_args(Motion)
_SAME = 1e-6  # of a member's length, between stations; and the cosine below which two directions are square


class Settlements(NamedTuple):
    """One row for each freedom of a support whose ground moves. Rows may repeat, and then add up."""

    restraint: Array
    """A support at a node or a station, never along a stretch."""
    freedom: Array
    """0 to 5, in the support's own axes. It is rigid or has a spring."""
    value: Array
    load: Array
    """The row of Loads that moves it."""


def resolve_settlements(
    loads: Sequence[Load], entry: Array, places: Places, axes: Array, members: Members, restraints: Restraints
) -> Settlements:
    """From the rows of Loads: their entries, places and axes. Raises ModelError where no support can be moved."""
    if not any(moves := [load.displacement is not None for load in loads]):
        return Settlements(entry[:0], entry[:0], np.zeros(0), entry[:0])
    rows = np.flatnonzero(np.array(moves)[entry])
    typed = np.array([[(load.displacement or {}).get(freedom, 0.0) for freedom in _MOTIONS] for load in loads])
    typed = typed[entry[rows]].reshape(-1, 2, 3)
    which, support = _supports_at(places, rows, members, restraints)
    cosines = restraints.axes[support] @ axes[rows[which]].swapaxes(1, 2)
    held = restraints.stiffness[support, :6].reshape(-1, 2, 3) > 0

    reached = np.zeros(typed.shape)
    np.add.at(reached, which, held @ abs(cosines))
    lost = np.argwhere(((typed != 0) & (reached < _SAME)).reshape(-1, 6))
    if len(lost):
        causes = dict.fromkeys(zip(entry[rows[lost[:, 0]]].tolist(), lost[:, 1].tolist()))
        raise ModelError(
            *(
                f"loads[{number + 1}]: a displacement moves a support, but none at this place holds "
                f"{FREEDOMS[freedom]}; add one with the same node, or the same member and station"
                for number, freedom in causes
            )
        )
    value = (held * (typed[which] @ cosines.swapaxes(1, 2))).reshape(-1, 6)
    pair, freedom = value.nonzero()
    return Settlements(support[pair], freedom, value[pair, freedom], rows[which[pair]])


def _supports_at(places: Places, rows: Array, members: Members, restraints: Restraints) -> tuple[Array, Array]:
    """Pairs of a position in `rows` and a support at its place: at its `point`, if it names one."""
    supports = np.flatnonzero(~restraints.places.along[: restraints.supports])
    keys = _keys(restraints.places, supports, members)
    order = keys.argsort(kind="stable")
    wanted = _keys(places, rows, members)
    first, last = keys[order].searchsorted(wanted - _SAME), keys[order].searchsorted(wanted + _SAME)
    which = np.arange(len(rows)).repeat(last - first)
    support = supports[order[first[which] + np.arange(len(which)) - which.searchsorted(which)]]
    names_point = np.array([point is not None for point in places.points])[rows[which]]
    gap = abs(places.offset[rows[which]] - restraints.places.offset[support]).max(axis=1)
    meets = ~names_point | (gap <= _SAME * members.length[places.member[rows[which]]])
    return which[meets], support[meets]


def _keys(places: Places, rows: Array, members: Members) -> Array:
    """A number for each node or station, which is the same for a member's end and its node."""
    member, node = places.member[rows], places.node[rows]
    fraction = places.span[rows, 0] / members.length[member]
    at_end = (member >= 0) & (abs(fraction - fraction.round()) < _SAME)
    node = np.where(at_end, members.nodes[member, fraction.round().astype(int)], node)
    return np.where(node >= 0, -1.0 - node, member + fraction)
