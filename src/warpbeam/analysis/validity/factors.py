"""The checks on a linear buckling analysis. They all run from here, once every combination is solved."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from warpbeam.analysis.validity.accuracy import about_accuracy
from warpbeam.analysis.validity.deflection import about_deflection
from warpbeam.analysis.validity.deflection_screen import Bending, bending_under
from warpbeam.analysis.validity.distortion import about_distortion
from warpbeam.analysis.validity.local_buckling import about_local_buckling
from warpbeam.analysis.validity.restraints import about_restraints, about_sharing
from warpbeam.analysis.validity.shear import about_shear
from warpbeam.analysis.validity.yielding import about_yield_at_buckling
from warpbeam.fem.stability import Stability
from warpbeam.remarks import Remark

DearCheck = Callable[[Sequence[Stability]], Iterable[tuple[Stability, Remark]]]
"""A check that may need an analysis of its own. It is given every combination's solution, from the lowest first factor
up to those that have none, picks the ones on which it can matter, and returns each remark with its solution."""

_DEAR_CHECKS: tuple[DearCheck, ...] = (about_distortion,)


class Findings(NamedTuple):
    """What the cheap checks found in one solution."""

    remarks: list[Remark]
    bending: Bending
    """By which the deflection check picks among many solutions, without looking into each."""


def cheap_checks(solution: Stability) -> Findings:
    """The checks that need no other solution, and no further analysis."""
    return Findings(list(_cheap_checks(solution)), bending_under(solution))


def dear_checks(solutions: Sequence[Stability], findings: Sequence[Findings]) -> list[list[Remark]]:
    """The remarks of each solution: its findings, and those of the checks that need them all."""
    remarks = {solution: list(found.remarks) for solution, found in zip(solutions, findings)}
    order = sorted(range(len(solutions)), key=lambda index: solutions[index].first_factor)
    from_lowest = [solutions[index] for index in order]
    checks = [check(from_lowest) for check in _DEAR_CHECKS]
    if solutions[0].system.structure.model.analysis.deflection:
        checks.append(about_deflection(from_lowest, [findings[index].bending for index in order]))
    for solution, remark in chain(*checks):
        remarks[solution].append(remark)
    return [_without_repeats(remarks[solution]) for solution in solutions]


def _cheap_checks(solution: Stability) -> Iterator[Remark]:
    yield from about_restraints(solution.system)
    yield from about_accuracy(solution)
    yield from about_sharing(solution)
    yield from about_shear(solution)
    yield from solution.remarks()
    structure, elements = solution.system.structure, solution.system.elements
    if len(solution.factors) and (structure.members.has_fy or structure.members.has_walls):
        member, x = elements.member.repeat(elements.x.shape[1]), elements.x.ravel()
        forces = solution.forces(solution.factors[0]).reshape(-1, 7)
        yield from about_yield_at_buckling(structure, member, x, forces)
        if elements.webs:  # the factors have the local modes of I sections already
            rigid = ~structure.webs.is_I[member]
            member, x, forces = member[rigid], x[rigid], forces[rigid]
        if len(member):
            yield from about_local_buckling(structure, member, x, forces, "the first factor")


def _without_repeats(remarks: list[Remark]) -> list[Remark]:
    """The check for distortion finds the local buckling of an I too, and gives its factor."""
    told = {remark.members for remark in remarks if remark.code == "distortion" and "locally" in remark}
    return [remark for remark in remarks if not (remark.code == "local-buckling" and remark.members in told)]
