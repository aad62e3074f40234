"""The unknowns at the nodes, which no mesh changes."""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.structure import Structure
from warpbeam.structure.places import SAME_STATION
from warpbeam.vectors import cross, norm

STRAIGHT = np.radians(0.5)  # member ends this near to one line share their warping
_TOUCH = 1e-3  # of a member's length: ends that offsets leave this near to each other still meet


class Joints:
    """Six global freedoms for each node, six for each released, sprung or offset member end, then rates of twist."""

    def __init__(self, structure: Structure) -> None:
        members, nodes = structure.members, len(structure.node_names)
        stiffness = members.end_stiffness
        self.warps = warping_members(structure)
        self.loose: Array = stiffness[..., :6].min(axis=2) < np.inf
        """(m, 2): the ends that move apart from their nodes."""
        if members.has_arms:
            self.loose |= members.eccentric
        point = members.nodes.copy()
        points = nodes + int(np.count_nonzero(self.loose))
        point[self.loose] = np.arange(nodes, points)

        joined = self.warps[:, None] & (stiffness[..., 6] > 0)
        group, self.warp_node = warping_groups(structure, joined)
        self.warp_unknowns = 6 * points + np.arange(len(self.warp_node))
        """The rates of twist that belong to nodes, in the order of `warp_node`."""
        self.node_warp = np.full(joined.shape, -1)
        """(m, 2): the one that each end is joined to, rigidly or by a spring."""
        self.node_warp[joined] = 6 * points + group
        private = ~joined | (stiffness[..., 6] < np.inf)
        self.size = 6 * points + len(self.warp_node) + int(np.count_nonzero(private))
        self.unknowns = 6 * point[..., None] + np.arange(7)
        """(m, 2, 7): those of each member end."""
        self.unknowns[..., 6] = self.node_warp
        self.unknowns[private, 6] = np.arange(6 * points + len(self.warp_node), self.size)
        point_node = np.concatenate([np.arange(nodes), members.nodes[self.loose]])
        self.node = np.concatenate([point_node.repeat(6), self.warp_node, members.nodes[private]])
        """The node of each unknown."""
        self.freedom = np.concatenate([np.arange(6 * points) % 6, np.full(self.size - 6 * points, 6)])


def warping_members(structure: Structure) -> Array:
    """True for each member whose section resists warping. In the others the rate of twist may jump."""
    members = structure.members
    It, Iw = members.table[:, 3], members.table[:, 4]
    if members.tapers:
        table = members.taper_table
        at_end = np.array([*(taper.end.constants.Iw for taper in table.tapers), 0.0])
        Iw = np.maximum(Iw, at_end[table.number[:-1]])
    return members.E * Iw > members.G * It * (SAME_STATION * members.length) ** 2


def warping_groups(structure: Structure, joined: Array) -> tuple[Array, Array]:
    """Which of the ends `joined` (m, 2) share their warping: the group of each, and the node of each group."""
    model, members = structure.model, structure.members
    node = members.nodes[joined]
    order = node.argsort(kind="stable")
    node, leader = node[order], np.arange(len(node))
    later = (node[1:] == node[:-1]).nonzero()[0] + 1
    if len(later):
        limits = {"straight": np.sin(STRAIGHT), "continuous": 2.0, "independent": -1.0}
        limit = np.full(len(structure.node_names), limits[model.analysis.warping])
        limit[len(structure.given_nodes) :] = limits["continuous"]  # between the pieces of a member
        if model.joints:
            index = {name: i for i, name in enumerate(structure.node_names)}
            limit[[index[name] for name in model.joints]] = [
                limits[joint.warping or "straight"] for joint in model.joints.values()
            ]
        axis, step = members.axes[joined.nonzero()[0][order], 0], 1
        arm, length = members.node_arms[joined][order], members.length[joined.nonzero()[0][order]]
        while len(later):
            # Ends that offsets part along their line count as being at an angle.
            gap = abs(((arm[later] - arm[later - step]) * axis[later]).sum(axis=1)) > _TOUCH * length[later]
            shares = later[np.maximum(norm(cross(axis[later], axis[later - step])), gap) <= limit[node[later]]]
            leader[shares] = shares - step
            step += 1
            later = later[(later >= step) & (node[later - step] == node[later])]
        while (leader != leader[leader]).any():
            leader = leader[leader]
    leads = leader == np.arange(len(node))
    group = np.empty_like(leader)
    group[order] = (leads.cumsum() - 1)[leader]
    return group, node[leads]
