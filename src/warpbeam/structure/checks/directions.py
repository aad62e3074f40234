"""Members so near to vertical, or to one straight line, that a small change would alter the model by a step."""

from collections.abc import Iterator

import numpy as np

from warpbeam.arrays import Array
from warpbeam.model.axes import VERTICAL
from warpbeam.structure.checks.wording import first_few, written
from warpbeam.structure.structure import Structure
from warpbeam.vectors import norm

_NEARLY_VERTICAL = np.sin(np.radians(3))
_SAME_AXES = np.cos(np.radians(5))
_KINKS = np.cos(np.radians([10, 0.5]))
_MOST_ENDS = 64  # at one node, that are compared with each other


def nearly_vertical(structure: Structure) -> Iterator[str]:
    """Without `up`, such a member's z follows its lean, so its axes are not those of a vertical member."""
    members, entries = structure.members, structure.source.members
    start, end = members.nodes.T
    if not members.undivided:
        end = end[members.bounds[1:] - 1][members.owner]
    along = (structure.xyz[end] - structure.xyz[start]) @ structure.upright.T
    along /= norm(along)[:, None]
    lean = np.hypot(along[:, 0], along[:, 1])
    if lean.min() >= _NEARLY_VERTICAL:
        return
    near = np.flatnonzero(
        (lean >= VERTICAL) & (lean < _NEARLY_VERTICAL) & ~members.curved & (members.stations[:, 0] == 0)
    )
    if not len(near):
        return
    cosine = along[:, 0] / np.maximum(lean, VERTICAL)  # between its y, before roll, and global Y
    Iy, Iz, _, _, *asymmetry = members.table[:, 1:].T
    handed = np.any(asymmetry, axis=0)
    handed[list(members.tapers)] = True
    for places in (structure.restraints.places, structure.loads.places):
        handed[places.member[places.offset.any(1)]] = True
    local = np.array([load.axes == "local" for load in structure.model.loads])
    handed[structure.loads.places.member[local[structure.loads.entry]]] = True
    handed |= members.eccentric.any(axis=1)
    turned = (abs(cosine) < _SAME_AXES) & (abs(Iy - Iz) > 1e-3 * Iy) | (cosine < _SAME_AXES) & handed
    yield from first_few(
        [i for i in near[turned[near]] if members.names[i] in entries and entries[members.names[i]].up is None],
        lambda i: (
            f"members.{members.names[i]}: it is {np.degrees(np.arcsin(lean[i])):.2g}° off vertical, which turns "
            f"its axes {np.degrees(np.arccos(np.clip(cosine[i], -1, 1))):.0f}° from those of a vertical member; "
            f"give it up = [{-np.sign(along[i, 2]):.0f}, 0, 0] to keep those, or another 'up'"
        ),
    )


def slight_kinks(structure: Structure) -> Iterator[str]:
    """Ends that nearly form a straight line warp independently, which the user may not expect."""
    members, model = structure.members, structure.model
    if len(members.names) == 1 or "warping" in model.analysis.model_fields_set:
        return
    warps = (members.table[:, 4:5] > 0) & (members.end_stiffness[:, :, 6] > 0)
    ends = np.flatnonzero(warps & written(members.names, structure.source.members)[:, None])
    node = members.nodes.ravel()[ends]
    order = node.argsort(kind="stable")
    ends, node = ends[order], node[order]
    best, partner = _straightest(node, members.axes[ends // 2, 0] * (1 - 2 * (ends % 2))[:, None])
    kinked = (best > _KINKS[0]) & (best < _KINKS[1])
    first = np.flatnonzero(kinked & kinked[partner] & (partner > np.arange(len(ends))))
    names = structure.node_names
    yield from first_few(
        [i for i in first if node[i] < len(structure.given_nodes) and names[node[i]] not in model.joints],
        lambda i: (
            f"nodes.{names[node[i]]}: members '{members.names[ends[i] // 2]}' and "
            f"'{members.names[ends[partner[i]] // 2]}' have a kink of {np.degrees(np.arccos(best[i])):.2g}°, "
            f'so they warp independently; give joints.{names[node[i]]} = {{ warping = "continuous" }} if the '
            'flanges run through, or "independent" if not'
        ),
    )


def _straightest(node: Array, outwards: Array) -> tuple[Array, Array]:
    """For ends sorted by node, the cosine of the least kink to another end at the node, and that end."""
    best, partner = np.full(len(node), -1.0), np.arange(len(node))
    for shift in range(1, _MOST_ENDS):
        if not len(a := np.flatnonzero(node[shift:] == node[:-shift])):
            break
        cosine = -np.einsum("ij,ij->i", outwards[a], outwards[a + shift])
        for own, other in ((a, a + shift), (a + shift, a)):
            better = cosine > best[own]
            best[own[better]], partner[own[better]] = cosine[better], other[better]
    return best, partner
