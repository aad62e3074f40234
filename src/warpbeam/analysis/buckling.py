"""Linear buckling."""

from dataclasses import replace
from functools import partial
from operator import index
from typing import Any, NamedTuple

import numpy as np

from warpbeam.analysis.combinations import by_combination, combinations_of
from warpbeam.analysis.combinations.runs import Discretised, each_combination
from warpbeam.analysis.modes.details import Details
from warpbeam.analysis.tension_only import about_rods_at, acting
from warpbeam.analysis.validity.factors import Findings, cheap_checks, dear_checks
from warpbeam.analysis.validity.merging import merged
from warpbeam.errors import AnalysisError, ModelError
from warpbeam.fem.refinement.adaptive import find_modes
from warpbeam.fem.refinement.meshes import Meshes
from warpbeam.fem.sensitivity import spring_derivatives
from warpbeam.fem.stability import Stability
from warpbeam.fem.stored import StoredStability
from warpbeam.limits import MAX_MODES, within_limit
from warpbeam.model.model import Model, with_distortion
from warpbeam.progress import progress
from warpbeam.remarks import announce
from warpbeam.results.buckling import BucklingResult, Matrices, Mode, Proof
from warpbeam.solvers.threads import one_thread
from warpbeam.structure import Structure, resolve
from warpbeam.structure.checks import review

_USELESS = 0.01  # no factor is given with an error over this and the tolerance


def buckle(
    model: Model,
    modes: int | None = None,
    *,
    reverse: bool = False,
    combination: str | None = None,
    distortion: bool | None = None,
) -> BucklingResult:
    """The lowest positive factors on the loads at which the structure buckles.

    `modes` and `distortion` default to those of the model's `analysis`. `reverse` turns round the loads that grow. If
    the model has combinations and none is named, all are analysed and the governing one is returned, with the rest in
    `combinations`.
    """
    structure = resolve(with_distortion(model, distortion))
    wanted = model.analysis.modes if modes is None else _count(modes)
    names, warnings = combinations_of(structure, combination), review(structure)
    with progress("Buckling"):
        results = _results(structure, wanted, names, reverse)
    governing = min(results, key=lambda result: result.modes[0].factor if result.modes else np.inf)
    result = replace(governing, warnings=(*warnings, *merged(results)), combinations=by_combination(results))
    announce(result.warnings)
    return result


class _Solved(NamedTuple):
    """One combination, before the checks that compare it with the others."""

    result: BucklingResult
    solution: Stability
    findings: Findings


def _results(structure: Structure, modes: int, combinations: list[str | None], reverse: bool) -> list[BucklingResult]:
    """One result for each combination."""
    settings = structure.model.analysis
    meshes = Meshes(settings.tolerance, modes, bool(settings.distortion), len(combinations))
    with one_thread():
        solved = each_combination(structure, combinations, partial(_solve, structure, meshes, reverse), meshes)
        remarks = dear_checks([one.solution for one in solved], [one.findings for one in solved])
    return [replace(one.result, warnings=(*one.result.remarks, *said)) for one, said in zip(solved, remarks)]


def _solve(structure: Structure, meshes: Meshes, reverse: bool, discretised: Discretised, name: str | None) -> _Solved:
    held, growing = structure.multipliers(name)
    taut, of_rods = acting(structure, name, reverse)
    discretisation = discretised(taut)
    solution = find_modes(discretisation, held, -growing if reverse else growing, meshes.modes)
    _refuse_rounding(solution)
    if len(solution.factors):
        of_rods += about_rods_at(structure, name, solution.factors[0], reverse)
    kept, details = solution, Details(solution)
    if meshes.combinations > 1:
        discretisation.remember(solution.vectors)
        kept = StoredStability(solution, discretisation, meshes)
        details = details.of_stored(kept)

    found = zip(solution.factors.tolist(), solution.errors.tolist())
    result = BucklingResult(
        _structure=taut,
        combination=name,
        warnings=tuple(of_rods),
        modes=tuple(Mode(factor, error, details, number) for number, (factor, error) in enumerate(found)),
        proof=Proof(solution.below, solution.count),
        reversed=reverse,
        elements=solution.system.elements.count,
        unknowns=len(solution.system.stiffness.diagonal),
        _matrices=partial(_matrices, kept),
        _spring_derivatives=partial(spring_derivatives, kept),
    )
    return _Solved(result, kept, cheap_checks(solution))


def _count(modes: int) -> int:
    if isinstance(modes, bool) or not hasattr(modes, "__index__") or modes < 1:
        raise ModelError(f"modes: give a whole number of 1 or more, not {modes!r}")
    within_limit(modes, MAX_MODES, "modes", "modes")
    return index(modes)


def _refuse_rounding(solution: Stability) -> None:
    tolerance = solution.system.structure.model.analysis.tolerance
    if (error := solution.errors.max(initial=0.0)) > max(_USELESS, tolerance):
        raise AnalysisError(
            f"rounding would put the factors out by about {error:.1g}: the stiffnesses in the model differ too much. "
            "Make its stiffest parts less stiff, or rigid with supports or ties"
        )


def _matrices(solution: Stability) -> Matrices:
    from scipy.sparse import csr_array

    def sparse(matrix: Any) -> Any:
        return csr_array(matrix if solution.system.dense else matrix.assembled())

    K = sparse(solution.system.stiffness.matrix)
    held = sparse(solution.held.geometric.matrix) if solution.held else csr_array(K.shape)
    return Matrices(K, held, sparse(solution.growing.geometric.matrix), solution.vectors.T.copy())
