"""The first mesh, and short elements where boundary layers lie."""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.mesh import Cuts, Mesh
from warpbeam.fem.restraints.along_members import Lines
from warpbeam.fem.restraints.at_stations import sides_of
from warpbeam.fem.restraints.stiff_springs import as_good_as_rigid
from warpbeam.structure import Structure
from warpbeam.vectors import apply

HIGH_ORDER = 8  # refinement raises the order this far, and then only divides elements
_MOST_PIECES = 512  # of a tapered member, for the sake of its shear centre


def first_order(mesh: Mesh, tolerance: float, many: bool = False) -> int:
    """Interior functions to start with: many where few elements must hold all the modes.

    `many` sets of loads each pay for the size of the mesh, but only once between them for refining it.
    """
    if len(mesh) == 1:
        return 12
    if len(mesh) <= (4 if many else 12) or tolerance < 1e-6:
        return HIGH_ORDER
    if len(mesh) > 100 and tolerance > 2e-3:
        return 4
    return 6 if len(mesh) <= 1500 or mesh.structure.loads.places.along.any() else 4


def first_mesh(base: Mesh, order: int, modes: int, tolerance: float, warps: Array, lines: Lines | None) -> Mesh:
    """The model's own stations, with those that the number of modes, tapers and layers will surely need."""
    members = base.structure.members
    cuts = [base.divisions(np.full(len(base), -(-modes // (3 * len(base)))))] if modes > 3 * len(base) else []
    if members.tapers:
        cuts = [_straightened(base.cut(*cuts), tolerance).stations]
    It, Iw = members.table[:, 3:5].T
    warping = np.where(warps, np.sqrt(members.E * Iw / (members.G * It)), np.inf)
    layers = [warping, *_bedding_layers(base.structure), *(_skew_layers(base.structure, lines) if lines else [])]
    if np.count_nonzero(base.structure.loads.value[..., 6]):
        layers.append(warping / 2)  # a bimoment works on the layer alone, so its error counts in full
    return base.cut(*cuts, *layer_cuts(base, base, [layer[base.member] for layer in layers], order, tolerance))


def _straightened(mesh: Mesh, tolerance: float) -> Mesh:
    """Tapered members in pieces along which the shear centre is straight enough."""
    members = mesh.structure.members
    pieces = 1 + np.isin(mesh.member, list(members.tapers))
    while pieces.max() > 1:
        mesh = mesh.cut(mesh.divisions(pieces))
        most = _MOST_PIECES * (mesh.end - mesh.start) / members.length[mesh.member]
        crooked = crookedness(mesh) / tolerance
        pieces = np.where(crooked > 0.4, np.minimum(np.ceil(np.sqrt(4 * crooked)), most), 1).clip(1).astype(int)
    return mesh


def crookedness(mesh: Mesh) -> Array:
    """How far each element's shear centre strays from a straight line, in radii of gyration."""
    s = mesh.structure.members.sections(mesh.member, mesh.distances(np.array([-1.0, 0.0, 1.0])))
    bow = np.array([-0.5, 1.0, -0.5])
    return np.hypot(s.ys @ bow, (s.zs + s.zc) @ bow) / np.sqrt((s.Iy + s.Iz) / s.A)[:, 1]


def layer_cuts(base: Mesh, mesh: Mesh, layers: list[Array], order: int, tolerance: float) -> list[Cuts]:
    """Cuts for layers of these lengths (one for each element), which start from the stations of `base`.

    A polynomial of degree n takes a thinner layer for one about h / n² thick, which stiffens the member falsely.
    """
    squared, length = (order + 2) ** 2, mesh.end - mesh.start
    cuts = []
    for layer in layers:
        if (length < 0.1 * squared * layer).all():
            continue
        span = mesh.structure.members.length[mesh.member]
        coarse = 8 * np.exp(-2 * squared * layer / length) * length > tolerance * squared * span
        segment = base.containing(mesh.member, (mesh.start + mesh.end) / 2)
        wanted = np.maximum(squared * np.minimum(layer, length) / 4, tolerance * span)
        depth = length / 2 ** np.maximum(np.round(np.log2(length / wanted)), 1)  # so that tied members' cuts coincide
        for x, gap in (
            (mesh.start + depth, mesh.start - base.start[segment]),
            (mesh.end - depth, base.end[segment] - mesh.end),
        ):
            chosen = coarse & (gap <= 4 * layer)
            cuts.append((mesh.member[chosen], x[chosen]))
    return cuts


def _bedding_layers(structure: Structure) -> list[Array]:
    """For each member, the lengths over which springs along it pass their load; inf without them."""
    restraints, members = structure.restraints, structure.members
    side = restraints.places.along.nonzero()[0]
    if not len(side):
        return []
    member, owner = restraints.places.member[side], restraints.owner[side]
    k = np.where(np.isinf(restraints.stiffness) | as_good_as_rigid(structure), 0.0, restraints.stiffness)[owner]
    shares = (restraints.axes[owner] @ members.axes[member].swapaxes(1, 2)) ** 2
    ux, uy, uz, rx, ry, rz = (k[:, :6].reshape(-1, 2, 3) @ shares).reshape(-1, 6).T
    A, Iy, Iz, It, Iw = (members.table[member, :5] * members.E[member, None]).T
    It = It * members.G[member] / members.E[member]
    y, z = restraints.places.offset[side].T
    dy, dz = y - members.table[member, 5], z - members.table[member, 6]
    rx, rz = rx + uy * dz**2 + uz * dy**2, rz + k[:, 7]
    Iw_or_none = np.where(Iw > 0, Iw, np.inf)
    rates = [
        np.sqrt(ux * (1 / A + y**2 / Iz + z**2 / Iy) + ry / Iy + rz / Iz),
        (uy / Iz + uz / Iy) ** 0.25,
        np.minimum(np.sqrt(rx / It), np.where(Iw > 0, (rx / Iw_or_none) ** 0.25, np.inf)),
        np.sqrt((k[:, 6] + ry * dy**2 + rz * dz**2) / Iw_or_none),
    ]
    fastest = np.full((len(members.length), len(rates)), 1e-200)
    np.maximum.at(fastest, member, np.transpose(rates))
    return list(1 / fastest.T)


def _skew_layers(structure: Structure, lines: Lines) -> list[Array]:
    """The same for rigid restraints askew to the member, which couple its bending to its stretching or its twist."""
    rows, members = lines.rows, structure.members
    skew = np.flatnonzero(np.isinf(rows.stiffness) & ~lines.smooth & ~lines.shortfall & (rows.freedom < 6))
    if not len(skew):
        return []
    side, paired = sides_of(structure.restraints, rows.owner[skew])
    row, member = np.append(skew, skew[paired]), structure.restraints.places.member[side]
    x, y, z = apply(members.axes[member], rows.direction[row, :3] + rows.direction[row, 3:6]).T
    A, Iy, Iz, It, Iw = members.table[member, :5].T
    dy, dz = (structure.restraints.places.offset[side] - members.table[member, 5:7]).T
    Iw_or_none, bending = np.where(Iw > 0, Iw, np.inf), y**2 / Iz + z**2 / Iy
    torsion = It * members.G[member] / members.E[member] + x**2 / (y**2 / Iy + z**2 / Iz)
    shifting = rows.freedom[row] < 3
    squares = [
        np.where(shifting, x**2 / A / bending, Iw_or_none / torsion),
        np.where(shifting, x**2 / A / (bending + (dy * z - dz * y) ** 2 / Iw_or_none), np.inf),
    ]
    thinnest = np.full((len(members.length), len(squares)), np.inf)
    np.minimum.at(thinnest, member, np.sqrt(squares).T)
    return list(thinnest.T)
