"""Supports and ties along members, as rows.

In each element, the motion that is held is a polynomial. A spring has one row for each of its Legendre moments. A rigid
restraint has rows for its values and slopes at the stations and for as many moments as then make it vanish, so that its
forces come out as what they are: a smooth density, and concentrated forces and moments at the stations.
"""

from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.fem.element.attachment import Actions, Attachments, at_arm, attached_on, leans, on_leaning_fibre, turned
from warpbeam.fem.element.basis import FLANGE_TWISTS
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.restraints.at_stations import (
    YIELDS,
    DoubletRows,
    Rows,
    StationRows,
    along_edges,
    directions,
    has_point,
    sides_of,
)
from warpbeam.fem.restraints.stiff_springs import as_good_as_rigid
from warpbeam.solvers.matrices import Entries
from warpbeam.structure import Structure
from warpbeam.structure.tied_lines import wall_flexibility
from warpbeam.vectors import apply, cross, norm

SHEAR_PANEL = 7
_SQUARE = 1e-5  # a direction this near to the member's axis, or to its section, is taken to lie there


class Lines(NamedTuple):
    """The motions held along stretches, one a row."""

    rows: Rows
    smooth: Array
    """True if the motion's slope is continuous too."""
    shortfall: Array
    """By how much its degree is below that of v."""


def held_lines(structure: Structure, warps: Array) -> Lines | None:
    """None if nothing acts along a member."""
    restraints = structure.restraints
    places = restraints.places
    if not np.count_nonzero(places.along):
        return None
    chosen = np.unique(restraints.owner[places.along])
    side, paired = sides_of(restraints, chosen)
    stiffness = np.where(as_good_as_rigid(structure), np.inf, restraints.stiffness)[chosen]
    in_cell = np.flatnonzero(flexibility := wall_flexibility(structure)[chosen])
    stiffness[in_cell, 0] = 1 / (1 / stiffness[in_cell, 0] + flexibility[in_cell])
    member = places.member[side]
    stiffness[~warps[member[: len(chosen)]], 6] = stiffness[paired[~warps[member[len(chosen) :]]], 6] = 0.0
    axes = structure.members.axes[member[: len(chosen)]]
    stiffness[_implied(structure, chosen, side, paired, stiffness, warps)] = 0.0
    direction = directions(restraints.axes[chosen].repeat(8, axis=0), np.tile([*range(7), 0], len(chosen)))
    direction = direction.reshape(-1, 8, 7)
    direction[:, SHEAR_PANEL] = directions(axes, np.full(len(chosen), 5))
    for part in (slice(0, 3), slice(3, 6)):
        direction[:, part, part] = _regrouped(direction[:, part, part], np.isinf(stiffness[:, part]), axes[:, 0])
    which, freedom = (stiffness > 0).nonzero()
    if not len(which):
        return None
    direction, owner = direction[which, freedom], chosen[which]
    vector = direction[:, :3] + direction[:, 3:6]
    across = abs((vector * axes[which, 0]).sum(1)) < _SQUARE
    along = norm(cross(vector, axes[which, 0])) < _SQUARE
    smooth = np.where(freedom < 3, across, along & (freedom < 6))
    weight = np.where(owner < restraints.supports, 1.0, YIELDS) * np.where(smooth | (freedom < 3), 1.0, YIELDS)
    return Lines(Rows(direction, stiffness[which, freedom], owner, freedom, weight), smooth, (across | along) & ~smooth)


def _implied(structure: Structure, chosen: Array, side: Array, paired: Array, stiffness: Array, warps: Array) -> Array:
    """(restraints, 8): the slopes of what the same tie holds rigidly all along, as with `fix = "fixed"`, where holding
    them too would lock the twist. That is so if a side's rotations are those of its section, as they are with Iw = 0.

    Between two fibres they only repeat the tie. They are then kept, for the check of redundant restraints to see.
    """
    restraints, members = structure.restraints, structure.members
    member, rigid, count = restraints.places.member[side], np.isinf(stiffness), len(chosen)
    axis = apply(restraints.axes[chosen], members.axes[member[:count], 0])
    moved = abs(cross(np.eye(3), axis[:, None]))  # how a line moves that turns about each of the restraint's axes
    slopes = (abs(axis) < _SQUARE) & ((moved < _SQUARE) | rigid[:, None, :3]).all(axis=2)
    on_fibre = has_point(restraints)[side] & warps[member] & (members.taper_table.number[member] < 0)
    locks = np.zeros(count, dtype=bool)
    locks[paired] = ~(on_fibre[paired] & on_fibre[count:])
    implied = np.zeros(stiffness.shape, dtype=bool)
    implied[:, 3:6] = slopes & locks[:, None]
    implied[:, 6] = (chosen >= restraints.supports) & ((abs(axis) < _SQUARE) | rigid[:, 3:6]).all(axis=1)
    return implied


def _regrouped(vectors: Array, rigid: Array, axis: Array) -> Array:
    """The rigid ones of three directions, mixed so that only one has a part along the member."""
    parts = np.where(rigid, apply(vectors, axis), 0.0)
    size = norm(parts)[:, None]
    lead = np.eye(3)[abs(parts).argmax(axis=1)]
    mirror = (parts / np.maximum(size, _SQUARE) + np.sign(parts) * lead) * (size >= _SQUARE)
    mirror /= np.maximum(norm(mirror), 1.0)[:, None]
    return vectors - 2 * mirror[:, :, None] * (mirror[:, None] @ vectors)


class StretchRows:
    """The Legendre moments. A piece is one line in one element; a contact is one side of a piece, b sides first."""

    def __init__(self, elements: Elements, lines: Lines) -> None:
        restraints, basis = elements.structure.restraints, elements.basis
        places = restraints.places
        self._elements, self._lines = elements, lines
        b = sides_of(restraints, lines.rows.owner)[0][: len(lines.smooth)]
        self.line, self._number = ranges(elements.mesh.cover(places.member[b], places.span[b])[1])
        self.pieces = Rows._make(column[self.line] for column in lines.rows)
        self.side, self.paired = sides_of(restraints, self.pieces.owner)
        self.piece = np.concatenate([np.arange(len(self.line)), self.paired])
        first, count = elements.mesh.cover(places.member[self.side], places.span[self.side])
        self.backwards = places.span[self.side, 0] > places.span[self.side, 1]
        number = self._number[self.piece]
        self.element = first + np.where(self.backwards, count - 1 - number, number)
        self._last = (number == count - 1)[: len(self.line)]

        self._on_fibre = has_point(restraints)[self.side] & elements.warps[self.element]
        self._on_fibre |= self.pieces.freedom[self.piece] == SHEAR_PANEL
        self.arm = places.arms(elements.structure.members, self.side, elements.x[self.element])
        direction = (restraints.sign[self.side, None] * self.pieces.direction[self.piece])[:, None]
        self.local = turned(elements.axes[self.element], direction).repeat(len(basis.xi), axis=1)
        """(contacts, points, 7): the direction that is held, in local axes."""
        if elements.tapered:
            on = np.flatnonzero(self._on_fibre & (self.side < restraints.supports))
            lean = leans(elements.structure.members, places, self.side[on], elements.x[self.element[on]])
            self.local[on] = on_leaning_fibre(self.local[on], lean)
        self.fields = self._fields(self.local)
        """(contacts, points, rows): what each row of the basis's table adds to the motion that is held."""

        rigid = np.isinf(self.pieces.stiffness)
        ends = np.where(lines.smooth, 4, 2 + lines.shortfall)[self.line]
        self._used = np.arange(basis.order + 4) < (basis.order + 4 - rigid * ends)[:, None]
        self.row_piece, self.degree = self._used.nonzero()
        rows = Rows._make(column[self.row_piece] for column in self.pieces)
        self.lengths = elements.half[self.element[self.row_piece], 0]
        self.rows = rows._replace(stiffness=rows.stiffness * self.lengths)

    def entries(self) -> Entries:
        """The rows in the unknowns, of which the elements' interior coefficients are the last."""
        elements, basis = self._elements, self._elements.basis
        values = np.einsum("cqf,qfn->cqn", self.fields, basis.table, optimize=True)
        moments = (basis.polynomials * basis.weights) @ self._in_step(values)
        moments[abs(moments) < 1e-13 * abs(values).max(axis=1)[:, None]] = 0.0
        unknowns, from_unknowns = elements.at_ends()
        moments[..., : basis.ends] = moments[..., : basis.ends] @ from_unknowns[self.element]
        inside = basis.size - basis.ends
        interior = elements.size + inside * self.element[:, None] + np.arange(inside)
        columns = np.concatenate([unknowns[self.element], interior], axis=1)
        contact, degree = self._used[self.piece].nonzero()
        row = (self._used.cumsum() - 1).reshape(self._used.shape)[self.piece[contact], degree]
        return row[:, None], columns[contact], moments[contact, degree]

    def densities(self, forces: Array) -> Array:
        """(contacts, points): the force for a unit of length along each piece's direction, on side b."""
        moments = np.zeros(self._used.shape)
        moments[self._used] = forces
        values = (moments @ self._elements.basis.polynomials)[self.piece]
        return self._in_step(values) / self._elements.half[self.element]

    def act(self, forces: Array, actions: Actions) -> Array:
        """Adds the densities at their arms, and returns their work on each element's coefficients."""
        elements, basis = self._elements, self._elements.basis
        density, local, fields = self.densities(forces), self.local, self.fields
        if (panel := np.flatnonzero(self.pieces.freedom == SHEAR_PANEL)).size:  # it acts by lateral forces, not moments
            element, axes = self.element[panel], elements.axes[self.element[panel]]
            for end, sign in ((0, -1.0), (1, 1.0)):
                force, arm = sign * density[panel, -end, None] * axes[:, 1], (self.arm[panel, -end, None] @ axes)[:, 0]
                actions.add_forces(element, np.full(len(panel), end), force, arm)
            density[panel] = -density[panel] @ basis.derivative.T / elements.half[element]
            local = local.copy()
            local[panel] = np.eye(7)[1]
            fields = self._fields(local)
        actions.add_spread(self.element, density[..., None] * local, self.arm)
        weighted = density[..., None] * fields * (elements.half[self.element] * basis.weights)[..., None]
        work = np.zeros((elements.count, basis.size))
        np.add.at(work, self.element, weighted.reshape(len(weighted), -1) @ basis.table.reshape(-1, basis.size))
        return work

    def crossing(self, forces: Array) -> tuple[Array, Array, Array, Array, Array]:
        """Where ties pass moments: the elements a and b, their global rotations (n, points, 3, size) at a's points,
        and the moments on b there, weighted for integration.
        """
        elements, basis = self._elements, self._elements.basis
        turning = np.flatnonzero((self.pieces.freedom[self.paired] // 3) == 1)
        a, b = len(self.line) + turning, self.paired[turning]

        def rotations(contact: Array) -> Array:
            element = self.element[contact]
            local = elements.kinematics[element, :, 3:6, 3:6] @ basis.table[:, 3:6]
            return self._in_step(elements.axes[element, None].swapaxes(2, 3) @ local, contact)

        weighted = self.densities(forces)[a] * elements.half[self.element[a]] * basis.weights
        moments = weighted[..., None] * self.pieces.direction[b, None, 3:6]
        return self.element[a], self.element[b], rotations(a), rotations(b), moments

    def at_stations(self) -> list[StationRows]:
        """The values and slopes of the rigid lines."""
        rigid = np.flatnonzero(np.isinf(self.pieces.stiffness))
        if not len(rigid):
            return []
        last, smooth = rigid[self._last[rigid]], rigid[self._lines.smooth[self.line[rigid]]]
        rows, attached, paired, contact = self._ends(np.append(rigid, last), np.repeat([0, 1], [len(rigid), len(last)]))
        on_fibre = self._on_fibre[contact]
        values = StationRows(along_edges(self._elements, rows, attached, on_fibre), attached, paired, on_fibre)
        if not len(smooth):
            return [values]
        rows, attached, paired, contact = self._ends(np.tile(smooth, 2), np.repeat([0, 1], len(smooth)))
        normal, count = rows.direction[:, :3], len(rows.owner)
        tangent = self._tangents(contact[:count], attached.end[:count])
        slope = np.column_stack([0 * normal, cross(tangent, normal), rows.freedom >= 3])
        rows = rows._replace(direction=slope, weight=np.full(count, YIELDS**2))
        return [values, DoubletRows(rows, attached, paired, normal, tangent)]

    def _ends(self, piece: Array, end: Array) -> tuple[Rows, Attachments, Array, Array]:
        rows = Rows._make(column[piece] for column in self.pieces)
        paired = np.flatnonzero(rows.owner >= self._elements.structure.restraints.supports)
        contact = np.concatenate([piece, len(self.line) + self.paired.searchsorted(piece[paired])])
        end = np.concatenate([end, end[paired]]) ^ self.backwards[contact]
        places = self._elements.structure.restraints.places
        attached = attached_on(self._elements, places, self.side[contact], self.element[contact], end)
        return rows._replace(weight=np.minimum(rows.weight, YIELDS)), attached, paired, contact

    def _tangents(self, contact: Array, end: Array) -> Array:
        """The global direction of the held line, which leans if it follows a tapered member's edge."""
        elements, structure, element = self._elements, self._elements.structure, self.element[contact]
        lean = leans(
            structure.members, structure.restraints.places, self.side[contact], elements.x[element, -end, None]
        )
        return ((lean + np.eye(3)[0]) @ elements.axes[element])[:, 0]

    def _in_step(self, values: Array, contact: Array | slice = slice(None)) -> Array:
        """Values (contacts, points, ...) with the points of a member that runs backwards reversed."""
        backwards = self.backwards[contact].reshape(-1, *[1] * (values.ndim - 1))
        return np.where(backwards, values[:, ::-1], values)

    def _fields(self, local: Array) -> Array:
        elements = self._elements
        fibre = self.arm - elements.centre[self.element]
        motion = at_arm(local, self.arm, fibre * self._on_fibre[:, None, None])
        fields = np.zeros((*motion.shape[:2], elements.basis.table.shape[1]))
        fields[..., :7] = (motion[..., None, :] @ elements.kinematics[self.element])[..., 0, :]
        poisson = elements.structure.restraints.poisson[self.side] * (self.pieces.freedom[self.piece] == 3)
        half = elements.half[self.element]
        fields[..., 8], fields[..., 9] = -poisson[:, None] / half, poisson[:, None] * fibre[..., 2] / half**2
        if elements.webs:
            work = elements.webs.work(self.element, local, self.arm, self._on_fibre)
            work[..., 1, :] /= half[..., None]
            fields[..., FLANGE_TWISTS] = work.reshape(*work.shape[:2], 4)
        return fields
