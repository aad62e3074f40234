"""Restraints at single places, as rows: each is one motion that is held, rigidly or by a spring."""

from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.attachment import (
    Actions,
    Attachments,
    at_arm,
    attached_at,
    leans,
    on_flange_twists,
    on_leaning_fibre,
    turned,
)
from warpbeam.fem.element.elements import Elements
from warpbeam.solvers.matrices import Entries
from warpbeam.structure import Structure
from warpbeam.structure.restraints import Restraints

YIELDS = 3e-4  # where restraints are redundant, one with this weight leaves the force to the others


class Rows(NamedTuple):
    """What every row has. Its force is what it exerts on side b along `direction`."""

    direction: Array
    """(r, 7): global translation, global rotation, and rate of twist."""
    stiffness: Array
    owner: Array
    """The support or tie; see `at_joints` for negative numbers."""
    freedom: Array
    weight: Array


class StationRows:
    """Rows whose attached points are first side b of each, and then side a of those listed in `paired`."""

    def __init__(
        self,
        rows: Rows,
        attached: Attachments,
        paired: Array,
        on_fibre: Array | None = None,
        sense: Array | None = None,
    ) -> None:
        """A row holds b's motion less a's, or less a's times its `sense`."""
        self.rows, self.attached, self._paired = rows, attached, paired
        self._row, self._direction = np.arange(len(rows.owner)), rows.direction
        if len(paired):
            on_a = rows.direction[paired] * (-1 if sense is None else -sense[:, None])
            self._row, self._direction = np.append(self._row, paired), np.concatenate([rows.direction, on_a])
        self._owner = rows.owner  # of the points on side b
        self._fibre = None if on_fibre is None else attached.fibre * on_fibre[:, None]

    def needs_forces(self, which: Array) -> bool:
        """Whether the forces of any of the rows `which` (a mask) enter the geometric stiffness."""
        return bool(len(self._paired) or np.count_nonzero(self.attached.arm[which]))

    def entries(self) -> Entries:
        """The rows in the unknowns."""
        return self._row[:, None], self.attached.unknowns, at_arm(self._direction, self.attached.arm, self._fibre)

    def flange_entries(self, elements: Elements) -> Entries:
        """The same in the unknowns of bending webs."""
        on_fibre = np.zeros(len(self._row), bool) if self._fibre is None else abs(self._fibre).sum(axis=1) > 0
        doublets = isinstance(self, DoubletRows)
        return self._row[:, None], *on_flange_twists(elements, self.attached, self._direction, on_fibre, doublets)

    def levers(self) -> tuple[Array, Array, Array]:
        """For each attached point: its row, and the force and the arm with which that acts on an element."""
        return self._row, self._direction[:, :3], self.attached.arm

    def act(self, forces: Array, actions: Actions) -> None:
        """Adds the rows' forces at their arms."""
        row, force, arm = self.levers()
        actions.add_forces(self.attached.element, self.attached.end, forces[row, None] * force, arm)

    def on_side_b(self, forces: Array) -> tuple[Array, Array]:
        """For each point of side b, which come first among the attached: its restraint, and the action (7,)."""
        count = len(self._owner)
        return self._owner, forces[self._row[:count], None] * self._direction[:count]

    def crossing(self, forces: Array) -> tuple[Array, Array, Array] | None:
        """The rotations (n, 3) of sides a and b, as unknowns, and the moments on b that pass between them, if any."""
        if not len(self._paired):
            return None
        rotations, paired = self.attached.unknowns[:, 3:6], self._paired
        moments = forces[paired, None] * self.rows.direction[paired, 3:6]
        on = moments.any(axis=1)
        return (rotations[len(forces) :][on], rotations[paired[on]], moments[on]) if on.any() else None

    def turning(self, forces: Array) -> tuple[Array, Array] | None:
        """Rotations (n, 3), as unknowns, and the geometric stiffness (n, 3, 3) on them that `act` does not give."""
        return None


class JointRows(StationRows):
    """Member ends and their nodes, each with a rigid arm to the joint between them."""

    def levers(self) -> tuple[Array, Array, Array]:
        """An arm from a node belongs to no element, so the terms of all are in `turning`."""
        return self._row, self._direction[:, :3], 0 * self.attached.arm

    def turning(self, forces: Array) -> tuple[Array, Array] | None:
        """A force F at an arm r gives tr P − sym P, with P = F ⊗ r."""
        on = np.flatnonzero(self.attached.arm.any(axis=1) & self._direction[:, :3].any(axis=1))
        P = (forces[self._row[on], None] * self._direction[on, :3])[:, :, None] * self.attached.arm[on, None]
        stiffness = P.trace(axis1=1, axis2=2)[:, None, None] * np.eye(3) - (P + P.swapaxes(1, 2)) / 2
        return (self.attached.unknowns[on, 3:6], stiffness) if len(on) else None


class DoubletRows(StationRows):
    """The slope of a held line at a station. Its moment is a pair of forces along `normal`, a short way apart."""

    def __init__(self, rows: Rows, attached: Attachments, paired: Array, normal: Array, tangent: Array) -> None:
        super().__init__(rows, attached, paired, np.ones(len(attached.end), dtype=bool))
        self._normal, self._tangent = normal[self._row], tangent[self._row]
        self._normal[len(normal) :] *= -1

    def levers(self) -> tuple[Array, Array, Array]:
        """The pair's arm lies along the line."""
        return self._row, self._normal, self._tangent

    def act(self, forces: Array, actions: Actions) -> None:
        """The derivative along the line of the term of one force."""
        attached, force = self.attached, forces[self._row, None] * self._normal
        actions.add_forces(attached.element, attached.end, force, self._tangent, at_points=False)
        sense = np.sign((actions.axes[attached.element, 0] * self._tangent).sum(1))
        np.add.at(actions.end_wagner, (attached.element, attached.end), sense * (force * attached.fibre).sum(1))

    def crossing(self, forces: Array) -> None:
        """Forces pass no moment."""


def directions(axes: Array, freedom: Array) -> Array:
    """(n, 7): the seven freedoms of the axes (n, 3, 3) as global directions."""
    table = np.zeros((len(axes), 7, 7))
    table[:, :3, :3] = table[:, 3:6, 3:6] = axes
    table[:, 6, 6] = 1.0
    return table[np.arange(len(axes)), freedom]


def sides_of(restraints: Restraints, owner: Array) -> tuple[Array, Array]:
    """Side b of each restraint followed by side a of the ties among them, and which are the ties."""
    paired = (owner >= restraints.supports).nonzero()[0]
    if not len(paired):
        return owner, paired
    b = np.maximum(owner, 2 * owner - restraints.supports + 1)
    return np.concatenate([b, b[paired] - 1]), paired


def has_point(restraints: Restraints) -> Array:
    """True for each side that names a point of the section."""
    return np.array([point is not None for point in restraints.places.points], dtype=bool)


def spread_numbers(structure: Structure) -> Array:
    """For each restraint: the number of its `spread`, or −1."""
    restraints, names = structure.restraints, [tie.spread for tie in structure.model.ties]
    numbers = {name: number for number, name in enumerate(sorted(set(filter(None, names))))}
    of_entry = np.array([numbers.get(name or "", -1) for name in names], dtype=int)
    return np.append(np.full(restraints.supports, -1), of_entry[restraints.entry[restraints.supports :]])


def restraint_rows(elements: Elements) -> StationRows:
    """Supports and ties at nodes and stations, but for the warping of supported nodes and ties that are spread."""
    restraints = elements.structure.restraints
    places, count = restraints.places, restraints.supports
    acts = restraints.stiffness[:, :7] > 0
    acts[restraints.owner[places.along]] = False
    if elements.structure.model.ties:
        acts[spread_numbers(elements.structure) >= 0] = False
    acts[:count, 6] &= places.node[:count] < 0
    owner, freedom = acts.nonzero()
    side, paired = sides_of(restraints, owner)
    attached = attached_at(elements, places, side)
    direction = directions(restraints.axes[owner], freedom)
    direction[:, 6] *= attached.warps[: len(owner)]
    direction[paired, 6] *= attached.warps[len(owner) :]
    rows = Rows(direction, restraints.stiffness[owner, freedom], owner, freedom, np.where(owner < count, 1.0, YIELDS))
    on_fibre = has_point(restraints)[side] & attached.warps
    return StationRows(along_edges(elements, rows, attached, on_fibre), attached, paired, on_fibre)


def along_edges(elements: Elements, rows: Rows, attached: Attachments, on_fibre: Array) -> Rows:
    """The rows, with those of supports on a tapered member's fibres following the lean of these.

    Ties keep one direction for both sides, or they would resist a rigid rotation.
    """
    if not elements.tapered:
        return rows
    restraints, direction = elements.structure.restraints, rows.direction.copy()
    on = np.flatnonzero(on_fibre[: len(direction)] & (rows.owner < restraints.supports))
    axes, x = elements.axes[attached.element[on]], elements.x[attached.element[on], -attached.end[on], None]
    lean = leans(elements.structure.members, restraints.places, rows.owner[on], x)
    direction[on] = turned(axes.swapaxes(1, 2), on_leaning_fibre(turned(axes, direction[on, None]), lean))[:, 0]
    return rows._replace(direction=direction)
