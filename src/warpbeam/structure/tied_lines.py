"""Lines along which ties keep two parallel members from slipping, and the cells that such lines close.

A member has no shear strain, and a point tied to it does not warp. Round a closed cell the slips that a rate of twist
φ′ asks for then add up to 2 A φ′, where A is the area within the tied points and the members' shear centres. So rigid
ties lock the twist, and springs resist it as Bredt's formula would with that area, which is the real one only if the
members are flat plates.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.remarks import Remark, figure, listed, note, warning
from warpbeam.sections import Profile
from warpbeam.sections.outline import omega_at
from warpbeam.solvers.matrices import connected_parts
from warpbeam.structure.structure import Structure
from warpbeam.vectors import apply, cross, norm

_PARALLEL = 1e-3  # radians
_ROW = 3  # ties at so many stations of one fibre act as a line
_RIGID = 1e8  # times G: stands for the slip stiffness of a rigid line
_TYPED = 1e-4  # of the members' areas: a smaller cell comes of typed geometry
_STIFFENS = 0.05  # of the members' own stiffness against twist
_WARPS = 0.01  # likewise; less, since the warping that is left out also enters in a product with larger terms
_ONE_SECTION = "make the members one section with 'parts' or 'walls'"
_ONE_LINE = "or tie them along one line only, midway between these, with rx fixed too"


class TiedLines(NamedTuple):
    """One row for each tie along a stretch, and one for each row of ties at stations."""

    tie: Array
    """The restraint, or the first of the row."""
    members: Array
    """(n, 2): the pieces at sides a and b."""
    points: Array
    """(n, 2, 2): y and z on each."""
    extent: Array
    """(n, 2): from where to where it runs, in the direction of its members."""
    stiffness: Array
    """Against slip, for a unit of length."""
    along: Array
    """False for a row of ties at stations."""
    slip: Array
    """What a unit rate of twist would make it slip by."""


class Cell(NamedTuple):
    """Lines that close one cell, or several side by side."""

    lines: Array
    members: Array
    torsion: float
    """The G It that they add; inf if they lock the twist."""
    of_plates: bool
    """True if it is made of flat plates, tied all along."""


def wall_flexibility(structure: Structure) -> Array:
    """For each restraint: the slip under a unit shear flow that stands for the shear strain of a cell's flat walls.

    Raises ModelError for a cell of other members whose ties would lock its twist.
    """
    flexibility, members = np.zeros(len(structure.restraints.entry)), structure.members
    if (lines := _tied_lines(structure)) is None:
        return flexibility
    for cell in _cells(structure, lines):
        if cell.of_plates:
            plates = lines.members[cell.lines]
            t = np.array([members.profiles[plate].thickest for plate in plates.ravel()]).reshape(-1, 2)
            reach = np.maximum(np.hypot(*lines.points[cell.lines].transpose(2, 0, 1)), t / 2)  # from each centroid
            flexibility[lines.tie[cell.lines]] = (reach / (members.G[plates] * t)).sum(axis=1)
        elif cell.torsion == np.inf and lines.along[cell.lines].all():
            raise ModelError(
                f"{_closing(structure, lines, cell)}, which would lock their twist, as members have no shear strain; "
                f"{_ONE_SECTION}, {_ONE_LINE}"
            )
    return flexibility


def about_tied_lines(structure: Structure) -> Iterator[Remark]:
    """Of cells, and of lines at which the members would warp differently."""
    if (lines := _tied_lines(structure)) is None:
        return
    names, in_cell = structure.members.names, np.zeros(len(lines.tie), dtype=bool)
    remarks: dict[bool, Remark] = {}
    for cell in _cells(structure, lines):
        own, closing = _own_torsion(structure, cell.members).sum(), _closing(structure, lines, cell)
        covered = [names[member] for member in cell.members]
        if cell.of_plates:
            text = f"{closing}, so the shear strain of its walls is included, as a slip along these ties"
            remarks.setdefault(False, note("cell", text, covered))
        elif cell.torsion > _STIFFENS * own:
            in_cell[cell.lines] = True
            stiffens = f"makes them {figure(1 + cell.torsion / own)} times as stiff against twist"
            text = (
                f"{closing}, which {'all but locks their twist' if cell.torsion == np.inf else stiffens}; the real "
                f"cell may be far softer, as members have no shear strain, so {_ONE_SECTION}, {_ONE_LINE}"
            )
            remarks.setdefault(True, warning("cell", text, covered))
    yield from remarks.values()
    for line in np.flatnonzero(_warping_differs(structure, lines) & ~in_cell)[:1]:
        a, b = (names[member] for member in lines.members[line])
        yield warning(
            "tie-warping",
            f"{structure.restraints.label(lines.tie[line])} holds ux where members '{a}' and '{b}' warp differently, "
            f"and a tied point does not move with the warping, so their stiffness against twist is wrong; "
            f"{_ONE_SECTION}, or tie ux where neither warps, such as on the line of their webs",
            [a, b],
        )


def _closing(structure: Structure, lines: TiedLines, cell: Cell) -> str:
    ties = list(dict.fromkeys(map(structure.restraints.label, np.sort(lines.tie[cell.lines]))))
    names = sorted({f"'{structure.members.names[member]}'" for member in cell.members})
    return f"{listed(ties)} close{'s' * (len(ties) == 1)} a cell between members {listed(names)}"


def _tied_lines(structure: Structure) -> TiedLines | None:
    restraints, members = structure.restraints, structure.members
    if not structure.model.ties:
        return None
    ties = np.arange(restraints.supports, len(restraints.entry))
    places = restraints.places
    pairs = places.member[restraints.supports :].reshape(-1, 2)
    axis = members.axes[pairs[:, 0], 0]
    cosines, k = apply(restraints.axes[ties], axis), restraints.stiffness[ties, :3]
    stiffness = (np.where(abs(cosines) > _PARALLEL, k, 0.0) * cosines**2).sum(axis=1)
    parallel = (pairs >= 0).all(axis=1) & (norm(cross(axis, members.axes[pairs[:, 1], 0])) < _PARALLEL)
    if not len(on := np.flatnonzero(parallel & (stiffness > 0))):
        return None
    ties, pairs, axis, stiffness = ties[on], pairs[on], axis[on], stiffness[on]
    side_a = restraints.supports + 2 * on
    axis = axis * np.sign(axis @ np.sqrt([2.0, 3.0, 5.0]))[:, None]  # one sense for all: no typed line is square to it
    ends, along = places.taken(side_a).positions(members, structure.xyz), places.along[side_a]
    x, points = apply(ends, axis), places.offset[np.column_stack([side_a, side_a + 1])]
    centres = members.origin[pairs] + (members.table[pairs, None, 5:7] @ members.axes[pairs, 1:])[:, :, 0]
    arm = ends[:, 0] - centres.mean(axis=(0, 1))
    slip = (cross(centres[:, 1] - centres[:, 0], arm) * axis).sum(axis=1)

    fibre = np.round(points[:, 0] / np.sqrt(members.table[pairs[:, :1], 0]), 3)
    keys = np.column_stack([pairs, fibre, np.where(along, ties, -1)])
    _, first, line, count = np.unique(keys, axis=0, return_index=True, return_inverse=True, return_counts=True)
    extent = np.tile([np.inf, -np.inf], (len(first), 1))
    np.minimum.at(extent[:, 0], line.ravel(), x.min(axis=1))
    np.maximum.at(extent[:, 1], line.ravel(), x.max(axis=1))
    length = extent[:, 1] - extent[:, 0]
    kept = np.flatnonzero((along[first] | (count >= _ROW)) & (length > 0))
    first = first[kept]
    summed = np.bincount(line.ravel(), stiffness)[kept] / np.where(along[first], 1.0, length[kept])
    lines = TiedLines(ties[first], pairs[first], points[first], extent[kept], summed, along[first], slip[first])
    return lines if len(kept) else None


def _cells(structure: Structure, lines: TiedLines) -> Iterator[Cell]:
    """Those of each group of tied members, at each length over which the same lines run."""
    count = len(structure.members.length)
    group = connected_parts(count, lines.members)
    of_line = group[lines.members[:, 0]]
    for number in np.flatnonzero(np.bincount(of_line, minlength=count) >= np.bincount(group, minlength=count).clip(2)):
        own = np.flatnonzero(of_line == number)
        x = np.unique(lines.extent[own])
        middles = ((x[1:] + x[:-1]) / 2)[np.diff(x) > _PARALLEL * np.ptp(x), None]
        for present in np.unique((lines.extent[own, 0] < middles) & (middles < lines.extent[own, 1]), axis=0):
            if present.any() and (cell := _cell(structure, lines, own[present])):
                yield cell


def _cell(structure: Structure, lines: TiedLines, which: Array) -> Cell | None:
    """The members slide along so that the lines store least. What still slips is in a cell."""
    pieces, sides = np.unique(lines.members[which], return_inverse=True)
    sides, rows = sides.reshape(-1, 2), np.arange(len(which))
    sliding = np.zeros((len(which), len(pieces)))
    sliding[rows, sides[:, 0]], sliding[rows, sides[:, 1]] = -1.0, 1.0

    def left(k: Array) -> Array:
        weight = np.sqrt(k)
        fit = np.linalg.lstsq(sliding * weight[:, None], lines.slip[which] * weight, rcond=None)[0]
        return np.asarray(weight * (lines.slip[which] - sliding @ fit))

    least = _TYPED * structure.members.table[pieces, 0].sum()
    in_cell = which[abs(left(np.ones(len(which)))) > least]
    if not len(in_cell):
        return None
    k, members = lines.stiffness[which], np.unique(lines.members[in_cell])
    locked = abs(left(1.0 * np.isinf(k))).max() > least
    torsion = np.inf if locked else float((left(np.minimum(k, _RIGID * structure.members.G.max())) ** 2).sum())
    flat = all(_is_flat(structure.members.profiles[member]) for member in members.tolist())
    own_axes = abs(apply(structure.restraints.axes[lines.tie[in_cell]], structure.members.axes[members[0], 0])[:, 0])
    return Cell(in_cell, members, torsion, flat and bool(lines.along[in_cell].all() and own_axes.min() > 1 - 1e-6))


def _is_flat(profile: Profile) -> bool:
    if profile.walls is None or profile.shape == "circle":
        return False
    extents = np.linalg.svd(profile.walls.vertices, compute_uv=False)
    return bool(extents[1] <= _PARALLEL * extents[0])


def _own_torsion(structure: Structure, pieces: Array) -> Array:
    """G It, with the warping stiffness against one half wave."""
    members = structure.members
    It, Iw = members.table[pieces, 3], members.table[pieces, 4]
    return np.asarray(members.G[pieces] * It + members.E[pieces] * Iw * (np.pi / members.length[pieces]) ** 2)


def _warping_differs(structure: Structure, lines: TiedLines) -> Array:
    """True for each line at which a slip by the difference in the members' warping would take much of a force."""
    members, pieces = structure.members, lines.members.ravel()
    omega, points = np.zeros(len(pieces)), lines.points.reshape(-1, 2)
    profiles = [members.profiles[piece] for piece in pieces.tolist()]
    for profile in set(profiles):
        if profile.walls is not None and profile.constants.Iw:
            on = np.flatnonzero([other is profile for other in profiles])
            omega[on] = omega_at(profile, points[on, 0], points[on, 1])
    a, b = lines.members.T
    difference = omega[::2] - omega[1::2] * (members.axes[a, 0] * members.axes[b, 0]).sum(axis=1)
    wave = np.pi / members.length[lines.members].min(axis=1)
    flexibility = (1 / (members.E * members.table[:, 0]))[lines.members].sum(axis=1) / wave**2 + 1 / lines.stiffness
    return np.asarray(difference**2 / flexibility > _WARPS * _own_torsion(structure, lines.members).sum(axis=1))
