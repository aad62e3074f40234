"""Loads, supports, ties and member ends as gauges."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.nonlinear import quaternions
from warpbeam.nonlinear.gauges import Gauges
from warpbeam.nonlinear.lobatto import NODE_WEIGHTS, NODES
from warpbeam.nonlinear.mesh import Mesh
from warpbeam.structure import Structure
from warpbeam.structure.places import Places
from warpbeam.vectors import apply, norm

_EYE = np.eye(3)
_WARP, _PANEL = 6, 7


class Side(NamedTuple):
    """The nodes of the mesh at one place, a row each."""

    node: Array
    warp: Array
    """(k, w): the warps at each; a node of the model may have several."""
    arm: Array
    slope: Array
    """What a unit of warp takes from the section's rotation, to give the slopes of the fibre."""
    x: Array
    share: Array


class _Collector:
    """Gathers gauges, and finds the sides that they join."""

    def __init__(self, structure: Structure, mesh: Mesh, turn: Array) -> None:
        self.structure, self.mesh, self.turn = structure, mesh, turn
        self.rows: list[dict[str, Array]] = []

    def node(self, node: int, warps: Array | None = None) -> Side:
        joints = self.mesh.joints
        if warps is None:
            warps = self.mesh.warp_number(joints.warp_unknowns[joints.warp_node == node])
        warp = warps[None] if len(warps) else np.full((1, 1), self.mesh.no_warp)
        return Side(np.array([node]), warp, np.zeros((1, 3)), np.zeros((1, 3)), np.zeros(1), np.ones(1))

    def end(self, member: int, end: int) -> Side:
        at = self.mesh.end(member, end)
        return self.node(self.mesh.nodes[at], self.mesh.warps[at][None])

    def side(self, places: Places, row: int) -> Side:
        member, mesh, members = int(places.member[row]), self.mesh, self.structure.members
        if member < 0:
            return self.node(int(places.node[row]))
        first, count = mesh.division.cover(places.member[[row]], places.span[[row]])
        if count[0]:
            element, column = first + np.arange(count[0]).repeat(6), np.tile(np.arange(6), count[0])
            share = mesh.length[element] * NODE_WEIGHTS[column]
        else:
            element, end = mesh.division.locate(places.member[[row]], places.span[[row], 0])
            column, share = 5 * end, np.ones(1)
        x = mesh.division.start[element] + mesh.length[element] * NODES[column]
        arm = places.arms(members, np.array([row]), x[None])[0]
        s = members.sections(np.array([member]), x[None])
        slope = (arm - np.stack([0 * s.ys[0], s.ys[0], s.zs[0] + s.zc[0]], axis=-1)) @ members.axes[member]
        arm = apply(quaternions.matrix(self.turn[element, column]), arm @ members.axes[member])
        return Side(mesh.nodes[element, column], mesh.warps[element, column, None], arm, slope, x, share)

    def add(self, freedom: Any, axis: Array, b: Side, a: Side | None = None, **columns: Any) -> None:
        """One gauge for each row of b. `columns` are fields of Gauges, and `warp` the factor on b's first warp."""
        count, mesh = len(b.node), self.mesh
        row = {"nodes": np.full((count, 2), mesh.ground), "warps": np.full((count, 2), mesh.no_warp)}
        row |= {"arms": np.zeros((count, 2, 3)), "per_warp": np.zeros((count, 2)), "load": np.zeros((count, 2))}
        for column, side in enumerate((a, b)):
            if side is not None:
                row["nodes"][:, column], row["warps"][:, column] = side.node, side.warp[:, 0]
                row["arms"][:, column] = side.arm
        row["per_warp"][:, 0], row["per_warp"][:, 1] = columns.pop("per_warp", (0.0, 0.0))
        row["load"][:] = columns.pop("load", 0.0)
        row["axis"] = np.zeros((count, 3)) + axis
        plain = {"stiffness": 0.0, "restraint": -1, "freedom": freedom, "x": b.x, "share": b.share} | columns
        self.rows.append(row | {name: np.full(count, value) for name, value in plain.items()})

    def slope(self, places: Places, row: int, side: Side, axis: Array) -> Array | float:
        """The warp's part in a bending rotation that is held at a point of a section that warps."""
        held = places.points[row] is not None and self.mesh.joints.warps[places.member[row]]
        return -side.slope @ axis if held else 0.0


def attach(structure: Structure, mesh: Mesh, turn: Array, multipliers: Array) -> Gauges:
    """All the gauges. `turn` (elements, 6, 4) is the imperfection's rotation, which the arms follow."""
    collector = _Collector(structure, mesh, turn)
    for restraint in range(len(structure.restraints.axes)):
        _restraint(collector, restraint)
    for member, end in zip(*np.nonzero(~np.isinf(structure.members.end_stiffness).all(-1))):
        _member_end(collector, member, end)
    _idle_nodes(collector)
    for row in np.flatnonzero(multipliers[:, structure.loads.case].any(0)):
        _load(collector, row, multipliers[:, structure.loads.case[row]])
    columns = _joined(collector.rows)
    order = np.argsort(columns["freedom"] >= 3, kind="stable")
    columns = {name: column[order] for name, column in columns.items()}
    return Gauges(shifts=int((columns["freedom"] < 3).sum()), load=columns.pop("load").T.copy(), **columns)


def _joined(rows: list[dict[str, Array]]) -> dict[str, Array]:
    return {name: np.concatenate([row[name] for row in rows]) for name in rows[0]}


def _each_warp(side: Side) -> Iterator[Side]:
    return (side._replace(warp=column[:, None]) for column in side.warp.T)


def _warps(collector: _Collector, places: Places, rows: Array) -> bool:
    """Whether every side has a section that resists warping."""
    joints = collector.mesh.joints
    return all(
        joints.warps[places.member[r]] if places.node[r] < 0 else places.node[r] in joints.warp_node for r in rows
    )


def _restraint(collector: _Collector, restraint: int) -> None:
    restraints = collector.structure.restraints
    places, axes = restraints.places, restraints.axes[restraint]
    rows = np.flatnonzero(restraints.owner == restraint)
    b = collector.side(places, rows[-1])
    a = collector.side(places, rows[0]) if len(rows) == 2 else None
    for freedom in np.flatnonzero(restraints.stiffness[restraint]):
        common = {"stiffness": restraints.stiffness[restraint, freedom] * b.share, "restraint": restraint}
        if freedom == _PANEL:
            z = collector.structure.members.axes[places.member[rows[0]], 2]
            collector.add(freedom, z, b, per_warp=(0.0, -b.slope @ z), **common)
        elif freedom == _WARP:
            for on_b in _each_warp(b) if _warps(collector, places, rows) else ():
                collector.add(freedom, np.zeros(3), on_b, a, per_warp=(-1.0, 1.0), **common)
        else:
            axis, turns = axes[freedom % 3], freedom >= 3
            on_a = -collector.slope(places, rows[0], a, axis) if a and turns else 0.0
            on_b = collector.slope(places, rows[-1], b, axis) if turns else 0.0
            collector.add(freedom, axis, b, a, per_warp=(on_a, on_b), **common)


def _member_end(collector: _Collector, member: int, end: int) -> None:
    """The end is side a, so that a hinge's axes turn with its member."""
    members, mesh = collector.structure.members, collector.mesh
    shared, stiffness = mesh.joints.node_warp[member, end], members.end_stiffness[member, end]
    joint = collector.node(members.nodes[member, end], mesh.warp_number(np.array([shared])))
    own = collector.end(member, end)
    for freedom in np.flatnonzero((stiffness[:6] > 0) & mesh.joints.loose[member, end]):
        collector.add(freedom, members.axes[member, freedom % 3], joint, own, stiffness=stiffness[freedom])
    if shared >= 0 and stiffness[_WARP] < np.inf:
        collector.add(_WARP, np.zeros(3), joint, own, per_warp=(-1.0, 1.0), stiffness=stiffness[_WARP])


def _idle_nodes(collector: _Collector) -> None:
    """A node follows a member's end in any motion that meets no stiffness, such as the spin of a hinge's pin."""
    loose = np.setdiff1d(np.arange(len(collector.structure.node_names)), collector.mesh.nodes)
    if not len(loose):
        return
    held = _joined(collector.rows)
    seen = np.zeros((collector.mesh.ground + 1, 2, 3, 3))
    for side in held["nodes"].T:
        np.add.at(seen, (side, (held["freedom"] >= 3) * 1), held["axis"][:, :, None] * held["axis"][:, None])
    values, vectors = np.linalg.eigh(seen[loose])
    for node, kind, k in zip(*np.nonzero(values < 1e-10)):
        ends = np.argwhere(collector.structure.members.nodes == loose[node])
        leader = collector.end(*ends[-1]) if len(ends) else None
        collector.add(3 * kind, vectors[node, kind, :, k], collector.node(loose[node]), leader, stiffness=np.inf)


def _load(collector: _Collector, row: int, multipliers: Array) -> None:
    loads = collector.structure.loads
    side = collector.side(loads.places, row)
    value = loads.value[row, :1]
    if loads.places.along[row]:
        value = loads.intensity(collector.structure.members, np.array([row]), side.x[None])[0]
    value = value * side.share[:, None]
    for freedom in (0, 3):
        size = norm(value[:, freedom : freedom + 3])[:, None]
        if size.any():
            axis = value[:, freedom : freedom + 3] / np.where(size, size, 1.0)
            collector.add(freedom, axis, side, load=size * multipliers)
    if value[:, _WARP].any():
        collector.add(_WARP, np.zeros(3), side, per_warp=(0.0, 1.0), load=value[:, _WARP:] * multipliers)
