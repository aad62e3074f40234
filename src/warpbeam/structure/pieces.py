"""Dividing members into the straight pieces of smooth section that are analysed."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array, distinct, ranges
from warpbeam.errors import ModelError
from warpbeam.limits import MAX_MEMBERS, within_limit
from warpbeam.model.member import Member
from warpbeam.model.parsing.messages import each
from warpbeam.structure.bars import rod_values
from warpbeam.structure.given_members import GivenMembers
from warpbeam.structure.haunch import haunch_under
from warpbeam.structure.members import Members
from warpbeam.structure.sites import Sites
from warpbeam.structure.stations import OVERSHOOT, distances
from warpbeam.structure.taper import Taper, prismatic_values
from warpbeam.vectors import norm

_ENDS = np.array([0.0, 1.0])


class _Division(NamedTuple):
    """The n pieces of one member."""

    stations: Array
    """(n + 1,)"""
    points: Array
    """(n + 1, 3)"""
    axes: Array
    """(n, 3, 3)"""
    tapers: Mapping[int, Taper]


def in_pieces(given: GivenMembers, nodes: int, named: Sequence[Sites], tolerance: float) -> Members:
    """The pieces. Those of a member meet at nodes numbered on from `nodes`. Arcs are exact at the places `named`."""
    whole, divisions = _whole(given), _divisions(given, named, tolerance)
    return _divided(whole, divisions, given.arcs, nodes) if divisions else whole


def _whole(given: GivenMembers) -> Members:
    """Each member as one piece."""
    profiles, number = distinct(given.profiles)
    table = np.array([prismatic_values(profile) for profile in profiles])[number]
    if np.count_nonzero(rods := given.kind == "tension_only"):
        table[rods] = rod_values(table[rods], given.length[rods])
    return Members(
        names=tuple(given.index),
        index=given.index,
        owner=np.arange(len(table)),
        stations=given.length[:, None] * _ENDS,
        nodes=given.nodes,
        origin=given.origin,
        length=given.length,
        axes=given.axes,
        materials=tuple(given.materials),
        E=np.array([material.E for material in given.materials]),
        G=np.array([material.G for material in given.materials]),
        profiles=tuple(given.profiles),
        tapers=given.tapers,
        table=table,
        end_stiffness=given.end_stiffness,
        node_arms=given.node_arms,
        end_arms=given.end_arms,
        kind=given.kind,
        curved=np.zeros(len(table), dtype=bool),
    )


def _divided(whole: Members, divisions: Mapping[int, _Division], arcs: Collection[int], nodes: int) -> Members:
    counts = np.ones(len(whole.length), dtype=int)
    counts[list(divisions)] = [len(division.axes) for division in divisions.values()]
    within_limit(counts.sum(), MAX_MEMBERS, "members", "members, with the pieces of arcs and haunches")
    owner, number = ranges(counts)
    first, owners = counts.cumsum() - counts, owner.tolist()

    origin, length, axes, stations = whole.origin[owner], whole.length[owner], whole.axes[owner], whole.stations[owner]
    profiles, table = [whole.profiles[i] for i in owners], whole.table[owner]
    tapers = {int(first[i]): taper for i, taper in whole.tapers.items()}
    for i, division in divisions.items():
        own = slice(first[i], first[i] + counts[i])
        stations[own, 0], stations[own, 1] = division.stations[:-1], division.stations[1:]
        origin[own], axes[own] = division.points[:-1], division.axes
        length[own] = norm(np.diff(division.points, axis=0)) if i in arcs else np.diff(division.stations)
        for k, taper in division.tapers.items():
            piece = int(first[i]) + k
            tapers[piece], profiles[piece], table[piece] = taper, taper.start, prismatic_values(taper.start)

    inner = np.column_stack([number > 0, number < counts[owner] - 1])
    piece_nodes = whole.nodes[owner]
    piece_nodes[inner[:, 0], 0] = piece_nodes[inner[:, 1], 1] = nodes + np.arange(inner[:, 0].sum())
    return Members(
        names=tuple(whole.names[i] for i in owners),
        index=dict(zip(whole.names, first.tolist())),
        owner=owner,
        stations=stations,
        nodes=piece_nodes,
        origin=origin,
        length=length,
        axes=axes,
        materials=tuple(whole.materials[i] for i in owners),
        E=whole.E[owner],
        G=whole.G[owner],
        profiles=tuple(profiles),
        tapers=dict(sorted(tapers.items())),
        table=table,
        end_stiffness=np.where(inner[..., None], np.inf, whole.end_stiffness[owner]),
        node_arms=np.where(inner[..., None], 0.0, whole.node_arms[owner]),
        end_arms=np.where(inner[..., None], 0.0, whole.end_arms[owner]),
        kind=whole.kind[owner],
        curved=np.isin(owner, list(arcs)),
    )


def inner_nodes(members: Members) -> tuple[tuple[str, ...], Array]:
    """The names and places of the nodes between the pieces of a member."""
    after = np.flatnonzero(members.stations[:, 0] > 0)
    names = (f"{members.names[i]} at {x:.6g}" for i, x in zip(after.tolist(), members.stations[after, 0].tolist()))
    return tuple(names), members.origin[after]


def _divisions(given: GivenMembers, named: Sequence[Sites], tolerance: float) -> dict[int, _Division]:
    """Those of the arcs and the haunched members."""
    fewest = len(given.length) + sum(arc.steps(tolerance) for arc in given.arcs.values())
    within_limit(fewest, MAX_MEMBERS, "members", "members, with the pieces of arcs")
    divided = {
        name: (i, m) for i, (name, m) in enumerate(given.entries.items()) if m.through or m.haunch_start or m.haunch_end
    }
    if not divided:
        return {}
    on, stations = np.concatenate([sites.member for sites in named]), np.concatenate([sites.span for sites in named])

    def divide(entry: tuple[int, Member]) -> tuple[int, _Division]:
        i, member = entry
        if member.through:
            return i, _arc(given, i, stations[on == i].ravel(), tolerance)
        return i, _haunched(given, i, member)

    problems: list[str] = []
    divisions = dict(each(divided.items(), "members.{}", divide, problems))
    if problems:
        raise ModelError(*problems)
    return divisions


def _arc(given: GivenMembers, i: int, named: Array, tolerance: float) -> _Division:
    arc = given.arcs[i]
    touches = arc.tangent_points(named / given.length[i], tolerance)
    to_middle = arc.turns(np.ones(1))[0]  # from the start it turns as far as from the middle to the end
    corners, points = arc.polygon(touches, -given.end_arms[i, 0] @ to_middle)
    axes = given.axes[i] @ arc.turns(touches)
    axes[abs(axes) < 1e-15] = 0.0
    return _Division(corners * given.length[i], points, axes, {})


def _haunched(given: GivenMembers, i: int, member: Member) -> _Division:
    length, haunches = given.length[i], (member.haunch_start, member.haunch_end)
    first, last = distances([haunch.length if haunch else 0.0 for haunch in haunches], np.full(2, length))
    if first + last > (1 + OVERSHOOT) * length:
        what = "its haunches are together" if all(haunches) else "its haunch is"
        raise ModelError(f"{what} {first + last:.8g} long, but the member is only {length:.8g}")
    if min(extent for extent, haunch in zip((first, last), haunches) if haunch) < 1e-4 * length:
        raise ModelError(f"a haunch is too short beside the member's length of {length:.8g}; check its unit")
    start, end = (haunch_under(given.profiles[i], h.depth, k == 0) if h else None for k, h in enumerate(haunches))
    between = length - first - last
    parts = [(first, start), (between if between > OVERSHOOT * length else 0.0, None), (last, end)]
    parts = [(extent, taper) for extent, taper in parts if extent]
    stations = np.cumsum([0.0, *(extent for extent, _ in parts)])
    stations[-1] = length
    points = given.origin[i] + stations[:, None] * given.axes[i, 0]
    tapers = {k: taper for k, (_, taper) in enumerate(parts) if taper}
    return _Division(stations, points, np.tile(given.axes[i], (len(parts), 1, 1)), tapers)
