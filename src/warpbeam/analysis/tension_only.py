"""The structure that acts under one combination, once its slack tension-only members are taken out."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

import numpy as np

from warpbeam.analysis.slackness import Choice, Slackness
from warpbeam.arrays import Array
from warpbeam.model.parsing.spelling import listed
from warpbeam.remarks import Remark, note, warning
from warpbeam.results.path import PathResult, Step
from warpbeam.results.static import StaticResult
from warpbeam.structure import Structure
from warpbeam.structure.rods import with_rod_strains, without
from warpbeam.vectors import cross, norm

R = TypeVar("R", StaticResult, PathResult)

_TRIALS = 6  # nonlinear analyses, in search of a set of rods that agrees with its own result
_NO_FORCE, _TRACE = 1e-4, 2e-3  # of the largest axial force in a nonlinear result
_NAMED = 6  # rods in one sentence


def acting(structure: Structure, combination: str | None, reverse: bool = False) -> tuple[Structure, list[Remark]]:
    """The structure under the combination's loads, and what to say of its rods. `reverse` turns those that grow.

    Combinations with the same rods get the same object, and a structure with no rods gets itself.
    """
    if not structure.members.has_rods:
        return structure, []
    rods = _rods_of(structure)
    choice = rods.under(combination, -1.0 if reverse else 1.0)
    return rods.structure_for(choice), rods.remarks(choice)


def about_rods_at(structure: Structure, combination: str | None, factor: float, reverse: bool = False) -> list[Remark]:
    """Warns if held loads make other rods act at a buckling factor than under the combination as it stands."""
    if not structure.members.has_rods or not structure.multipliers(combination)[0].any():
        return []
    rods, sign = _rods_of(structure), -1.0 if reverse else 1.0
    held, growing = structure.multipliers(combination)
    used, critical = rods.under(combination, sign), rods.slackness.balance(held + sign * factor * growing)[0]
    was_taut = ~(used.removed | used.crossed | used.needed)
    if not (names := rods.names(was_taut & (critical == 0) | (critical < 0) | used.removed & (critical > 0))):
        return []
    text = (
        f"at the buckling factor, tension-only {_members(names)} would not be slack or taut as under the combination "
        "itself, since some loads are held; multiply the loads that grow by that factor and analyse again"
    )
    return [warning("slack-changes", text, names)]


def with_slack_rods(
    structure: Structure,
    combination: str | None,
    analyse: Callable[[Structure], R],
    finite: bool,
) -> R:
    """A nonlinear analysis, repeated until the rods that it counts are those in tension at its end, or its limit.

    `finite` says that it follows finite rotations, so that a rod's length is the distance between its ends.
    """
    if not structure.members.has_rods:
        return analyse(structure)
    rods = _rods_of(structure)
    choice, tried = rods.under(combination, 1.0), set()
    while True:
        tried.add(trial := rods.structure_for(choice))
        result: R = analyse(trial)
        state = _decisive_state(result)
        held, growing = structure.multipliers(combination)
        factors = held + getattr(state, "factor", 1.0) * growing
        tension = rods.tensions_in(state, choice, factors, finite)
        largest = abs(state.forces[:, 0]).max()
        noise = _NO_FORCE * largest
        wrong = np.where(choice.removed, tension > noise, tension < -noise)
        remarks: list[Remark] = rods.remarks(choice, taken_up=tension > noise)
        # Where nothing sways a slack pair, whichever rod is counted may be left with a trace of compression.
        doubtful = wrong & ~(choice.crossed & (tension > -_TRACE * largest))
        if getattr(result, "_interrupted", False):
            return replace(result, warnings=(*result.remarks, *remarks))
        if doubtful.any() or (wrong.any() and len(tried) == 1):
            better = rods.corrected(choice, tension, wrong, factors)
            if len(tried) < _TRIALS and rods.structure_for(better) not in tried:
                choice = better
                continue
        if names := rods.names(doubtful):
            text = (
                f"tension-only {_members(names)} should be slack where counted, or taut where left out, "
                "and no set of rods was found that agrees with the result; it may be wrong for the real structure"
            )
            remarks.append(warning("slack-changes", text, names))
        return replace(result, warnings=(*result.remarks, *remarks))


class _Rods:
    """The tension-only members of one structure, and the structures that their choices have given."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.slackness = structure, Slackness(structure)
        self._structures: dict[bytes, Structure] = {}

    def under(self, combination: str | None, factor: float) -> Choice:
        held, growing = self.structure.multipliers(combination)
        tension, slack = self.slackness.solve(held + factor * growing)
        return self.slackness.choose(tension > 0, slack)

    def corrected(self, choice: Choice, tension: Array, wrong: Array, factors: Array) -> Choice:
        """The choice to try after one whose result had these `tensions_in` it."""
        slackness = self.slackness
        slack = -(slackness.unstressing(choice) @ factors) * self.structure.members.length[slackness.rods]
        slack = np.where(choice.removed, -tension / slackness.root_k**2, slack)
        tension, slack = slackness.corrected(tension * ~choice.removed, slack, factors)
        # Compression in the counted rod of a slack pair shows that the sway takes up the other.
        counted = ~choice.removed
        return slackness.choose((tension > 0) & ~(counted & wrong), slack, favour=counted * np.where(wrong, -1, 1))

    def structure_for(self, choice: Choice) -> Structure:
        rods, strains = self.slackness.rods, self.slackness.unstressing(choice)
        rod, case = strains.nonzero()
        key = choice.removed.tobytes() + rod.tobytes()
        if key not in self._structures:
            relieved = with_rod_strains(self.structure, rods[rod], case, strains[rod, case])
            self._structures[key] = without(relieved, rods[choice.removed])
        return self._structures[key]

    def tensions_in(self, state: StaticResult | Step, choice: Choice, factors: Array, finite: bool) -> Array:
        """The force in each rod that is counted, and that which each of the others would have if it were put back."""
        members, loads, rods = self.structure.members, self.structure.loads, self.slackness.rods
        nodes, length, along = members.nodes[rods], members.length[rods], members.axes[rods, 0]
        at_ends = state.displacements[nodes] + cross(state.rotations[nodes], members.node_arms[rods])
        moved = at_ends[:, 1] - at_ends[:, 0]
        stretch = norm(length[:, None] * along + moved) - length if finite else (moved * along).sum(axis=1)
        heated = np.flatnonzero(loads.strain)
        growth = (loads.strain * factors[loads.case] * np.diff(loads.places.span)[:, 0])[heated]
        stretch -= np.bincount(loads.places.member[heated], growth, len(members.length))[rods]
        carried = state.forces[state.shape._piece.searchsorted(rods), 0]
        return np.where(choice.removed, stretch * self.slackness.root_k**2, carried)

    def names(self, which: Array) -> list[str]:
        return [self.structure.members.names[rod] for rod in self.slackness.rods[which].tolist()]

    def remarks(self, choice: Choice, taken_up: Array | bool = False) -> list[Remark]:
        found, one_way = [], self.slackness.one_way(choice) & ~np.asarray(taken_up)
        if names := self.names(choice.removed):
            found.append(note("slack", f"left out as slack: tension-only {_members(names)}", names))
        if names := self.names((choice.crossed | choice.needed) & ~one_way & ~np.asarray(taken_up)):
            text = f"counted without stress, since any small sway takes up one rod of a slack pair: {_members(names)}"
            found.append(note("slack-pair", text, names))
        if names := self.names(one_way):
            text = (
                f"tension-only {_members(names)} is counted although it carries nothing, but it holds the structure "
                'one way only and nothing holds it the other; add a rod that crosses it, or make it a "truss"'
            )
            found.append(warning("slack-one-way", text, names))
        return found


_rods_of = lru_cache(maxsize=1)(_Rods)  # an analysis asks about one structure, once for each combination


def _decisive_state(result: StaticResult | PathResult) -> StaticResult | Step:
    if isinstance(result, StaticResult):
        return result
    return next((step for step in result.steps if step.factor == result.limit_factor), result.steps[-1])


def _members(names: list[str]) -> str:
    quoted = [f"'{name}'" for name in names[:_NAMED]] + [f"{len(names) - _NAMED} more"] * (len(names) > _NAMED)
    return f"member{'s' * (len(names) > 1)} {listed(quoted, 'and')}"
