"""Whether the factors depend on how redundant rigid restraints share their force, which statics leaves open."""

from typing import Any

import numpy as np

from warpbeam.fem.equilibrium import equilibrium, rigid_forces_matter
from warpbeam.fem.geometric import geometric_stiffness
from warpbeam.fem.stability import Stability
from warpbeam.solvers.definite import factorise

OPEN = 0.01  # of a factor: what the sharing may change unremarked


def deciding_restraint(solution: Stability) -> int | None:
    """The support or tie whose force changes most, if an arbitrary other sharing would move a factor by `OPEN`."""
    system, factors, diagonal = solution.system, solution.factors, solution.system.stiffness.diagonal
    if len(system.rigid) + len(system.reduction.kept) == system.size or not rigid_forces_matter(system):
        return None
    shares = 0.05 ** (np.arange(len(system.rigid)) * 0.6180339887498949 % 1)  # neighbours differ widely
    lowest = factors[0] * (1 - OPEN)
    present, changes = [(1.0, system.stiffness.matrix)], []
    shifts, moved = np.zeros(len(factors)), np.zeros(len(shares))
    for prestress, multiples, under in ((solution.held, 1.0, 1.0), (solution.growing, factors, lowest)):
        if prestress is not None:
            state = equilibrium(system, prestress.factors, shares=shares)
            own, other = prestress.geometric.matrix, geometric_stiffness(system, state).matrix
            shifts += multiples * np.array([x @ (other @ x - own @ x) for x in solution.vectors])
            moved += under * abs(state.row_forces - prestress.state.row_forces)[system.rigid]
            present.append((under, own))
            changes += [(under, other), (-under, own)]
    owners = system.rows.owner[system.rigid]
    moved *= (abs(system.C) @ system.scale) * (owners >= 0)
    probe = np.random.default_rng(0).standard_normal(len(diagonal)) / np.sqrt(diagonal)
    if abs(sum(times * (matrix @ probe) for times, matrix in changes) / np.sqrt(diagonal)).max() < 1e-9:
        return None
    # The found modes may be blind to the change, while it brings down one that lay above them.
    trials = ([*present, *((sense * times, matrix) for times, matrix in changes)] for sense in (1, -1))
    if abs(shifts).max() > OPEN or not all(_stable(terms, solution) for terms in trials):
        return int(np.bincount(owners.clip(0), moved).argmax())
    return None


def _stable(terms: list[tuple[float, Any]], solution: Stability) -> bool:
    system, total = solution.system, terms[0][1]
    for times, matrix in terms[1:]:
        total = total + times * matrix if system.dense else total.plus(times, matrix)
    system.stiffness.make_room()
    return factorise(total, system.stiffness.diagonal).roundoff < np.inf
