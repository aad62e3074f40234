"""Which nodes lie on or next to which members, found on a grid."""

from collections.abc import Iterator

import numpy as np

from warpbeam.arrays import Array
from warpbeam.structure.members import Members
from warpbeam.vectors import norm

_ALL_PAIRS = 4000  # with fewer pairs than this, trying them all is quicker
_BATCH = 500_000
_BATCHES = 20  # the search gives up on a model whose nodes all crowd into one cell
_CORNERS = np.array([[i, j, k] for i in (-1, 1) for j in (-1, 1) for k in (-1, 1)])
_HASH = np.array([1, 2_097_169, 4_398_046_511_119])


def touching(xyz: Array, reach: Array, members: Members) -> tuple[Array, Array, Array]:
    """The node, the member and the distance along it, wherever a node is within its `reach` of another's member."""
    found = []
    for node, member in _candidates(xyz, reach, members):
        other = (members.nodes[member, 0] != node) & (members.nodes[member, 1] != node)
        node, member = node[other], member[other]
        arm, along = xyz[node] - members.origin[member], members.axes[member, 0]
        x = np.clip(np.einsum("ij,ij->i", arm, along), 0, members.length[member])
        near = norm(arm - x[:, None] * along) <= reach[node]
        found.append(np.stack([node[near], member[near], x[near]], axis=1))
        if near.sum() > _BATCH / 5:  # enough to warn of
            break
    rows = np.concatenate(found)
    rows = np.unique(rows, axis=0) if len(rows) else rows
    return rows[:, 0].astype(int), rows[:, 1].astype(int), rows[:, 2]


def _candidates(xyz: Array, reach: Array, members: Members) -> Iterator[tuple[Array, Array]]:
    count = len(members.length)
    if len(xyz) * count <= _ALL_PAIRS:
        yield np.divmod(np.arange(len(xyz) * count), count)
        return
    # Each point of a member is within half a step of a sample, whose cell is one of those round the node.
    step = members.length.mean() / 2
    half = step / 2 + min(reach.max(), step)
    corner = xyz.min(0) - 1.37 * half

    def cell(points: Array) -> Array:
        return np.minimum((points - corner) / (2 * half), 1e18).astype(np.int64) @ _HASH

    samples = np.ceil(members.length / step).astype(int)
    member = np.repeat(np.arange(count), samples)
    sampled = cell(members.positions(member, (_counting(samples) + 0.5) * (members.length / samples)[member]))
    cells = cell(xyz[:, None] + half * _CORNERS).ravel()
    order = cells.argsort()
    first, last = (cells[order].searchsorted(sampled, side) for side in ("left", "right"))
    bounds = (last - first).cumsum().searchsorted(_BATCH * np.arange(1, _BATCHES + 1))
    for start, stop in zip([0, *bounds], bounds):
        if start < stop or not start:
            sizes = (last - first)[start:stop]
            yield (
                order[np.repeat(first[start:stop], sizes) + _counting(sizes)] // 8,
                np.repeat(member[start:stop], sizes),
            )


def _counting(sizes: Array) -> Array:
    """0, 1, … for each size in turn."""
    return np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
