"""An estimate, from the linear elements, of what deflection before buckling adds to the stiffness.

The linear theory takes its forces from first-order statics and applies them to the straight structure. The estimate
adds the two terms of the next order that a ratio of stiffnesses can make large while the rotations are still small:

1. The forces change. Deflection amplifies the moments (P-δ), and a member that bends or turns draws its ends together,
   which changes the axial forces wherever that is resisted, as in a shallow arch.
2. The members are curved. A section that twists by φ then has the curvature κ about other axes of its own, which adds
   ∫ φ (Jκ)ᵀ D δκ + ½ φ² ((Jκ)ᵀ D Jκ − κᵀ D κ) dx to the energy of a small change δκ. D is the bending stiffness, and J
   turns a vector by a right angle.
"""

from dataclasses import replace
from functools import cached_property
from math import isfinite, sqrt
from typing import Any

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.attachment import Actions
from warpbeam.fem.element.basis import STRAINS
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.element.energy import PRISMATIC, phi
from warpbeam.fem.geometric_stiffness import geometric_blocks
from warpbeam.fem.stability import Stability, plus
from warpbeam.fem.system import System
from warpbeam.solvers.definite import Stiffness, factorise
from warpbeam.vectors import apply


def rotations(elements: Elements, coefficients: Array) -> Array:
    """(elements, points, 3): the sections' rotations in local axes."""
    return elements.fields(coefficients, elements.basis.table[:, 3:6])


def largest_rotation(elements: Elements, coefficients: Array) -> float:
    """Of any section, in radians."""
    return sqrt((rotations(elements, coefficients) ** 2).sum(axis=-1).max())


def curvatures(elements: Elements, coefficients: Array) -> Array:
    """(elements, points, 2): about y and z."""
    return elements.fields(coefficients, elements.basis.table[:, 7:9]) / elements.half[..., None]


def bending_moments(elements: Elements, coefficients: Array) -> Array:
    """(elements, points, 2): My and Mz from the curvatures."""
    return apply(elements.bending_stiffness, curvatures(elements, coefficients))


def drawing_in(system: System, stiffness: Stiffness, coefficients: Array) -> tuple[Array, Array]:
    """The motion and the axial forces (elements, 1) that arise because slopes shorten the members' chords."""
    elements = system.elements
    mean = elements.basis.weights / 2
    shortening = (rotations(elements, coefficients)[..., 1:] ** 2).sum(axis=2) @ mean / 2
    EA = elements.E[:, 0] * (elements.section.A * mean).sum(axis=1)
    mean_strain = mean @ elements.basis.table[:, STRAINS][:, -1]
    loads = (-2 * EA * shortening)[:, None] * elements.half * mean_strain
    motion = _response(system, stiffness, loads)
    return motion, (EA * (motion @ mean_strain + shortening))[:, None]


def _response(system: System, stiffness: Stiffness, loads: Array) -> Array:
    """The elements' coefficients under loads on them."""
    return system.coefficients(stiffness.solve(system.generalised(loads, np.zeros(system.size))))


class Deflected:
    """The structure of a buckling analysis under its held loads and a factor on the others."""

    def __init__(self, solution: Stability, factor: float) -> None:
        self.solution, self.system, self.factor = solution, solution.system, factor
        self._elastic, self._held, self._growing = solution.freed.elastic(self.system), solution.held, solution.growing
        self.first_order: Array = factor * self._growing.state.coefficients
        if self._held:
            self.first_order += self._held.state.coefficients

    @cached_property
    def linear_matrix(self) -> Any:
        """K + Kg, as in the linear theory."""
        matrix = plus(self._elastic, self.factor, self._growing.geometric.matrix)
        return matrix + self._held.geometric.matrix if self._held else matrix

    @cached_property
    def second_order(self) -> tuple[Array, Array, Array]:
        """What is added to the first-order motion by P-δ and by the drawing in, and to the axial forces."""
        system, elements = self.system, self.system.elements
        system.stiffness.make_room()
        softened = factorise(self.linear_matrix, system.stiffness.diagonal)
        if not isfinite(softened.roundoff):
            raise np.linalg.LinAlgError("the factor is not below the first")
        loads = -self.factor * apply(self._growing.geometric.blocks, self.first_order)
        if self._held:
            loads -= apply(self._held.geometric.blocks, self.first_order)
        amplified = _response(system, softened, loads)
        drawn, axial = drawing_in(system, softened, self.first_order + amplified)
        stretch = elements.fields(amplified, elements.basis.table[:, STRAINS])[..., -1]
        return amplified, drawn, axial + elements.E * elements.section.A * stretch

    @cached_property
    def force_blocks(self) -> Array:
        """The geometric stiffness of the change in the forces."""
        elements, (amplified, drawn, axial) = self.system.elements, self.second_order
        s, a, change = elements.section, elements.half, amplified + drawn
        strains = elements.fields(change, elements.basis.table[:, STRAINS])
        moments = bending_moments(elements, change)
        slopes = elements.basis.derivative @ moments / a[..., None]
        forces = np.zeros((*elements.x.shape, 7))
        forces[..., 0], forces[..., 1], forces[..., 2] = axial, -slopes[..., 1], slopes[..., 0]
        forces[..., 4], forces[..., 5] = moments[..., 0] - axial * s.zs, moments[..., 1] + axial * s.ys
        forces[..., 6] = -elements.E * s.Iw * strains[..., 3] / a**2
        known = self.solution.growing.state
        return geometric_blocks(elements, replace(known, forces=forces, actions=Actions(elements)))[0]

    @cached_property
    def added_blocks(self) -> Array:
        """Both terms."""
        amplified, drawn, _ = self.second_order
        return self.force_blocks + self.curvature_blocks(self.first_order + amplified + drawn)

    def curvature_blocks(self, coefficients: Array) -> Array:
        """The stiffness that the curvature of this motion adds."""
        elements = self.system.elements
        D, kappa = elements.bending_stiffness, curvatures(elements, coefficients)
        turned = kappa[..., ::-1] * [1.0, -1.0]
        coupling = apply(D, turned)
        against_twist = (turned * coupling - kappa * apply(D, kappa)).sum(axis=2)
        bending = coupling[..., 0] * PRISMATIC.kappa_y + coupling[..., 1] * PRISMATIC.kappa_z
        return elements.matrices(2 * (phi * bending) + against_twist * phi**2)

    def is_stable(self, blocks: Array, reserve: float = 0.0) -> bool:
        """With these blocks added to the linear theory's matrix, and with a share of K kept in `reserve`."""
        system = self.system
        matrix = plus(self.linear_matrix + system.matrix(blocks, None), -reserve, self._elastic)
        if not system.dense:
            from warpbeam.solvers.blocks import BlockFactors

            return not BlockFactors(matrix, keep=False).negatives
        scale = 1 / np.sqrt(system.stiffness.diagonal)
        try:
            np.linalg.cholesky(matrix * scale * scale[:, None])
        except np.linalg.LinAlgError:
            return False
        return True
