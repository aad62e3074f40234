"""Deflection before buckling, which the linear theory leaves out: does it move the first factor by over 10%?

A cheap screen clears most structures. The rest are followed along their elastic path until they turn critical.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from warpbeam.analysis.validity.deflected import Deflected
from warpbeam.analysis.validity.deflection_screen import (
    HIGHER,
    LOWER,
    Bending,
    Verdict,
    amplification,
    bending_under,
    lowered_factor,
    raised_factor,
    screen,
)
from warpbeam.analysis.validity.yielding import is_far_past_yield
from warpbeam.errors import WarpbeamError
from warpbeam.fem.mesh import Mesh
from warpbeam.fem.stability import Stability
from warpbeam.remarks import Remark, figure, note, warning

_MOST_STRETCHES = 80  # between nodes and stations, in a structure whose path is followed
_MOST_PATHS = 3  # for all the combinations together
_OF_INTEREST = 10.0  # factors up to this matter to a designer, even in a combination that does not govern
_FEW, _SUSPECTS = 8, 2  # among more combinations than the first, only so many are screened for each reason
_FURTHEST = 20.0  # times the linear factor
_FAR = 100.0  # radians, to first order: a structure with no factor is followed so far, unless it really turns by 2
_BENT = 0.01  # radians
_BUCKLED = 1.5  # motion that is this many times the linear one, past the linear factor, has buckled gradually
_RUNAWAY = 3.0  # and below the linear factor, if second-order theory expects under half of that


class Effect(NamedTuple):
    """What deflection does to a solution's first factor."""

    factor: float
    """At which the deflected structure turns critical; or, unless `critical`, up to which it was followed."""
    critical: bool = True
    member: str | None = None
    """The one that then moves most."""


def deflected_factor(solution: Stability, under: float) -> Effect | None:
    """None unless deflection lowers the first factor to below `under`, or gives one there where there is none.

    Raises WarpbeamError, with the reason, if the screen is in doubt and the path cannot be followed.
    """
    bending = bending_under(solution)
    reach = under if len(solution.factors) else min(under, _reach(solution, bending))
    return _effect(solution, screen(solution, bending, reach), reach, upwards=False)


def about_deflection(solutions: Sequence[Stability], bendings: Sequence[Bending]) -> Iterator[tuple[Stability, Remark]]:
    """For solutions from the lowest factor up. Only the first of them is looked at for a rise of its factor."""
    governing = solutions[0].first_factor
    structure = solutions[0].system.structure
    if structure.source.folded_plates:
        if any(bending.rotation * solution.first_factor > _BENT for solution, bending in zip(solutions, bendings)):
            text = "deflection before buckling is not checked for folded plates; it may flatten a long, shallow one"
            yield solutions[0], note("deflection-unchecked", text)
        return
    small = solutions[0].system.elements.count <= _MOST_STRETCHES or len(Mesh.coarsest(structure)) <= _MOST_STRETCHES
    paths = 0
    for index in _worth_screening(bendings):
        solution, bending = solutions[index], bendings[index]
        affordable = small and paths < _MOST_PATHS
        reach = _reach(solution, bending)
        if index:
            reach = min(reach, max(LOWER * governing, _OF_INTEREST if affordable else 0.0))
        verdict = screen(solution, bending, reach)
        if not (verdict.lower or (verdict.higher and not index)):
            continue
        try:
            if paths == _MOST_PATHS and not verdict.estimable:
                raise WarpbeamError(f"{paths} other combinations needed it first")
            paths += small and not verdict.estimable
            effect = _effect(solution, verdict, reach, upwards=not index)
        except WarpbeamError as error:
            yield solution, _unchecked(solution, verdict, reach, str(error))
        else:
            if effect:
                yield solution, _worded(solution, effect)


def _reach(solution: Stability, bending: Bending) -> float:
    """The factor up to which the deflected structure should be stable."""
    if len(solution.factors):
        return LOWER * solution.first_factor
    return _FAR / bending.rotation if bending.rotation > bending.strain * 1e-3 else 0.0


def _worth_screening(bendings: Sequence[Bending]) -> list[int]:
    """Of many combinations: those with the lowest factors, and those that deform the structure most."""
    if len(bendings) <= _FEW:
        return list(range(len(bendings)))
    chosen = set(range(_SUSPECTS))
    for measure in ([bending.rotation for bending in bendings], [bending.overturning for bending in bendings]):
        chosen.update(np.argsort(measure, kind="stable")[-_SUSPECTS:].tolist())
    return sorted(chosen)


def _effect(solution: Stability, verdict: Verdict, reach: float, upwards: bool) -> Effect | None:
    linear = solution.first_factor
    # The path keeps the sections rigid, and so cannot raise a factor that was found with bending webs.
    upwards = upwards and verdict.higher and linear < inf and not solution.system.elements.webs
    if not (verdict.lower or upwards):
        return None
    if verdict.estimable and verdict.lower:
        return Effect(lowered_factor(solution, reach))
    if verdict.estimable and (factor := raised_factor(solution)) is not None:
        return Effect(factor) if factor > HIGHER * linear else None
    effect = _followed(solution, _FURTHEST * linear if upwards else reach)
    if effect.factor < (1 - 1e-9) * reach:
        return effect if effect.critical or linear < inf else None
    return effect if upwards and effect.factor > HIGHER * linear else None


def _followed(solution: Stability, at_most: float) -> Effect:
    """Follows the elastic path to a bifurcation or a limit, or until the motion runs away.

    A structure whose loads start it on its mode has no bifurcation, but buckles gradually.
    """
    structure, linear = solution.system.structure, solution.first_factor
    on_arcs = structure.members.curved[Mesh.coarsest(structure).member]  # short, so each stays one element
    if np.where(on_arcs, 0.25, 1.0).sum() > _MOST_STRETCHES:
        raise WarpbeamError("the structure is so large that it would take minutes")
    from warpbeam.analysis.nonlinear_problem import perfect_elastic
    from warpbeam.nonlinear.critical import stable_path

    def has_buckled(factor: float, growth: float) -> bool:
        return factor > linear and growth > _BUCKLED

    path = stable_path(perfect_elastic(solution, min(linear, at_most)), at_most, has_buckled)
    member = structure.members.names[path.member]
    runaway = path.factor_at_growth(_RUNAWAY)
    if runaway < LOWER * min(linear, path.factor) and amplification(Deflected(solution, runaway)) < _RUNAWAY / 2:
        return Effect(runaway, True, member)
    if (gradual := max(path.factor_at_growth(_BUCKLED), linear)) < path.factor:
        return Effect(gradual, True, member)
    return Effect(path.factor, path.critical, member)


def _worded(solution: Stability, effect: Effect) -> Remark:
    linear = solution.first_factor
    before, after = figure(linear), figure(effect.factor)
    members = [effect.member] if effect.member and effect.factor < linear else []
    where = f", in member '{effect.member}'" if members else ""
    if effect.factor > linear:
        outcome = f"to about {after}" if effect.critical else f"to over {after}, if the structure buckles at all"
        text = f"deflection before buckling raises the first factor from {before} {outcome}"
    elif not effect.critical:
        text = (
            f"the deflection is so large by the factor {after}{where}, that the first factor, {before}, means nothing"
        )
    elif linear == inf:
        text = f"deflection before buckling gives a factor of about {after}{where}, where the linear theory finds none"
    else:
        text = f"deflection before buckling lowers the first factor from {before} to about {after}{where}"
    remark = note if is_far_past_yield(solution, min(linear, effect.factor)) else warning
    return remark("deflection", f"{text}; 'warpbeam path --elastic' shows how", members, -effect.factor)


def _unchecked(solution: Stability, verdict: Verdict, reach: float, reason: str) -> Remark:
    """A warning if there is evidence that deflection matters, and a note if the screen was only unsure."""
    if verdict.unstable:
        doubt = f"an estimate finds that deflection before buckling makes the structure critical below {figure(reach)}"
    else:
        doubt = "deflection before buckling may change the first factor by over 10%"
    serious = (verdict.unstable or verdict.far) and not is_far_past_yield(solution, reach)
    cause = " ".join(reason.split("; ")[0].split())
    text = f"{doubt}, and the analysis that would settle it could not be made ({cause})"
    return (warning if serious else note)("deflection-unchecked", text, severity=-reach)
