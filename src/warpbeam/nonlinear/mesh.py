"""The division of members into rod elements, and the numbering of their freedoms."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.arrays import Array
from warpbeam.structure import Structure
from warpbeam.structure.places import SAME_STATION


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements sorted by member, then along it.

    The model's nodes come first, and the ground is the last node. Each other node has three translations and three
    rotations. The warps are numbered after them; a last warp stands for those that do not exist.
    """

    member: Array
    span: Array
    """(n, 2): the distances of each element's ends from its member's start."""
    nodes: Array
    """(n, 6)"""
    warps: Array
    """(n, 6)"""
    ground: int
    no_warp: int

    @cached_property
    def length(self) -> Array:
        """Of each element."""
        return self.span[:, 1] - self.span[:, 0]

    @property
    def warps_at_all(self) -> Array:
        """Which elements have warping freedoms."""
        return self.warps[:, 0] != self.no_warp

    @property
    def size(self) -> int:
        """The number of freedoms. Those of the ground all have this number."""
        return 6 * self.ground + self.no_warp

    def at(self, fractions: Array) -> Array:
        """(n, k): distances along the members, at fractions of each element."""
        return self.span[:, :1] + self.length[:, None] * fractions

    def freedoms(self, nodes: Array) -> Array:
        """(…, 6): the numbers of the nodes' translations and rotations."""
        return np.where(nodes[..., None] == self.ground, self.size, 6 * nodes[..., None] + np.arange(6))

    def of_member(self, member: int) -> slice:
        """Its elements."""
        return slice(*np.searchsorted(self.member, [member, member + 1]))


def stations(structure: Structure) -> tuple[Array, Array]:
    """The member and span of each piece between the places where something is attached."""
    length = structure.members.length
    every = np.arange(len(length))
    on = [(every, 0 * length), (every, length)]
    for places in (structure.restraints.places, structure.loads.places):
        rows = places.member >= 0
        on += [(places.member[rows], places.span[rows, end]) for end in (0, 1)]
    member, x = (np.concatenate(column) for column in zip(*on))
    order = np.lexsort((x, member))
    member, x = member[order], x[order]
    kept = np.append(True, (np.diff(member) > 0) | (np.diff(x) > SAME_STATION * length[member[1:]]))
    member, x = member[kept], x[kept]
    inside = np.diff(member) == 0
    return member[1:][inside], np.column_stack([x[:-1], x[1:]])[inside]


def divided(member: Array, span: Array, parts: Array) -> tuple[Array, Array]:
    """Each piece cut into its number of equal parts."""
    parent = np.repeat(np.arange(len(parts)), parts)
    place = np.arange(len(parent)) - np.repeat(np.cumsum(parts) - parts, parts)
    fraction = (place[:, None] + [0, 1]) / parts[parent, None]
    return member[parent], span[parent, :1] * (1 - fraction) + span[parent, 1:] * fraction


def numbered(structure: Structure, member: Array, span: Array) -> Mesh:
    """The mesh of these elements. A member's end has a node of its own unless it is joined rigidly."""
    members, count = structure.members, len(member)
    ends = np.flatnonzero(np.diff(member, prepend=-1)), np.flatnonzero(np.diff(member, append=-1))
    joints = len(structure.node_names)
    chain = 5 * np.arange(count)[:, None] + member[:, None] + np.arange(6)
    nodes, warps = joints + chain, 2 * len(members.names) + chain
    rigid = np.isinf(members.end_stiffness[..., :6]).all(-1)
    shared = warping_groups(structure)
    for end, column in ((0, 0), (1, -1)):
        nodes[ends[end], column] = np.where(rigid[:, end], members.nodes[:, end], nodes[ends[end], column])
        warps[ends[end], column] = shared[:, end]
    used, nodes = np.unique(np.append(np.arange(joints), nodes), return_inverse=True)

    sides = structure.restraints.places.member
    panelled = np.isin(member, sides[structure.restraints.stiffness[structure.restraints.owner, 7] > 0])
    stiff = (members.table[member, 4] > 0) | np.isin(member, _flaring(structure))
    warps = np.where(stiff[:, None], warps, warps.max() + 1 + np.arange(6 * count).reshape(-1, 6))
    live = np.unique(warps[stiff | panelled])
    warps = np.where((stiff | panelled)[:, None], np.searchsorted(live, warps), len(live))
    return Mesh(member, span, nodes[joints:].reshape(-1, 6), warps, len(used), len(live))


def _flaring(structure: Structure) -> list[int]:
    return [member for member, taper in structure.members.tapers.items() if taper.end.constants.Iw > 0]


def warping_groups(structure: Structure) -> Array:
    members = structure.members
    groups = np.arange(2 * len(members.names)).reshape(-1, 2)
    for node, name in enumerate(structure.node_names):
        rule = structure.model.joints[name].warping if name in structure.model.joints else structure.model.analysis.warping
        ends = [(m, e) for m, e in zip(*np.nonzero(members.nodes == node)) if members.end_stiffness[m, e, 6] > 0]
        for i, (m, e) in enumerate(ends):
            for n, f in ends[:i]:
                if rule == "continuous" or (rule == "straight" and abs(members.axes[m, 0] @ members.axes[n, 0]) > 0.99996):
                    groups[m, e] = groups[n, f]
    return groups
