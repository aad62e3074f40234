"""A cheap screen: could deflection before buckling move a factor by 10%?

It errs on the side of suspicion. `tools/deflection_check.py` holds it against the nonlinear analysis.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from warpbeam.analysis.validity.deflected import Deflected, curvatures, largest_rotation, rotations
from warpbeam.arrays import Array
from warpbeam.fem.stability import Stability

LOWER, HIGHER = 0.9, 1.1
"""Outside these multiples of the linear factor, deflection matters."""

_STRAIGHT = 1e-3  # radians: with smaller rotations a structure is as good as undeflected
_LARGE_ROTATION, _LARGE_STRAIN = 0.25, 0.03  # the estimate is for small ones
_RESERVE = 0.035  # of the stiffness, for what the estimate leaves out
_SMALL_RESERVE = 0.01  # where the forces stay as they are and the rotations are small, so that it leaves out little
_DRAWN = 0.1  # the motion from members drawing in, over the whole
_AMPLIFIED = 1.5  # motion that has grown by this much is already buckling, with no sudden bifurcation to move
_SENSITIVE, _NOTICEABLE = 4.0, 0.05  # motion that has grown so much, to so many radians, is itself hard to estimate
_TIPPING = 0.015  # radians, from which a lopsided member is followed
_LOPSIDED = 0.1  # of the radius of gyration, and of the mode's largest rotation
_GAIN = 0.06  # the estimated rise of the factor that is looked into
_UNCHANGED, _CHANGED = 0.01, 0.2  # the forces' part in that, up to which a raised and a lowered factor are estimated


class Bending(NamedTuple):
    """How far a solution's growing loads deform the structure, to first order and at a factor of 1."""

    rotation: float
    strain: float
    """Along a member's axis."""
    overturning: float
    """The largest curvature, over that which would twist its member over if that were held straight between forks."""


def bending_under(solution: Stability) -> Bending:
    """Cheap enough for every combination."""
    elements, state = solution.system.elements, solution.growing.state
    s, wave = elements.section, np.pi / elements.structure.members.length[elements.member, None]
    kappa = curvatures(elements, state.coefficients)
    against_twist = wave**2 * (elements.G * s.It + wave**2 * elements.E * s.Iw)
    overturning = elements.E * (s.Iy * kappa[..., 0] ** 2 + s.Iz * kappa[..., 1] ** 2) / against_twist
    return Bending(
        rotation=largest_rotation(elements, state.coefficients),
        strain=float(abs(state.forces[..., 0] / (elements.E * s.A)).max()),
        overturning=float(np.sqrt(overturning.max())),
    )


class Verdict(NamedTuple):
    """Which way deflection may move the factor by 10%, and on what evidence."""

    lower: bool = False
    higher: bool = False
    far: bool = False
    """The structure moves too far for the estimate."""
    unstable: bool = False
    """The estimate, with nothing in reserve, finds the structure unstable."""
    estimable: bool = False
    """The estimate is good enough to give the other factor."""


def screen(solution: Stability, bending: Bending, factor: float) -> Verdict:
    """At a factor that is at most LOWER times the solution's first."""
    elements, deflected = solution.system.elements, Deflected(solution, factor)
    rotation = largest_rotation(elements, deflected.first_order) if solution.held else factor * bending.rotation
    if rotation < _STRAIGHT:
        return Verdict()
    if rotation > _LARGE_ROTATION or factor * bending.strain > _LARGE_STRAIN:
        return Verdict(True, True, far=True)
    try:
        amplified, drawn, _ = deflected.second_order
    except np.linalg.LinAlgError:
        return Verdict(True, True)
    turn = largest_rotation(elements, deflected.first_order + amplified)
    gradual = turn > _AMPLIFIED * rotation
    if largest_rotation(elements, drawn) > _DRAWN * turn:
        return Verdict(True, True, far=not gradual)
    if turn > _LARGE_ROTATION:
        return Verdict(True, not gradual)

    by_forces = abs(_rise(deflected, deflected.force_blocks))
    by_curvature_alone = by_forces < _UNCHANGED and turn < _NOTICEABLE and not gradual
    if not deflected.is_stable(deflected.added_blocks, _SMALL_RESERVE if by_curvature_alone else _RESERVE):
        unstable = not deflected.is_stable(deflected.added_blocks)
        return Verdict(True, unstable=unstable, estimable=unstable and not gradual and by_forces < _CHANGED)
    if gradual:
        return Verdict(turn > max(_SENSITIVE * rotation, _NOTICEABLE))
    higher = _rise(deflected, deflected.added_blocks) > _GAIN
    if turn > _TIPPING and _is_lopsided(solution, deflected.first_order):
        return Verdict(True, higher)
    return Verdict(higher=higher, estimable=by_forces < _UNCHANGED)


def _is_lopsided(solution: Stability, coefficients: Array) -> bool:
    """Whether the first mode twists a member whose shear centre is beside its plane of bending, such as a channel.

    That twists more easily one way than the other, and deflection starts it that way, unseen by the estimate.
    """
    elements, s = solution.system.elements, solution.system.elements.section
    if not len(solution.factors) or not (s.ys.any() or s.zs.any()):
        return False
    kappa, in_mode = abs(curvatures(elements, coefficients)), abs(rotations(elements, solution.coefficients[0]))
    beside = (kappa[..., 0] * abs(s.ys) + kappa[..., 1] * abs(s.zs)) / elements.radius
    bent = np.bincount(elements.member, beside.max(axis=1) > _LOPSIDED * kappa.max()) > 0
    return bool(in_mode[bent[elements.member], :, 0].max(initial=0.0) > _LOPSIDED * in_mode.max())


def lowered_factor(solution: Stability, unstable: float) -> float:
    """Where the estimate turns critical, given a factor at which it has."""

    def is_stable(factor: float) -> bool:
        deflected = Deflected(solution, factor)
        return deflected.is_stable(deflected.added_blocks)

    stable = unstable / 2
    while stable > 1e-3 * unstable and not is_stable(stable):
        stable /= 2
    return _bisect(is_stable, stable, 2 * stable)


def raised_factor(solution: Stability) -> float | None:
    """The first factor as the curvature alone raises it, if by over 10%. None if it is beyond the estimate's range."""

    def is_stable(factor: float) -> bool:
        deflected = Deflected(solution, factor)
        return deflected.is_stable(deflected.curvature_blocks(deflected.first_order))

    low = HIGHER * float(solution.factors[0])
    if not is_stable(low):
        return float(solution.factors[0])
    high = 1.5 * low
    far = largest_rotation(solution.system.elements, Deflected(solution, high).first_order) > _LARGE_ROTATION
    return None if far or is_stable(high) else _bisect(is_stable, low, high)


def _bisect(is_stable: Callable[[float], bool], low: float, high: float) -> float:
    while high > 1.004 * low:
        middle = (low + high) / 2
        low, high = (middle, high) if is_stable(middle) else (low, middle)
    return (low + high) / 2


def amplification(deflected: Deflected) -> float:
    """How many times the first-order rotations the linear theory expects, with P-δ."""
    elements, first = deflected.system.elements, deflected.first_order
    return largest_rotation(elements, first + deflected.second_order[0]) / (largest_rotation(elements, first) + 1e-300)


def _rise(deflected: Deflected, blocks: Array) -> float:
    """Of the first factor, by Rayleigh's quotient: its mode stores unit energy, and the blocks grow as its square."""
    solution = deflected.solution
    if not len(solution.factors):
        return 0.0
    mode = solution.coefficients[0]
    return float(np.vdot(mode[:, None] @ blocks, mode) * (solution.factors[0] / deflected.factor) ** 2)
