"""Ties of ux that share a `spread`: together they hold the mean over a section, and its two slopes.

Each tie stands for its part of the area of the member at its side b. Their forces are then a stress that is linear
across the section, as in beam theory, and the section is left free to warp.
"""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.fem.element.attachment import attached_at
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.restraints.at_stations import YIELDS, Rows, StationRows, directions, sides_of, spread_numbers
from warpbeam.structure import Structure

_IN_LINE = 1e-4  # points whose scatter across a line is below this share of that along it give only one slope
_PARALLEL = 1e-8  # one less the cosine


class SpreadRows(StationRows):
    """One row for the mean and one for each slope, each a weighted sum over all the ties of its spread."""

    def __init__(self, elements: Elements, ties: Array) -> None:
        restraints = elements.structure.restraints
        shapes = _stress_shapes(elements.structure, ties)
        count = len(shapes)
        along = directions(restraints.axes[ties[:1]], np.zeros(1, dtype=int))
        first = np.full(count, ties[0])
        self.rows = Rows(along.repeat(count, axis=0), np.full(count, np.inf), first, 0 * first, np.full(count, YIELDS))

        self._owner = np.tile(ties, count)
        self.attached = attached_at(elements, restraints.places, sides_of(restraints, self._owner)[0])
        on_b = shapes.reshape(-1, 1) * along
        self._row = np.tile(np.arange(count).repeat(len(ties)), 2)
        self._direction = np.concatenate([on_b, -on_b])
        self._fibre = None

    def needs_forces(self, which: Array) -> bool:
        """They act at arms."""
        return True

    def crossing(self, forces: Array) -> None:
        """Forces pass no moment."""


def spread_rows(elements: Elements) -> list[StationRows]:
    """Those of each spread."""
    if not elements.structure.model.ties:
        return []
    spread = spread_numbers(elements.structure)
    return [SpreadRows(elements, np.flatnonzero(spread == number)) for number in range(spread.max(initial=-1) + 1)]


def _stress_shapes(structure: Structure, ties: Array) -> Array:
    """(1 to 3, ties): the force in each tie under a uniform stress, and under one that slopes about each axis."""
    restraints, members = structure.restraints, structure.members
    axes = restraints.axes[ties]
    for tie in ties[axes[:, 0] @ axes[0, 0] < 1 - _PARALLEL][:1]:
        raise ModelError(
            f"{restraints.label(tie)}: its x is not that of {restraints.label(ties[0])}, which has the same spread"
        )
    on_b = restraints.places.taken(sides_of(restraints, ties)[0][: len(ties)])
    area = members.table[on_b.member, 0] / np.bincount(on_b.member)[on_b.member]
    share = area / area.sum()
    points = on_b.positions(members, structure.xyz)[:, 0] @ axes[0, 1:].T
    arms = points - share @ points
    squared_radii, principal = np.linalg.eigh(arms.T * share @ arms)
    least = _IN_LINE**2 * max(squared_radii.max(), area.sum())
    slopes = (arms @ principal)[:, squared_radii > least] / np.sqrt(squared_radii[squared_radii > least])
    return np.asarray(np.vstack([np.ones(len(ties)), slopes.T]) * share)
