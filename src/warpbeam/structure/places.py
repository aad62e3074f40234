"""Locations as numbers, on the pieces that are analysed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.model.axes import axes_along
from warpbeam.model.location import OwnAxes
from warpbeam.structure.given_members import named_point
from warpbeam.structure.members import Members
from warpbeam.structure.sites import Point, Sites
from warpbeam.structure.stations import SAME_STATION
from warpbeam.structure.taper import summed
from warpbeam.vectors import norm

__all__ = ["SAME_STATION", "Places", "axes_at", "on_pieces"]

_GLOBAL = np.eye(3)[None]


@dataclass(frozen=True, eq=False)
class Places:
    """Nodes, stations and stretches, one a row."""

    node: Array
    """-1 on a member."""
    member: Array
    """The piece, or -1 at a node."""
    span: Array
    """(n, 2): the distances of the two ends from the piece's start; equal at a station."""
    along: Array
    """True for a stretch."""
    offset: Array
    """(n, 2): y and z from the centroid. On a tapered member use `arms`."""
    points: tuple[Point, ...]
    """The `point` as the model gives it."""

    @classmethod
    def joined(cls, *parts: "Places") -> "Places":
        """The rows of each in turn."""
        columns = zip(*((p.node, p.member, p.span, p.along, p.offset) for p in parts))
        node, member, span, along, offset = map(np.concatenate, columns)
        return cls(node, member, span, along, offset, sum((part.points for part in parts), ()))

    def taken(self, rows: Array) -> "Places":
        """These rows."""
        points = tuple(self.points[row] for row in rows.tolist())
        return Places(self.node[rows], self.member[rows], self.span[rows], self.along[rows], self.offset[rows], points)

    def arms(self, members: Members, which: Array, x: Array) -> Array:
        """(n, k, 3): local vectors from the pieces' lines to the points `which` (n,), at `x` (n, k)."""
        arms = np.zeros((*x.shape, 3))
        arms[..., 1:] = self.offset[which, None]
        if not members.tapers:
            return arms
        table, (names, name_number) = members.taper_table, self._names
        taper = table.number[self.member[which]]
        on = np.flatnonzero(taper >= 0)
        if not len(on):
            return arms
        name = name_number[which[on]]
        pairs, pair = np.unique(taper[on] * len(names) + name, return_inverse=True)
        series = np.array([table.tapers[k // len(names)].from_line(names[k % len(names)]) for k in pairs.tolist()])
        arms[on[name > 0]] = 0.0
        arms[on, :, 1:] += summed(series[pair], x[on] / members.length[self.member[which[on]], None])
        return arms

    def positions(self, members: Members, xyz: Array) -> Array:
        """(n, 2, 3): where each point lies at the two ends of its stretch."""
        local = self.arms(members, np.arange(len(self.node)), self.span)
        local[..., 0] = self.span
        on_member = members.origin[self.member, None] + local @ members.axes[self.member]
        return np.where((self.node >= 0)[:, None, None], xyz[self.node, None], on_member)

    @cached_property
    def _names(self) -> tuple[list[str | None], Array]:
        """The names of points, after None for all that have no name, and the position of each row's among them."""
        typed = [point if isinstance(point, str) else None for point in self.points]
        numbers = {name: i for i, name in enumerate(dict.fromkeys([None, *typed]))}
        return list(numbers), np.array([numbers[name] for name in typed], dtype=int)


def on_pieces(sites: Sites, members: Members) -> tuple[Places, Array, Array]:
    """The places, each stretch running forwards and divided among its pieces; the site of each; and its `share`."""
    span = np.sort(sites.span, axis=1)
    along = span[:, 0] != span[:, 1]
    if members.undivided and not members.has_arcs:
        site, node, piece = np.arange(len(span)), sites.node, sites.member.copy()
        share = np.where(along[:, None], span != sites.span[:, :1], sites.share)
    else:
        site, piece = _pieces(members, np.maximum(sites.member, 0), span, along)
        stations = span[site].clip(members.stations[piece, :1], members.stations[piece, 1:])
        extent = np.where(along, sites.span[:, 1] - sites.span[:, 0], 1.0)[site, None]
        share = np.where(along[site, None], (stations - sites.span[site, :1]) / extent, sites.share[site])
        node, span, along = sites.node[site], members.distance(piece[:, None], span[site]), along[site]
        piece[node >= 0], span[node >= 0] = -1, 0.0
    points = tuple(sites.points[entry] for entry in sites.entry[site].tolist())
    return Places(node, piece, span, along, _offsets(points, piece, members), points), site, share


def _pieces(members: Members, owner: Array, span: Array, along: Array) -> tuple[Array, Array]:
    """A row for each piece that a station or a stretch is on: the number of that place, and the piece."""
    slack = SAME_STATION * members.given_length[owner]
    first, last = members.piece_at(owner, span[:, 0] + slack), members.piece_at(owner, (span[:, 1] - slack).clip(0))
    first = np.where(along, first, members.piece_of_station(owner, span[:, 0]))
    site, number = ranges(np.where(along, last - first + 1, 1))
    return site, first[site] + number


def axes_at(choices: Sequence[str | OwnAxes], entry: Array, piece: Array, members: Members, upright: Array) -> Array:
    """(n, 3, 3): the axes of rows, from each entry's "global", "local" or own. Local axes at a node are global."""
    if all(choice == "global" for choice in choices):
        return _GLOBAL.repeat(len(entry), axis=0)
    table = _GLOBAL.repeat(len(choices), axis=0)
    if own := {i: choice for i, choice in enumerate(choices) if isinstance(choice, OwnAxes)}:
        x = np.array([axes.x for axes in own.values()])
        z = np.array([axes.z or (0.0, 0.0, 0.0) for axes in own.values()])
        table[list(own)] = axes_along(x / norm(x)[:, None], z, upright)
    local = np.array([choice == "local" for choice in choices], dtype=bool)[entry] & (piece >= 0)
    return np.where(local[:, None, None], members.axes[piece], table[entry])


def _offsets(points: Sequence[Point], piece: Array, members: Members) -> Array:
    keys = [(point, members.profiles[i]) for point, i in zip(points, piece.tolist())]
    offsets = {
        (point, profile): named_point(point, profile)[1] if isinstance(point, str) else point or (0.0, 0.0)
        for point, profile in set(keys)
    }
    return np.array([offsets[key] for key in keys], dtype=float).reshape(-1, 2)
