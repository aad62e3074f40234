"""What a rigid cross-section hides: the bending of webs, and corners that have no stiffener."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

import numpy as np

from warpbeam.analysis.modes.distortion import LOCAL, web_kinds
from warpbeam.errors import AnalysisError, UnstableError
from warpbeam.fem.element.basis import PHI
from warpbeam.fem.refinement.adaptive import find_modes, find_modes_under
from warpbeam.fem.refinement.discretisation import Discretisation
from warpbeam.fem.stability import Stability
from warpbeam.fem.web.screen import Screen
from warpbeam.remarks import Remark, listed, note, warning
from warpbeam.structure import Structure
from warpbeam.structure.flange_restraints import twist_held_by_flange

LOWERED = 0.95  # a factor under this much of the rigid section's is warned of
_TOLERANCE = 3e-3  # the warning prints three figures
_UNREFINED = 1.02  # how far a factor may be too high on a mesh that follows the waves but has not seen the mode
_UNREFINED_AT_FLANGES = 1.25  # and on one that is not yet graded at the flanges that are held
_FEW_ELEMENTS, _FEW_COMBINATIONS = 100, 8
ADVICE = "use distortion = true in [analysis], or --distortion, to let the webs bend"


def about_distortion(solutions: Sequence[Stability]) -> Iterator[tuple[Stability, Remark]]:
    """For the solutions of all combinations, the lowest first."""
    first = solutions[0]
    structure = first.system.structure
    yield from ((first, remark) for remark in about_sections(structure))
    if structure.has_webs and not first.system.elements.webs and structure.model.analysis.distortion is not False:
        yield from _about_webs(solutions)


def _about_webs(solutions: Sequence[Stability]) -> Iterator[tuple[Stability, Remark]]:
    """In a small model the few lowest combinations are each held to their own factor. For the rest, only a factor well
    under the lowest of all is looked for.
    """
    screen = lru_cache(4)(Screen)
    bending = lru_cache(2)(lambda structure: Discretisation(structure, _TOLERANCE, 1, distortion=True))
    held_by_flange = cache(holds_a_flange_of_an_I)
    lowest = LOWERED * solutions[0].first_factor
    for rank, solution in enumerate(solutions):
        structure, rigid = solution.system.structure, solution.first_factor
        small = rank < _FEW_COMBINATIONS and solution.system.elements.count <= _FEW_ELEMENTS
        under = LOWERED * rigid if small and (np.isfinite(rigid) or held_by_flange(structure)) else lowest
        if not (held_by_flange(structure) or screen(solution.system).may_buckle_under(solution, under)):
            continue
        try:
            if small or np.isinf(under):
                bent = find_modes(bending(structure), *solution.cases, 1)
            else:  # the mode is sought only if a count of pivots shows one near the limit
                margin = _UNREFINED_AT_FLANGES if held_by_flange(structure) else _UNREFINED
                bent = find_modes_under(margin * under, bending(structure), *solution.cases, 1)
        except AnalysisError as error:
            yield solution, _failure(error)
            return
        if (factor := bent.first_factor) < under:
            lowest = min(lowest, factor)
            yield solution, _lowered(bent, rigid)


def holds_a_flange_of_an_I(structure: Structure) -> bool:
    """Against twist. The effect may then be of any size, which no screen could tell."""
    return bool(structure.webs.is_I[structure.restraints.places.member[twist_held_by_flange(structure)]].any())


def _lowered(bent: Stability, rigid: float) -> Remark:
    elements, factor = bent.system.elements, float(bent.factors[0])
    in_webs = (bent.coefficients[0] ** 2 * bent.system.blocks_diagonal)[:, elements.basis.field > PHI].sum(axis=1)
    name = elements.structure.members.names[np.bincount(elements.member, in_webs).argmax()]
    how = "buckles locally" if web_kinds(bent)[0] == LOCAL else "bends"
    effect = f"lowers the first factor from {rigid:.4g} to" if np.isfinite(rigid) else "gives a buckling factor of"
    text = f"distortion of the section {effect} {factor:.4g}, as a plate of member '{name}' {how}; "
    if bent.system.structure.model.analysis.distortion:
        return warning("distortion", text + "this analysis keeps the sections rigid", [name], -factor)
    return warning("distortion", text + ADVICE, [name], -factor)


def _failure(error: AnalysisError) -> Remark:
    if isinstance(error, UnstableError):
        return warning("distortion", f"with distortion of the sections there is no factor at all: {error}")
    return warning("distortion-unknown", f"distortion of the sections may matter, but could not be examined: {error}")


def about_sections(structure: Structure) -> list[Remark]:
    """What no analysis of this structure can see of its distortion."""
    return [*_about_rigid_sections(structure), *_about_corners(structure)]


def _about_rigid_sections(structure: Structure) -> Iterator[Remark]:
    """Of members whose webs cannot be made to bend, where that matters or was asked for."""
    setting, members = structure.model.analysis.distortion, structure.members
    if setting is False:
        return
    if len(side := twist_held_by_flange(structure)):
        side = side[~structure.webs.is_I[structure.restraints.places.member[side]]]
    if len(side):
        names = list(dict.fromkeys(members.names[i] for i in structure.restraints.places.member[side]))
        cure = (
            "give an I by its shape or catalogue name"
            if members.profiles[members.index[names[0]]].walls is None
            else "check the section with 'warpbeam signature'"
        )
        yield warning(
            "distortion-not-examined",
            f"{structure.restraints.label(structure.restraints.owner[side[0]])} holds the twist of member "
            f"'{names[0]}' through one flange, and distortion was not examined, so the factor may be too high; {cure}, "
            "list a stiffener there, or lower the spring to allow for the web and say distortion = false",
            names,
        )
    elif setting and (rigid := ~structure.webs.is_I & (members.kind != "tension_only")).any():
        names = list(dict.fromkeys(members.names[i] for i in np.flatnonzero(rigid)))
        text = f"only an I section's web can bend, so these keep their shape, in part or whole: {listed(names)}"
        yield (note if structure.has_webs else warning)("rigid-sections", text, names)


def _about_corners(structure: Structure) -> Iterator[Remark]:
    """The range is that of `docs/distortion.md`."""
    if bare := [name for name, joint in structure.model.joints.items() if joint.stiffening == "none"]:
        yield warning(
            "unstiffened-corner",
            f"joints.{listed(bare)}: a corner with no stiffener distorts, which beam theory does not see. Against "
            "shells the factor was 1.16 to 1.60 times too high; stiffen the corner, or allow for that",
        )
