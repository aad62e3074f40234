"""Refining the mesh until each factor is within the tolerance and no mode can be missing."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import AnalysisError, UnstableError
from warpbeam.fem.prestress import Prestressing
from warpbeam.fem.refinement.discretisation import PASSES, Discretisation
from warpbeam.fem.refinement.divergence import Divergence, DivergentForcesError, History
from warpbeam.fem.refinement.error_estimate import worst_elements
from warpbeam.fem.refinement.grading import layer_cuts
from warpbeam.fem.refinement.rough_reactions import RoughReactions
from warpbeam.fem.refinement.wavelengths import phase_limit
from warpbeam.fem.restraints.violation import refuse_violation
from warpbeam.fem.spins import refuse_rolling
from warpbeam.fem.stability import Stability, member_strain, solve

_SEARCHES = 3  # refinements in search of modes that the forces seem to allow but that do not appear
_MOST_PIECES = 4  # a coarse mesh overrates the factors, and with them the need for elements
_HOPELESS = 2000  # elements in one member, when the factors that ask for them have settled
_UNREAL = 0.2  # a strain before buckling at which a structure in effect does not buckle


class _Pass(NamedTuple):
    """What one mesh showed."""

    factors: Array
    sought: float
    """The highest factor that it had to resolve."""
    strain: float
    """Under the growing loads."""


def find_modes(
    discretisation: Discretisation,
    held: Array,
    growing: Array,
    wanted: int,
    prestress: Prestressing | None = None,
    ceiling: float | None = None,
) -> Stability:
    """`held` and `growing` multiply the load cases. `prestress` may keep only a part of their geometric stiffness.
    No factor is sought beyond a `ceiling`.

    Modes at strains that no material reaches are given if they can be found, but are no reason to refuse a model: if
    their waves are too short to follow, the search starts again and stops short of them.
    """
    passes: list[_Pass] = []
    try:
        return _refine(discretisation, held, growing, wanted, prestress, ceiling, passes)
    except (UnstableError, DivergentForcesError):
        raise
    except AnalysisError:
        if not passes or passes[-1].sought < (unreal := _UNREAL / max(min(each.strain for each in passes), 1e-300)):
            raise
        discretisation.restart()
        solution = _refine(discretisation, held, growing, wanted, prestress, unreal / 2, [])
        seen = passes[-1].factors[passes[-1].factors < unreal / 2]
        if len(seen) > len(solution.factors) or (seen < solution.factors[: len(seen)] / 1.01).any():
            raise  # the finer mesh had a real factor that this one has not
        return solution


def find_modes_under(
    ceiling: float,
    discretisation: Discretisation,
    held: Array,
    growing: Array,
    wanted: int,
    prestress: Prestressing | None = None,
) -> Stability:
    """The same where no factor is expected under `ceiling`, which a large system then shows by one count of pivots."""
    return _refine(discretisation, held, growing, wanted, prestress, ceiling, [], first_guess=ceiling)


def _refine(
    discretisation: Discretisation,
    held: Array,
    growing: Array,
    wanted: int,
    prestress: Prestressing | None,
    ceiling: float | None,
    passes: list[_Pass],
    first_guess: float = np.inf,
) -> Stability:
    """Adds each mesh to `passes`."""
    tolerance, searches, before = discretisation.tolerance, 0, np.empty(0)
    history, divergence, smoothing = History(tolerance), Divergence(tolerance), RoughReactions(tolerance)
    for _ in range(PASSES):
        guess = before[0] if len(before) else first_guess
        solution, waves, errors, static = solve(discretisation, held, growing, wanted, guess, prestress, ceiling)
        sought = solution.factors[-1] if len(solution.factors) == wanted else solution.below
        passes.append(_Pass(solution.factors, sought, member_strain(solution.system, solution.growing)))
        factors, mesh, order = solution.factors, discretisation.mesh, discretisation.order
        divergence.check(mesh, static[0])
        bounds = history.bounds(mesh, factors, errors)
        if np.count_nonzero(settled := bounds < tolerance / 2):
            change = np.where(settled, bounds - errors.sum(axis=1), 0.0)
            solution = replace(solution, errors=solution.errors + change)
            errors[settled] = 0.0
        terms = solution.terms(factors[-1] * (1 - tolerance / 2) if len(factors) else 0.0)
        phases = waves.phases(terms)
        if solution.held:
            phases = np.maximum(phases, waves.phases(solution.held.geometric.terms))
        if len(before) == len(factors) == wanted and factors[-1] > before[-1] * (1 - tolerance):
            _refuse_hopeless(discretisation, phases / phase_limit(order, tolerance))
        searches = searches + 1 if len(factors) <= len(before) else 0
        if len(factors) < wanted and searches < _SEARCHES:
            phases = np.maximum(phases, waves.phases(solution.terms(solution.below)))
        cuts = layer_cuts(discretisation.base, mesh, waves.layers(terms), order, tolerance)
        softened = waves.softened(terms)
        coarse = phases > phase_limit(order, tolerance)
        errors = np.concatenate([errors, static])
        if errors.sum(axis=1).max() > tolerance / 2:
            coarse |= worst_elements(errors, tolerance / 2)
        if not (np.count_nonzero(coarse | softened) or any(len(member) for member, _ in cuts)):
            refuse_violation(solution)
            coarse, unseen = smoothing.check(solution)
            if not np.count_nonzero(coarse):
                _refuse_rolling(solution)
                return replace(solution, errors=solution.errors + unseen)
        before, reached = factors, solution.errors.max(initial=0.0)
        del solution, waves  # before the next mesh takes its memory
        raised = discretisation.next_order(coarse)
        least = np.where(softened, _MOST_PIECES, 1 + (coarse & (raised == order)))
        pieces = np.ceil(phases / phase_limit(raised, tolerance)).clip(least, _MOST_PIECES).astype(int)
        discretisation.refine(pieces, cuts, raised)
    raise AnalysisError(f"the factors did not settle in {PASSES} refinements; their error reached {reached:.1g}")


def _refuse_rolling(solution: Stability) -> None:
    if solution.system.holds.spins:
        factor = solution.factors[0] if len(solution.factors) else 1.0
        refuse_rolling(solution.system, solution.section_forces(factor), solution.freed.spins)


def _refuse_hopeless(discretisation: Discretisation, pieces: Array) -> None:
    needed = np.bincount(discretisation.mesh.member, pieces)
    if needed.max() > _HOPELESS:
        discretisation.refuse_short_waves(int(needed.argmax()), _HOPELESS)
