"""Engesser's load of a built-up column of two chords, d apart, in bays of length a.

The web is smeared into a shear stiffness S, so the formulas are reached as the bays multiply. `ends` is as in
`classical`; the formula is exact for a smeared column unless one end is pinned and the other clamped.
"""

import math

from warpbeam.analytic import classical
from warpbeam.analytic._arguments import positive


def critical_load(EI: float, S: float, L: float, ends: str = "pinned") -> float:
    """1/P = 1/Pe + 1/S, with Pe the Euler load of the whole column and S its shear stiffness."""
    positive(S=S)
    return 1 / (1 / classical.euler(EI, L, ends) + 1 / S)


def battened(EI_chord: float, EI_batten: float, a: float, d: float) -> float:
    """The shear stiffness of a battened column, whose chords and battens bend with no moment at their middles."""
    positive(EI_chord=EI_chord, EI_batten=EI_batten, a=a, d=d)
    return 1 / (a**2 / (24 * EI_chord) + a * d / (12 * EI_batten))


def laced(EA_diagonal: float, a: float, d: float, EA_post: float = math.inf) -> float:
    """The shear stiffness of a laced column with one diagonal a bay. Give `EA_post` if the diagonals are parallel,
    for then the posts between them carry the shear too."""
    positive(EA_diagonal=EA_diagonal, a=a, d=d, EA_post=min(EA_post, 1.0))
    return 1 / (math.hypot(a, d) ** 3 / (EA_diagonal * a * d**2) + d / (a * EA_post))
