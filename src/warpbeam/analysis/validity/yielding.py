"""Elastic results whose stresses are over the yield stress."""

from collections.abc import Iterator

import numpy as np

from warpbeam.analysis.stresses import largest_stress, least_stress
from warpbeam.arrays import Array
from warpbeam.fem.stability import Stability
from warpbeam.remarks import Remark, note, warning
from warpbeam.structure import Structure

_STOCKY = 25.0  # times fy: a slenderness of 0.2, below which no design curve reduces a resistance


def about_yield_at_buckling(structure: Structure, member: Array, x: Array, forces: Array) -> Iterator[Remark]:
    """Only a note: most steel yields before its elastic critical load, which is right all the same.

    `forces` (n, 7) are about the centroid, at places on members.
    """
    for stress, names, ratio in _over_yield(structure, member, x, forces):
        text = f"at the first factor {stress}, so it yields first and this elastic result is not a resistance"
        yield note("yields-first", f"{text}; use a design curve, or 'warpbeam path'", names, ratio)


def about_yield_under_loads(structure: Structure, member: Array, x: Array, forces: Array) -> Iterator[Remark]:
    """For the forces of an elastic static analysis, which the real structure would not have."""
    for stress, names, ratio in _over_yield(structure, member, x, forces):
        text = f"under these loads {stress}, but this analysis is elastic; 'warpbeam path' follows the yielding"
        yield warning("over-yield", text, names, ratio)


def is_far_past_yield(solution: Stability, factor: float) -> bool:
    """Whether the structure yields so long before this factor that its exact value does not matter."""
    elements = solution.system.elements
    member, x = elements.member.repeat(elements.x.shape[1]), elements.x.ravel()
    forces = solution.forces(factor).reshape(-1, 7)
    return any(ratio > _STOCKY for _, _, ratio in _over_yield(elements.structure, member, x, forces))


def _over_yield(structure: Structure, member: Array, x: Array, forces: Array) -> Iterator[tuple[str, list[str], float]]:
    """If any stress is over fy: words for the highest, the members from the worst down, and its ratio to fy."""
    members = structure.members
    if not members.has_fy:
        return
    fy = members.fy[member]
    stress = largest_stress(members, member, x, forces)
    unknown = np.isnan(stress)
    if unknown.any():
        stress[unknown] = least_stress(members, member[unknown], forces[unknown])
    ratio = stress / fy
    if (worst := ratio.max()) <= 1:
        return
    by_member = np.zeros(len(members.names))
    np.maximum.at(by_member, member, ratio)
    names = members_by_severity(structure, by_member, 1.0)
    bound = "at least " if unknown[ratio.argmax()] else ""
    yield f"the stress in member '{names[0]}' is {bound}{worst:.3g} times fy", names, worst


def members_by_severity(structure: Structure, values: Array, limit: float) -> list[str]:
    """The members whose value is over the limit, from the highest down.

    Equal ones go by name, so that the order of the model's file does not show in a remark.
    """
    over = np.flatnonzero(values > limit)
    names = np.array(structure.members.names)[over]
    steps = np.round(values[over] / values.max(initial=limit), 4)
    return list(dict.fromkeys(names[np.lexsort((names, -steps))].tolist()))
