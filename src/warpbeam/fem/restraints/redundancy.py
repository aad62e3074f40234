"""Whether a result depends on how redundant rigid restraints share their force, which statics leaves open.

The analysis shares it as equal springs would. Any other sharing differs by forces that balance among themselves.

- At a station they only move a force from one point of the section to another. That is bounded: no restraint's force
  changes by more than its group carries in all.
- Along a member they may be of any size, so there any effect counts. One sharing with unlike weights shows them all.
"""

from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.equilibrium import ARMS, State, equilibrium, rigid_forces_matter
from warpbeam.fem.geometric_stiffness import geometric_stiffness
from warpbeam.fem.stability import Stability, plus
from warpbeam.fem.system import System
from warpbeam.solvers.definite import factorise
from warpbeam.solvers.elimination import Sharing, eliminate
from warpbeam.solvers.matrices import between, connected_parts, entries, row_sizes, scale_columns, scale_rows

_OPEN = 0.01  # of the first factor: what the sharing may change unremarked
_MOST_STATIONS = 16  # in one group of restraints whose forces balance
_NOISE = 1e-6  # of the largest force, and of the elastic stiffness


def deciding_forces(system: System, state: State, factors: Array) -> int | None:
    """The support or tie whose force changes most, if another sharing changes the members' forces in a `state`."""
    if not system.stretches or (redundant := _redundant_rows(system)) is None:
        return None
    other = equilibrium(system, factors, sharing=redundant)
    unit = system.structure.members.length.max() ** ARMS
    if abs((other.forces - state.forces) / unit).max() <= _NOISE * abs(state.forces / unit).max():
        return None
    return redundant.owner_of_largest((other.row_forces - state.row_forces)[system.rigid])


def deciding_factors(solution: Stability) -> int | None:
    """The same, unless it is certain that no sharing lowers the first factor by 1%."""
    system, factor = solution.system, float(solution.factors[0]) * (1 - _OPEN)
    if not rigid_forces_matter(system) or (redundant := _redundant_rows(system)) is None:
        return None
    held, growing = solution.cases
    cases = held + factor * growing
    own, other = equilibrium(system, cases), equilibrium(system, cases, sharing=redundant)
    forces, moved = own.row_forces[system.rigid], (other.row_forces - own.row_forces)[system.rigid]
    if abs(moved / redundant.unit).max() <= _NOISE * abs(forces / redundant.unit).max():
        return None  # they carry nothing
    geometric = geometric_stiffness(system, own)

    def differs(state: State) -> bool:
        return _is_felt(system, plus(geometric_stiffness(system, state).matrix, -1.0, geometric.matrix))

    if not differs(other):
        return None
    other.actions.end_arms[...] = own.actions.end_arms  # which leaves what changes along the members
    if differs(other) or (bounded := _bound_at_stations(solution, redundant, forces)) is None:
        return redundant.owner_of_largest(moved)
    rotations, bound, at_stake = bounded
    turns = system.T[rotations.ravel()]
    worst = system.matrix(0 * geometric.blocks, between(turns, bound, turns))
    weakest = plus(solution.freed.elastic(system) + geometric.matrix, -1.0, worst)
    system.stiffness.make_room()
    stable = factorise(weakest, system.stiffness.diagonal).roundoff < np.inf
    return None if stable else redundant.owner_of_largest(at_stake)


class _Redundant(Sharing):
    """The rigid rows that can carry forces with no load. As a sharing, it gives them unlike weights."""

    def __init__(self, system: System, rows: Array) -> None:
        self.rows, self._usual, self._C = rows, system.sharing, system.C[rows]
        self._among = eliminate(self._C, system.scale)
        self._owner, self._scale = system.rows.owner[system.rigid], system.scale
        A, Iy, Iz = system.structure.members.table[:, :3].T
        power = (abs(system.rows.direction[system.rigid]) > 0).argmax(axis=1)
        self.unit: Array = np.sqrt((Iy + Iz) / A).max() ** ARMS[power]
        """For each rigid row: what makes its force compare with the others, moments being at a section's own lever."""
        unlike = 0.05 ** (np.arange(len(rows)) * 0.6180339887498949 % 1)
        self._unlike = Sharing(self._C, self._among, unlike * self.unit[rows] * self._among.sizes)

    def forces(self, residual: Array) -> Array:
        """The μ with Cᵀ μ = residual."""
        forces = self._usual.forces(residual)
        forces[self.rows] = self._unlike.forces(forces[self.rows] @ self._C)
        return forces

    def balanced_part(self, values: Array) -> Array:
        """The orthogonal projection of forces of `rows`, each over its `unit`, on those that balance."""
        unit = self.unit[self.rows]
        return np.asarray(values - self._equal.forces((values * unit) @ self._C) / unit)

    def owner_of_largest(self, forces: Array) -> int:
        """The support or tie that has most of these forces of the rigid rows."""
        return int(np.bincount(self._owner.clip(0), abs(forces / self.unit) * (self._owner >= 0)).argmax())

    @cached_property
    def groups(self) -> Array:
        """For each of `rows`: the first of those that it is linked with through their unknowns."""
        scaled = scale_columns(self._C, self._scale)
        row, column, value = entries(scale_rows(1 / row_sizes(scaled).clip(1e-300), scaled))
        links = np.column_stack([row, len(self.rows) + column])[abs(value) > _NOISE]
        return connected_parts(sum(self._C.shape), links)[: len(self.rows)]

    @cached_property
    def _equal(self) -> Sharing:
        return Sharing(self._C, self._among, self.unit[self.rows] * self._among.sizes)


_found: WeakKeyDictionary[System, _Redundant | None] = WeakKeyDictionary()


def _redundant_rows(system: System) -> _Redundant | None:
    if system not in _found:
        rows = system.reduction.self_stressed()
        if len(rows) and system.structure.source.folded_plates:
            rows = _without_seams(system, rows)
        _found[system] = _Redundant(system, rows) if len(rows) else None
    return _found[system]


def _without_seams(system: System, rows: Array) -> Array:
    """A diaphragm bears on every strip of its folded plate, so what their seams take at its ends is not open."""
    restraints, owner = system.structure.restraints, system.rows.owner[system.rigid[rows]]
    if system.stretches is None or (system.rigid[rows] >= system.spans[-1].start).any():
        return rows
    is_seam = np.zeros(len(restraints.entry), dtype=bool)
    is_seam[restraints.owner[restraints.places.along]] = True
    is_seam &= (np.arange(len(is_seam)) >= restraints.supports) & (
        restraints.entry >= len(system.structure.source.ties)
    )
    rows = rows[(owner < 0) | ~is_seam[owner.clip(0)]]
    return rows[eliminate(system.C[rows], system.scale).self_stressed()] if len(rows) else rows


def _is_felt(system: System, change: Any) -> bool:
    """Whether a change of the geometric stiffness is more than noise, by its forces on a random motion."""
    stiffness = system.stiffness
    push = np.random.default_rng(0).standard_normal(len(stiffness.diagonal)) * np.sqrt(stiffness.diagonal)
    motion = stiffness.solve(push)
    forces = change @ motion
    return bool(forces @ stiffness.solve(forces) > _NOISE**2 * (push @ motion))


def _bound_at_stations(solution: Stability, redundant: _Redundant, forces: Array) -> tuple[Array, Array, Array] | None:
    """The rotations (n, 3) of stations, as unknowns, and the most stiffness (n, 3, 3) that any sharing takes from them.

    Also, for each rigid row, how much of that it has at stake. None if a group runs along a member.
    """
    system = solution.system
    row, rotations, stiffness = _arm_stiffness(system, redundant)
    group, count = redundant.groups, len(redundant.rows)
    carried = np.bincount(group, abs(forces / redundant.unit)[redundant.rows])[group]
    # Groups do not affect one another, so the first station of every group is taken at once, then the second.
    keys, first, station = np.unique(group[row] * system.size + rotations[:, 0], return_index=True, return_inverse=True)
    of_group = keys // system.size
    rank = np.arange(len(keys)) - of_group.searchsorted(of_group)
    if rank.max(initial=0) >= _MOST_STATIONS:
        return None
    bound, at_stake = np.zeros((len(keys), 3, 3)), np.zeros(len(forces))
    for number in range(rank.max(initial=-1) + 1):
        by_row, on = np.zeros((count, 3, 3)), rank[station] == number
        np.add.at(by_row, row[on], stiffness[on])
        changes = np.array([redundant.balanced_part(part) for part in by_row.reshape(count, 9).T]).T.reshape(-1, 3, 3)
        changes *= carried[:, None, None] * (abs(changes) > _NOISE * abs(by_row).max())
        now = np.flatnonzero(rank == number)
        flexibility, by_group = np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 3, 3))
        flexibility[of_group[now]] = _flexibility(solution, rotations[first[now]])
        np.add.at(by_group, group, _either_way(changes, flexibility[group]))
        bound[now] = by_group[of_group[now]]
        at_stake[redundant.rows] += abs(by_row).sum(axis=(1, 2)) * abs(changes).sum(axis=(1, 2))
    return rotations[first], bound, at_stake * redundant.unit


def _either_way(changes: Array, flexibility: Array) -> Array:
    """Matrices (n, 3, 3) that are at least the changes and their opposites, and closest in flexible directions."""
    root = np.linalg.cholesky(flexibility)
    values, vectors = np.linalg.eigh(root.swapaxes(1, 2) @ changes @ root)
    vectors = np.linalg.solve(root.swapaxes(1, 2), vectors)
    return np.asarray(vectors * abs(values)[:, None] @ vectors.swapaxes(1, 2))


def _flexibility(solution: Stability, rotations: Array) -> Array:
    """(n, 3, 3): about that of the stations just under the first factor. Any other would give a looser bound."""
    system, members = solution.system, solution.system.structure.members
    in_mode = (system.T @ system.shared(solution.vectors[0]))[rotations]
    unloaded = (members.length / (3 * members.E * members.table[:, 1:3].min(axis=1))).max()
    least = np.maximum(unloaded, (in_mode**2).sum(axis=1))[:, None, None] * np.eye(3)
    return np.asarray(in_mode[:, :, None] * in_mode[:, None] / _OPEN + least)


def _arm_stiffness(system: System, redundant: _Redundant) -> tuple[Array, Array, Array]:
    """For each point that a redundant row holds: the row's place among them, the rotations there, and the geometric
    stiffness tr P − sym P that a `unit` of its force gives to those of them that are free.
    """
    position = np.full(len(system.rows.owner), -1)
    position[system.rigid[redundant.rows]] = np.arange(len(redundant.rows))
    found = []
    for part, span in zip(system.stations, system.spans):
        row, force, arm = part.levers()
        on = (position[span][row] >= 0) & force.any(axis=1) & arm.any(axis=1)
        found.append((position[span][row[on]], part.attached.unknowns[on, 3:6], force[on, :, None] * arm[on, None]))
    row, rotations, P = map(np.concatenate, zip(*found))
    stiffness = P.trace(axis1=1, axis2=2)[:, None, None] * np.eye(3) - (P + P.swapaxes(1, 2)) / 2
    free = _free_rotations(system, rotations)
    return row, rotations, redundant.unit[redundant.rows[row], None, None] * (free @ stiffness @ free)


def _free_rotations(system: System, rotations: Array) -> Array:
    """(n, 3, 3): projects on the turns that the rigid restraints allow, which a few random motions show."""
    T = system.reduction.T
    turns = (T @ np.random.default_rng(0).standard_normal((T.shape[1], 6)))[rotations]
    vectors, sizes, _ = np.linalg.svd(turns, full_matrices=False)
    return np.asarray(vectors * (sizes > _NOISE)[:, None] @ vectors.swapaxes(1, 2))
