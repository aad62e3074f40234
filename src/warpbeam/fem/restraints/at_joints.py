"""The rows at nodes that no mesh changes: member ends, corners, the warping of supported nodes, and idle freedoms."""

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.errors import ModelError
from warpbeam.fem.corners import corner_links
from warpbeam.fem.element.attachment import Attachments
from warpbeam.fem.joints import Joints
from warpbeam.fem.restraints.at_stations import JointRows, Rows, StationRows, directions
from warpbeam.structure import Structure

IDLE = -1  # the owner of a row that holds a freedom with no stiffness; that of end j of member i is −2 − (2 i + j)
_WARP = np.eye(7)[6:]  # the direction of a row that holds a rate of twist
_UNHELD = 1e-10  # the squared sine within which nothing counts as holding a direction


def joint_rows(structure: Structure, joints: Joints) -> list[StationRows]:
    """Those of the four kinds that the structure has."""
    kinds = (kind(structure, joints) for kind in (_member_ends, _corners, _node_warping, _idle_freedoms))
    return [rows for rows in kinds if rows is not None]


def _at_nodes(node: Array) -> Array:
    return 6 * node[:, None] + np.arange(7) % 6


def _member_ends(structure: Structure, joints: Joints) -> StationRows | None:
    """What a released, semi-rigid or offset end still passes to its node."""
    members = structure.members
    stiffness = members.end_stiffness
    if stiffness.min() == np.inf and not members.has_arms:
        return None
    passes = (stiffness > 0) & joints.loose[..., None]
    passes[..., 6] = (joints.node_warp >= 0) & (stiffness[..., 6] < np.inf)
    member, end, freedom = passes.nonzero()
    node = _at_nodes(members.nodes[member, end])
    node[:, 6] = np.maximum(joints.node_warp[member, end], 0)
    direction = directions(members.axes[member], freedom)
    rows = Rows(direction, stiffness[passes], -2 - 2 * member - end, freedom, np.ones(len(end)))
    attached = Attachments.plain(np.concatenate([joints.unknowns[member, end], node]))
    attached.arm[:] = np.concatenate([members.end_arms[member, end], members.node_arms[member, end]])
    return JointRows(rows, attached, np.arange(len(end)))


def _corners(structure: Structure, joints: Joints) -> StationRows | None:
    """The warping that stiffened corners pass on."""
    if (links := corner_links(structure, joints)) is None:
        return None
    count = len(links.end)
    unknowns = _at_nodes(np.tile(structure.members.nodes.ravel()[links.end], 2))
    unknowns[:, 6] = np.append(links.b, links.a)
    rows = Rows(_WARP.repeat(count, axis=0), np.full(count, np.inf), -2 - links.end, np.full(count, 6), np.ones(count))
    return StationRows(rows, Attachments.plain(unknowns), np.arange(count), sense=links.sense)


def _node_warping(structure: Structure, joints: Joints) -> StationRows | None:
    """A support's `warp` holds each independent rate of twist at its node."""
    restraints = structure.restraints
    node = restraints.places.node
    side = np.flatnonzero((restraints.stiffness[restraints.owner, 6] > 0) & (node >= 0))
    if not len(side):
        return None
    first = joints.warp_node.searchsorted(node[side])
    counts = joints.warp_node.searchsorted(node[side], "right") - first
    for tie in side[(side >= restraints.supports) & (counts > 1)]:
        raise ModelError(
            f"{restraints.label(restraints.owner[tie])}: the members at node '{structure.node_names[node[tie]]}' warp "
            "independently, so 'warp' is ambiguous; tie one member's end instead"
        )
    which, number = ranges(counts * (side < restraints.supports))
    owner, count = side[which], len(which)
    unknowns = _at_nodes(node[owner])
    unknowns[:, 6] = joints.warp_unknowns[first[which] + number]
    rows = Rows(_WARP.repeat(count, axis=0), restraints.stiffness[owner, 6], owner, np.full(count, 6), np.ones(count))
    return StationRows(rows, Attachments.plain(unknowns), owner[:0])


def _idle_freedoms(structure: Structure, joints: Joints) -> StationRows | None:
    """A node follows a member end, or stays put, in any direction in which nothing holds it."""
    members, restraints = structure.members, structure.restraints
    bare = np.bincount(members.nodes[~joints.loose], minlength=len(structure.node_names)) == 0
    if not np.count_nonzero(bare):
        return None
    at_node = restraints.places.node >= 0
    node = np.concatenate([members.nodes.ravel(), restraints.places.node[at_node]])
    axes = np.concatenate([members.axes.repeat(2, axis=0), restraints.axes[restraints.owner[at_node]]])
    stiffness = [members.end_stiffness.reshape(-1, 7)[:, :6], restraints.stiffness[restraints.owner[at_node], :6]]
    held = (np.concatenate(stiffness) > 0).reshape(-1, 2, 3, 1) * axes[:, None]
    spans = np.zeros((len(bare), 2, 3, 3))
    np.add.at(spans, node, held.swapaxes(2, 3) @ held)
    levers = members.turning_held_by_arms().reshape(-1, 3, 3)
    np.add.at(spans[:, 1], members.nodes.ravel(), levers.swapaxes(1, 2) @ levers)
    values, vectors = np.linalg.eigh(spans[bare])
    which, kind, number = (values < _UNHELD).nonzero()
    node, count = np.flatnonzero(bare)[which], len(which)
    direction = np.zeros((count, 7))
    direction[np.arange(count)[:, None], 3 * kind[:, None] + np.arange(3)] = vectors[which, kind, :, number]
    leader = np.full(len(bare), -1)
    leader[members.nodes.ravel()] = np.arange(members.nodes.size)
    paired = np.flatnonzero(leader[node] >= 0)
    unknowns = np.concatenate([_at_nodes(node), joints.unknowns.reshape(-1, 7)[leader[node[paired]]]])
    rows = Rows(direction, np.full(count, np.inf), np.full(count, IDLE), abs(direction).argmax(1), np.ones(count))
    return StationRows(rows, Attachments.plain(unknowns), paired)
