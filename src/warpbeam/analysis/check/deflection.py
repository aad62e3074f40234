"""Lowering the critical factors where deflection before buckling does, as in a shallow frame that snaps through."""

from dataclasses import replace

import numpy as np

from warpbeam.analysis.check.case import Case
from warpbeam.analysis.modes.details import Details
from warpbeam.analysis.validity.deflection import deflected_factor
from warpbeam.arrays import Array
from warpbeam.errors import WarpbeamError
from warpbeam.fem.refinement.adaptive import find_modes
from warpbeam.fem.refinement.discretisation import Discretisation
from warpbeam.remarks import note, warning

_LOWERED = 0.95
_STOCKY = 2.5  # times the load at which a section is fully plastic: no elastic path means much beyond it


def with_deflection(case: Case, discretisation: Discretisation) -> Case:
    """The case itself, unless the deflected structure turns critical well before the members' factors say."""
    structure = discretisation.structure
    loads = structure.multipliers(case.combination).sum(axis=0)
    if not case.stress.any():
        return case
    solution = find_modes(discretisation, 0 * loads, loads, 1)
    linear = solution.first_factor
    try:
        effect = deflected_factor(solution, min(_LOWERED * linear, _STOCKY / case.stress.max()))
    except WarpbeamError as error:
        text = f"deflection before buckling may lower the critical loads, but that could not be examined: {error}"
        return replace(case, remarks=(*case.remarks, warning("deflection-unchecked", text)))
    if effect is None or not effect.critical:
        return case

    names = structure.members.given_names
    involved = np.ones(len(names), dtype=bool)
    if np.isfinite(linear):
        moving = [names[structure.members.owner[structure.members.index[effect.member]]]] if effect.member else []
        involved = np.isin(names, [*Details(solution).members(0), *moving]) | (case.lowest < linear / _LOWERED)
    share = float(_share_of_critical(case, effect.factor)[involved].max())
    if share >= _LOWERED:
        return case

    def lowered(factors: Array) -> Array:
        return factors * share if share else np.minimum(factors, effect.factor)

    own = [name for name, part in zip(names, involved) if part]
    text = (
        f"deflection before buckling lowers the first factor from {linear:.4g} to {effect.factor:.4g}, "
        f"and the critical loads of member '{own[0]}' are lowered to suit"
    )
    return replace(
        case,
        factors=np.where(involved[:, None], lowered(case.factors), case.factors),
        out_of_plane=np.where(involved, lowered(case.out_of_plane), case.out_of_plane),
        remarks=(*case.remarks, note("deflection-used", text, own, -effect.factor)),
    )


def _share_of_critical(case: Case, factor: float) -> Array:
    """(members,): N/Ncr + M/Mcr at this factor on the loads, with M amplified by the compression.

    The codes' interaction rules allow for so much themselves. To lower the critical loads for it would count it twice.
    """
    amplified = factor / np.maximum(1 - factor / case.factors[:, 0], 1e-9)
    separately = factor / case.factors[:, :3].min(axis=1) + amplified / case.factors[:, 3]
    return np.maximum(separately, amplified / case.out_of_plane)
