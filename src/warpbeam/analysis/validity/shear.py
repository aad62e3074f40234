"""Shear deformation, which the elements leave out, by Engesser's estimate."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from warpbeam.analysis.validity.deflected import curvatures
from warpbeam.analysis.validity.yielding import is_far_past_yield, members_by_severity
from warpbeam.arrays import Array
from warpbeam.fem.stability import Stability
from warpbeam.remarks import Remark, figure, note, warning
from warpbeam.sections import Profile
from warpbeam.vectors import apply

_MATTERS = 0.05
_SOLID = 5 / 6  # of the area: the shear area of a rectangle, and near the most that any section has
_FLAT = 0.02  # with less of its area in one direction than this, a section is a plate bending across its thickness


def about_shear(solution: Stability) -> Iterator[Remark]:
    """If shear would lower the first factor by over 5%.

    Engesser's Ncr / (1 + Ncr / (G Av)) is Ncr times the share that bending has in a column's energy of bending and
    shear. Here each member gives up that share of the bending energy that it has in the mode.
    """
    if not len(solution.factors):
        return
    structure, first = solution.system.structure, float(solution.factors[0])
    lost = _energy_lost(solution)
    fall = min(float(lost.sum()), 0.99)  # the mode stores unit energy
    if fall > _MATTERS:
        names = members_by_severity(structure, lost, lost.max() / 4)
        text = (
            f"shear deformation, which beam theory leaves out, would lower the first factor by about {fall:.0%}, to "
            f"{figure(first * (1 - fall))} (Engesser's estimate); it is greatest in member '{names[0]}'"
        )
        yield (note if is_far_past_yield(solution, first * (1 - fall)) else warning)("shear", text, names, -first)


def _energy_lost(solution: Stability) -> Array:
    """For each piece of a member, in the first mode."""
    elements, mode = solution.system.elements, solution.coefficients[0]
    structure, members = elements.structure, elements.structure.members
    kappa, length = curvatures(elements, mode), elements.half * elements.basis.weights
    moments = apply(elements.bending_stiffness, kappa)
    shears = elements.basis.derivative @ moments / elements.half[..., None]  # Vz, then −Vy
    profiles, number = members.distinct_profiles
    shares = np.array([shear_shares(profile) for profile in profiles])[number[elements.member], None, ::-1]
    stiffness = (elements.G * elements.section.A)[..., None] * shares

    def by_piece(density: Array) -> Array:
        return np.bincount(elements.member, (density * length[..., None]).sum(axis=(1, 2)))

    bending, shear = by_piece(moments * kappa), by_piece(shears**2 / stiffness)
    lost = bending * shear / (bending + shear + 1e-300)
    if members.has_rods:
        lost[members.kind == "tension_only"] = 0.0
    for name in structure.source.folded_plates:  # its strips have a check of their own
        lost[np.char.startswith(members.names, f"{name}.")] = 0.0
    return lost


@lru_cache(maxsize=256)
def shear_shares(profile: Profile) -> tuple[float, float]:
    """The shear areas along y and z, over the area: that of the walls as far as they lie in each direction."""
    if (walls := profile.walls) is None or profile.shape in ("rectangle", "circle"):
        return _SOLID, _SOLID
    along = walls.vertices[walls.segments[:, 1]] - walls.vertices[walls.segments[:, 0]]
    areas = walls.thickness / walls.lengths @ along**2
    y, z = (min(share, _SOLID) if share > _FLAT else _SOLID for share in (areas / profile.constants.A).tolist())
    return y, z
