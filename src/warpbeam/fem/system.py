"""A discretised structure: its unknowns with the restraints eliminated, and its factorised elastic stiffness."""

from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.basis import PHI
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.free_motions import Holds, hold_spins, hold_swings
from warpbeam.fem.mechanism import mechanism
from warpbeam.fem.restraints.along_members import Lines, StretchRows
from warpbeam.fem.restraints.at_stations import Rows, StationRows, restraint_rows
from warpbeam.fem.restraints.spread_ties import spread_rows
from warpbeam.solvers.definite import Stiffness, factorise
from warpbeam.solvers.elimination import Sharing, eliminate, isolate
from warpbeam.solvers.matrices import (
    Entries,
    Matrix,
    between,
    entries,
    from_entries,
    row_sizes,
    scale_columns,
    scale_rows,
    stack,
)

DENSE = 600  # unknowns up to which matrices are dense, which spares a small analysis the import of SciPy
_DENSE_WEBS = 200  # and with bending webs, whose elements are so large that condensing them pays much sooner
_HUB = 30  # unknowns that follow one
_SINGULAR = 0.05  # the rounding error beyond which a stiffness cannot be told from a mechanism's


class System:
    """The chain of unknowns is z → x → y.

    x holds the motions of nodes and stations, then the elements' interior coefficients if rows or dense matrices need
    them; y holds every element's coefficients. z holds q, with x = T q, and then the interior coefficients not in x.
    """

    def __init__(
        self,
        elements: Elements,
        at_joints: list[StationRows],
        lines: Lines | None,
        roundoff: float,
        holds: Holds | None = None,
    ) -> None:
        """Unknowns are changed again, at some cost, if the rounding error would be over `roundoff`.

        `stiffness` includes the springs that hold the free motions. These are sought if `holds` are not given.
        """
        self.elements, self.structure = elements, elements.structure
        count, size, ends = elements.count, elements.basis.size, elements.basis.ends
        self.dense = elements.size + count * (size - ends) <= (_DENSE_WEBS if elements.webs else DENSE)
        self.width = size if self.dense or lines else ends
        self.size = elements.size + count * (self.width - ends)
        self.stretches = StretchRows(elements, lines) if lines else None
        self.stations = [
            restraint_rows(elements),
            *at_joints,
            *spread_rows(elements),
            *(self.stretches.at_stations() if self.stretches else ()),
        ]
        self._gather_rows([*self.stations, *([self.stretches] if self.stretches else [])])
        self.to_coefficients = self._coefficient_matrix()
        self.scale = self._scales()
        self.reduction = eliminate(self.C, self.scale, self._preference())
        self.blocks_diagonal = elements.stiffness.diagonal(axis1=1, axis2=2)
        self.holds = holds or Holds()
        self.stiffness = self._factorise(self.reduction.T)
        if holds is None and self.stiffness.roundoff > _SINGULAR:
            self._hold(hold_spins(elements, stack([self.C, self.R]), self.scale))
        loose = self._improve(roundoff)
        if holds is None and loose is not None:
            diagonal = self.blocks_diagonal[:, : self.width].ravel() @ self.to_coefficients**2
            if self._hold(hold_swings(elements, stack([self.C, self.R]), self.scale, self.holds, diagonal)):
                loose = self._improve(roundoff)
        if loose is not None:
            raise mechanism(self, loose)

    @cached_property
    def sharing(self) -> Sharing:
        """Gives the forces of the rigid restraints."""
        return Sharing(self.C, self.reduction, self.rows.weight[self.rigid])

    def held_motion(self, hold: int) -> Array:
        """The z that moves one of the `holds` by a unit, and no other."""
        force = self.holds.stiffness * (np.arange(len(self.holds.stiffness)) == hold)
        return self.stiffness.solve(self.generalised(np.zeros_like(self.blocks_diagonal), force @ self.H))

    def energy(self, coefficients: Array, stretch: Array) -> float:
        """About twice what the elements and the springs store."""
        return float((coefficients**2 * self.blocks_diagonal).sum() + self.k @ stretch**2)

    def elastic_matrix(self, *roots: Entries) -> Any:
        """That of the elements and springs, and of springs of unit stiffness on these combinations of the `holds`."""
        count = len(self.holds.stiffness)
        springs = self.RT.T @ scale_rows(self.k, self.RT) if len(self.k) else None
        if count:
            held = from_entries((count, count), self.dense, *roots) @ (self.H @ self.T)
            springs = held.T @ held if springs is None else springs + held.T @ held
        return self.matrix(self.elements.stiffness, springs)

    def matrix(self, blocks: Array, extra: Matrix | None) -> Any:
        """The matrix in z of blocks in y and a matrix in q."""
        if self.dense:
            of_blocks = between(self.B, blocks, self.B)
            return of_blocks if extra is None else of_blocks + extra
        from warpbeam.solvers.blocks import BlockMatrix, Blocks

        if extra is None:
            extra = from_entries((self.T.shape[1],) * 2, False, (np.empty(0), np.empty(0), np.empty(0)))
        return BlockMatrix(self._layout, ((1.0, Blocks(blocks, blocks is self.elements.stiffness)),), extra)

    def coefficients(self, z: Array) -> Array:
        """(..., elements, size): y for z (..., unknowns)."""
        y = z @ self.B.T if self.dense else (self._layout.Z @ z.T).T
        return y.reshape(*z.shape[:-1], self.elements.count, self.elements.basis.size)

    def shared(self, z: Array) -> Array:
        """q for z (..., unknowns), as columns."""
        return z[..., : self.T.shape[1]].T

    def generalised(self, on_coefficients: Array, on_motions: Array) -> Array:
        """The forces on z of forces on y and on x."""
        if self.dense:
            return on_coefficients.ravel() @ self.B + on_motions @ self.T
        forces = self._layout.Z_transposed @ on_coefficients.ravel()
        forces[: self.T.shape[1]] += self.T.T @ on_motions
        return forces

    def _gather_rows(self, parts: list[StationRows | StretchRows]) -> None:
        bounds = [0, *accumulate(len(part.rows.owner) for part in parts)]
        self.spans = [slice(a, b) for a, b in pairwise(bounds)]
        """The rows of each of `stations`, then of `stretches`."""
        self.rows = parts[0].rows
        if len(parts) > 1:
            self.rows = Rows._make(np.concatenate(columns) for columns in zip(*(part.rows for part in parts)))
        listed = [part.entries() for part in parts]
        starts = bounds[:-1]
        if self.elements.webs:
            listed += [part.flange_entries(self.elements) for part in self.stations]
            starts += bounds[: len(self.stations)]
        shifted = ((rows + start, columns, values) for (rows, columns, values), start in zip(listed, starts))
        matrix = from_entries((bounds[-1], self.size), self.dense, *shifted)
        rigid = np.isinf(self.rows.stiffness)
        self.rigid, self.springs = rigid.nonzero()[0], (~rigid).nonzero()[0]
        self.C: Matrix = matrix[self.rigid]
        self.R: Matrix = matrix[self.springs]
        self.k = self.rows.stiffness[self.springs]

    def _coefficient_matrix(self) -> Matrix:
        elements = self.elements
        rows = np.arange(elements.count * self.width).reshape(-1, self.width)
        interior = np.arange(elements.size, self.size)
        unknowns, from_unknowns = elements.at_ends()
        ends = rows[:, : elements.basis.ends, None], unknowns[:, None], from_unknowns
        inside = rows[:, elements.basis.ends :].ravel(), interior, np.ones(len(interior))
        return from_entries((rows.size, self.size), self.dense, ends, inside)

    def _scales(self) -> Array:
        """Sizes at which translations, rotations and rates of twist are comparable, whatever the units."""
        elements, members = self.elements, self.structure.members
        A, Iy, Iz = members.table[:, :3].T
        length = float((members.length**2 * (Iy + Iz) / A).max() ** 0.25)
        by_freedom = np.array([length, length, length, 1.0, 1.0, 1.0, 1 / length])
        scale = np.empty(self.size)
        scale[: elements.joints.size] = by_freedom[elements.joints.freedom]
        scale[elements.unknowns] = by_freedom
        if elements.webs:
            is_slope = elements.webs.unknowns.is_slope
            scale[elements.size - len(is_slope) : elements.size] = np.where(is_slope, 1 / length, 1.0)
        twist = elements.basis.field[elements.basis.ends : self.width] >= PHI
        scale[elements.size :] = np.where(twist, 1.0, length / elements.half).ravel()
        return scale

    def _preference(self) -> Array:
        """Which unknowns the rigid rows should remove: interior ones, and those of every second strip.

        Such a strip follows its two neighbours. Any other choice makes it follow all the strips of its plate.
        """
        elements, restraints = self.elements, self.structure.restraints
        preference = np.zeros(self.size)
        preference[elements.size :] = 1
        if not self.stretches:
            return preference
        follows = np.zeros(len(self.structure.members.length), dtype=bool)
        pairs = restraints.places.member[restraints.supports :][restraints.places.along[restraints.supports :]]
        pairs = pairs.reshape(-1, 2)
        pairs = pairs[pairs[:, 1] == pairs[:, 0] + 1]
        follows[pairs[pairs % 2 == 1]] = True
        follows = follows[elements.member]
        preference[elements.unknowns[follows]] = 2
        preference[elements.size :] += 2 * follows.repeat(self.width - elements.basis.ends)
        return preference

    def _factorise(self, T: Matrix, isolated: bool = False) -> Stiffness:
        self.T, self.B, self.RT = T, self.to_coefficients @ T, self.R @ T
        weights = self.blocks_diagonal[:, : self.width].ravel()
        self.H, holding = self.holds.matrix(self.size, self.dense), self.holds.stiffness
        if isolated:
            diagonal = weights @ self.B**2 + self.k @ self.RT**2 + holding @ (self.H @ T) ** 2
        else:
            diagonal = (weights @ self.to_coefficients**2 + self.k @ self.R**2 + holding @ self.H**2) @ T**2
        if not self.dense:
            from warpbeam.solvers.blocks import Layout

            self._layout = Layout(self.B, self.elements.count, self.elements.basis.size, self._groups())
            diagonal = np.concatenate([diagonal, self.blocks_diagonal[:, self.width :].ravel()])
        every = np.arange(len(holding))
        return factorise(self.elastic_matrix((every, every, np.sqrt(holding))), diagonal)

    def _groups(self) -> Array:
        """The node, station or element of each entry of q."""
        elements = self.elements
        inside = np.arange(elements.count).repeat(self.width - elements.basis.ends)
        first = len(self.structure.node_names) + len(elements.widths)
        groups = np.concatenate([elements.groups(), first + inside])[self.reduction.kept]
        # Many strips follow the few unknowns of their plate's own plane, which would draw their groups in with them.
        is_hub = np.bincount(entries(self.reduction.T)[1], minlength=len(groups)) > _HUB
        return np.asarray(2 * groups + is_hub)

    def _hold(self, holds: Holds) -> bool:
        """Factorises again with these, if there are more of them than before."""
        if len(holds.stiffness) == len(self.holds.stiffness):
            return False
        self.holds = holds
        self.stiffness = self._factorise(self.reduction.T)
        return True

    def _improve(self, roundoff: float) -> Array | None:
        """Brings the rounding error down to `roundoff` if it can. Returns a q that nothing seems to resist, if any."""
        if self.stiffness.roundoff > roundoff and (loose := self._isolate_stiff_parts()) is not None:
            return loose
        return self.stiffness.softest()[: self.T.shape[1]] if self.stiffness.roundoff > _SINGULAR else None

    def _isolate_stiff_parts(self) -> Array | None:
        """Makes the strains of stiff elements and springs unknowns of their own, or returns a q that strains none."""
        stiffness = np.concatenate([self.blocks_diagonal[:, : self.width].ravel(), self.k, self.holds.stiffness])
        sizes = row_sizes(scale_columns(stack([self.to_coefficients, self.R, self.H]), self.scale))
        change, loose = isolate(stack([self.B, self.RT, self.H @ self.T]), stiffness, sizes)
        if change is None:
            return None
        if len(loose):
            return np.asarray(change @ (np.arange(change.shape[1]) == loose[0]))
        before = self.stiffness.roundoff
        self.stiffness = self._factorise(self.T @ change, isolated=True)
        if self.stiffness.roundoff > before:
            self.stiffness = self._factorise(self.reduction.T)
        return None
