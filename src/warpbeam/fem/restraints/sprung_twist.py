"""Springs against the twist of a member with Iw = 0.

Such a member twists in waves of any shortness once G It + W vanishes, and no spring holds those, though a rigid
restraint does. A real tee or angle has a little warping stiffness through its thickness, about E It ip² / 4, and with
that a spring k raises the limit by 2 √(k E Iw).
"""

from collections.abc import Iterator

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.basis import PHI
from warpbeam.fem.system import System
from warpbeam.remarks import Remark, warning

_NEAR_LIMIT = 0.1  # of G It: what is left of the stiffness against twist where the limit decides a factor
_GAIN = 0.05  # of G It: what the springs could add unremarked


def about_sprung_twist(system: System, W: Array) -> Iterator[Remark]:
    """`W` is Wagner's term (elements, points) at the first factor."""
    lines, elements = system.stretches, system.elements
    if lines is None or elements.warps[lines.element].all():
        return
    s, k = elements.section, lines.pieces.stiffness[lines.piece]
    lever = abs(lines.fields[..., PHI]).max(axis=1)
    radius = elements.radius
    rigid = np.isinf(k) & (lever > 1e-9 * radius[lines.element, 0])
    bedding = np.bincount(lines.element, np.where(np.isinf(k), 0.0, k) * lever**2, elements.count)[:, None]
    torsion = elements.G * s.It
    found = (torsion + W < _NEAR_LIMIT * torsion) & (np.sqrt(bedding * elements.E * s.It) * radius > _GAIN * torsion)
    found = found.any(axis=1) & ~elements.warps
    found[lines.element[rigid]] = False
    if names := sorted({system.structure.members.names[member] for member in elements.member[found]}):
        yield warning(
            "springs-without-warping",
            f"member '{names[0]}' has Iw = 0, so it twists in waves too short for the springs along it to hold, "
            "however stiff they are, and the factor is too low; give the section its small warping constant, or use "
            "fix if the restraint is rigid",
            names,
        )
