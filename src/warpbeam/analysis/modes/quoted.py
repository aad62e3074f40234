"""Which of a mode's forces and lengths mean what a designer takes them for.

The compression in a lateral-torsional mode is no Ncr, a length about an axis that does not bend is no buckling length,
and the moment in one strip is not the Mcr of a folded plate.
"""

from collections.abc import Sequence

import numpy as np

from warpbeam.analysis.modes.assembly_totals import assembly_pieces, totals
from warpbeam.analysis.modes.participation import has_part, shares
from warpbeam.analysis.modes.terms import BENDING, TWIST, Energies, Terms
from warpbeam.fem.element.basis import MOTION, STRAINS
from warpbeam.fem.stability import Stability
from warpbeam.results.buckling import DesignValues, Quoted

_ALONE = 0.02  # of the work in a mode: one kind of force acts alone if the other does less
_DRIVES = 0.01
_AT_FORK = 0.01  # of the largest in the span: the motion and the curvature that still count as none


def quoted_values(solution: Stability, values: Sequence[DesignValues]) -> list[list[Quoted]]:
    """For each mode, given its `values`: the assemblies and members that buckle in it, by their shares of the work."""
    structure = solution.system.structure
    members, energies = structure.members, _energies(solution)
    names = [*structure.source.lattices, *structure.source.folded_plates]
    assemblies = {name: assembly_pieces(structure, name) for name in names}
    single = np.arange(len(members.given_names)) < len(structure.source.members)
    has_length = np.zeros((len(single), 2), dtype=bool)
    quoted = []
    for mode, (Ncr, Mcr, Lcr_y, Lcr_z, C1) in enumerate(values):
        own = Energies._make(array[mode, None] for array in energies)
        force = np.nan_to_num([Ncr, Ncr, Ncr, Mcr]).T
        part = has_part(own, force > 0, force, members.given_length)[0]
        share = shares(np.maximum(own.work.sum(axis=2, keepdims=True), 0.0)).ravel()
        by_bending = own.work[..., BENDING].sum() / (own.work.sum() + 1e-300)
        nothing = np.full(len(single), np.nan)
        if abs(by_bending) < _ALONE:
            buckles, bends = part[:, :BENDING].any(axis=1), part[:, :TWIST] & ~has_length
            columns = [Ncr, nothing, *np.where(bends.T, [Lcr_y, Lcr_z], np.nan), nothing, nothing, nothing]
        elif abs(by_bending - 1) < _ALONE:
            plain = mode == 0 and not np.isnan(C1).all() and _plain_span(solution)
            buckles = part[:, BENDING]
            columns = [nothing, Mcr, nothing, nothing, C1 if plain else nothing, nothing, nothing]
        else:
            buckles, columns = part.any(axis=1), [*[nothing] * 5, Ncr, Mcr]
        has_length |= part[:, :TWIST]

        shown = np.flatnonzero(buckles & single)
        table = np.transpose(columns)[shown].tolist()
        rows = [(share[m], Quoted(members.given_names[m], *row)) for m, row in zip(shown, table)]
        for name, pieces in assemblies.items():
            if (together := share[np.unique(members.owner[pieces])].sum()) > _DRIVES:
                rows.append((together, _of_assembly(solution, mode, name)))
        rows.sort(key=lambda row: -round(row[0], 6))
        quoted.append([row for _, row in rows if not np.isnan(row[1:]).all()])
    return quoted


def _energies(solution: Stability) -> Energies:
    """With the work of the held loads and of the growing loads at each mode's factor."""
    energies = Terms(solution.system, solution.growing).energies(solution.coefficients)
    work = solution.factors[:, None, None] * energies.work
    if solution.held:
        work += Terms(solution.system, solution.held).energies(solution.coefficients).work
    return energies._replace(work=work)


def _of_assembly(solution: Stability, mode: int, name: str) -> Quoted:
    N, M = totals(solution.system.elements, solution.forces(solution.factors[mode]), name)
    nothing = np.nan
    if np.isnan(N) or np.isnan(M):
        return Quoted(name, N, M, nothing, nothing, nothing, nothing, nothing)
    return Quoted(name, nothing, nothing, nothing, nothing, nothing, N, M)


def _plain_span(solution: Stability) -> bool:
    """Whether a single span is what the codes' C1 is for: doubly symmetric, on forks, and loaded at its centroid."""
    elements, members = solution.system.elements, solution.system.structure.members
    s, a = elements.section, elements.half[..., None]
    radius = float(elements.radius.max())
    if abs(np.array([s.ys, s.zs, s.beta_y, s.beta_z])).max() > 1e-6 * radius:
        return False
    motion = elements.fields(solution.coefficients[0], elements.basis.table[:, MOTION])
    strains = elements.fields(solution.coefficients[0], elements.basis.table[:, STRAINS])
    twist = motion[..., 3]
    sway, curvature = np.hypot(motion[..., 1], motion[..., 2]), np.hypot(strains[..., 1], strains[..., 2])
    fields = abs(np.stack([twist, sway * a[..., 0], curvature / a[..., 0], strains[..., 3] / a[..., 0] ** 2]))
    x = members.positions(elements.member.repeat(twist.shape[1]), elements.x.ravel()) @ members.axes[0, 0]
    fields = fields.reshape(len(fields), -1)
    if (fields[:, [x.argmin(), x.argmax()]].max(axis=1) > _AT_FORK * fields.max(axis=1)).any():
        return False
    for prestress in filter(None, (solution.held, solution.growing)):
        actions = prestress.state.actions
        can_twist = abs(twist[:, [0, -1]]) > _AT_FORK * abs(twist).max()
        arms = abs(actions.spread_arms).max() * a.max() + abs(actions.end_arms[can_twist]).max(initial=0.0)
        if arms > 1e-6 * abs(prestress.state.forces[..., 4:6]).max():
            return False
    return True
