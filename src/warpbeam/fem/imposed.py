"""Loads that are motions: supports that settle, and members that are heated."""

from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.errors import ModelError
from warpbeam.fem.system import System
from warpbeam.structure import Structure

_AXIAL = 1  # the coefficient of ξ in U, which is the mean axial strain
_CLASH = 1e-4  # of the largest settlement: what typed axes may leave unmet


class Imposed(NamedTuple):
    """What a set of loads prescribes."""

    motion: Array
    """An x that moves the rigid supports as far as they settle, and keeps every other rigid restraint."""
    ground: Array
    """How far the far end of each spring moves."""
    expansion: Array
    """(elements, size): the coefficients of the free thermal strain."""


def imposed_by(system: System, weights: Array) -> Imposed | None:
    """`weights` multiply the rows of the loads. None if all of those that act are forces."""
    loads, elements = system.structure.loads, system.elements
    if not (loads.any_imposed and weights[loads.imposed].any()):
        return None
    expansion = np.zeros((elements.count, elements.basis.size))
    heated = np.flatnonzero(loads.strain * weights)
    first, count = elements.mesh.cover(loads.places.member[heated], loads.places.span[heated])
    load, number = ranges(count)
    expansion[:, _AXIAL] = np.bincount(first[load] + number, (loads.strain * weights)[heated[load]], elements.count)

    settled, rows = loads.settlements, system.stations[0].rows
    row = (7 * rows.owner + rows.freedom).searchsorted(7 * settled.restraint + settled.freedom)
    moved = np.bincount(row, settled.value * weights[settled.load], len(system.rows.owner)).astype(float)
    motion = np.zeros(system.size)
    if moved[system.rigid].any():
        motion = system.reduction.motion(moved[system.rigid])
        _refuse_clash(system, motion, moved[system.rigid])
    return Imposed(motion, moved[system.springs], expansion)


def imposed_force(structure: Structure, factors: Array) -> float:
    """The axial force that the settlements and temperatures of these load cases would give if nothing yielded to them.

    Where a structure follows them freely, its forces are rounding errors of this.
    """
    loads, members, settled = structure.loads, structure.members, structure.loads.settlements
    if not loads.any_imposed:
        return 0.0
    weights = factors[loads.case]
    strains = abs(settled.value * weights[settled.load]) / np.where(settled.freedom < 3, members.length.max(), 1.0)
    strain = max(strains.max(initial=0.0), abs(loads.strain * weights).max(initial=0.0))
    return float(strain * np.median(members.E * members.table[:, 0])) if strain else 0.0


def _refuse_clash(system: System, motion: Array, wanted: Array) -> None:
    sizes = abs(system.C) @ system.scale + 1e-300
    unmet = abs(system.C @ motion - wanted) / sizes > _CLASH * abs(wanted / sizes).max()
    if unmet.any():
        restraints, owner = system.structure.restraints, system.rows.owner[system.rigid]
        moved = restraints.label(owner[abs(wanted / sizes).argmax()])
        others = owner[unmet & (wanted == 0) & (owner >= 0)]
        other = restraints.label(others[0]) if len(others) else "another support"
        raise ModelError(
            f"{moved}: a displacement moves it, but {other} rigidly holds the same motion; move both alike, or give "
            "one of them springs"
        )
