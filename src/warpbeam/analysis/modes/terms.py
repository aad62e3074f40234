"""The geometric stiffness as four terms in each member, which can be scaled apart.

An axial force N alone stores ½ ∫ N (θy² + θz² + i² φ′²) dx. Here θy and θz are the slopes of the centroid's line
about the principal axes, and i is the polar radius of gyration about the centroid. Those are the first three terms. The
fourth, bending, is all the rest: moments, shears, torque, and the height of loads and reactions.
"""

from typing import NamedTuple

import numpy as np

from warpbeam.analysis.modes.principal_axes import principal_axes
from warpbeam.arrays import Array
from warpbeam.fem.element.basis import LENGTH_POWER
from warpbeam.fem.element.energy import PRISMATIC, THETA, phi
from warpbeam.fem.element.forms import Field
from warpbeam.fem.geometric_stiffness import Geometric, crossing_moments
from warpbeam.fem.prestress import Prestress
from warpbeam.fem.system import System
from warpbeam.solvers.matrices import Matrix, between

ABOUT_Y, ABOUT_Z, TWIST, BENDING = range(4)


class Energies(NamedTuple):
    """Arrays (modes, members, 4) of each term, or of the motion on which it works."""

    work: Array
    """Of the term at a factor of 1."""
    strain: Array
    """For bending it is that of twist and of flexure about the minor axis."""
    slope: Array
    """The mean square of the slope, in the two terms of flexure."""
    sway: Array
    """The square of the mean slope, in the same two."""


class Terms:
    """Those of one state of equilibrium on one mesh."""

    def __init__(self, system: System, whole: Prestress) -> None:
        self.system, self.whole = system, whole
        elements, members = system.elements, system.structure.members
        self._axes = principal_axes(members)
        self._member = members.owner[elements.member]
        self._first = self._member.searchsorted(np.arange(len(members.given_names)))
        self._lengths = elements.half * elements.basis.weights
        self._N = whole.state.forces[..., 0]
        self._stretched = (self._N >= 0).all(axis=1)
        self._angle = self._axes.angle[elements.member, None]
        self._slopes = self._centroid_slopes()

    def scaled(self, weights: Array, tension: Array) -> Prestress:
        """With each member's terms times `weights` (members, 4), but the axial terms times `tension` (members, 3)
        wherever they only stiffen it."""
        system, whole = self.system, self.whole.geometric
        each = weights[self._member]
        each[self._stretched, :BENDING] = tension[self._member[self._stretched]]
        bending = each[:, BENDING, None]
        # The whole holds the axial terms too, so they are added with what their weights have over that of bending.
        about_y, about_z, twist = (self._N * (each[:, [term]] - bending) for term in range(BENDING))
        theta_y, theta_z, spin = self._slopes
        blocks = system.elements.matrices(about_y * theta_y**2 + about_z * theta_z**2 + twist * spin**2)
        crossing = None
        if bending.any():
            blocks += bending[..., None] * whole.blocks
            crossing = crossing_moments(system, self.whole.state.row_forces * self._row_weights(weights[:, BENDING]))
        if (arms := self._along_arms(each[:, :TWIST] - bending)) is not None:
            crossing = arms if crossing is None else crossing + arms
        geometric = Geometric(system.matrix(blocks, crossing), blocks, self._wave_terms(each))
        return Prestress(self.whole.factors, self.whole.state, geometric)

    def energies(self, coefficients: Array) -> Energies:
        """For modes (modes, elements, size)."""
        elements = self.system.elements
        slopes = np.stack([self._values(slope, coefficients) for slope in self._slopes], axis=3)
        axial = -np.einsum("ep,mepk->mek", self._N * self._lengths, slopes**2)
        by_element = coefficients.swapaxes(0, 1)
        whole = -((by_element @ self.whole.geometric.blocks) * by_element).sum(axis=2).T
        work = np.concatenate([axial, (whole - axial.sum(axis=2))[..., None]], axis=2)

        flexure, length = slopes[..., :TWIST], self._in_members(2 * elements.half[None])
        square = self._in_members(np.einsum("ep,mepk->mek", self._lengths, flexure**2)) / length
        mean = self._in_members(np.einsum("ep,mepk->mek", self._lengths, flexure)) / length
        padding = ((0, 0), (0, 0), (0, 2))
        strain = self._in_members(self._strain(coefficients))
        return Energies(self._in_members(work), strain, np.pad(square, padding), np.pad(mean**2, padding))

    def _in_members(self, values: Array) -> Array:
        return np.add.reduceat(values, self._first, axis=1)

    def _values(self, field: Field, coefficients: Array) -> Array:
        """(modes, elements, points)."""
        elements = self.system.elements
        basis, total = elements.basis, np.zeros(())
        for (number, order), factor in field.terms.items():
            own = coefficients @ (basis.derivatives[order] * (basis.field == number)).T
            total = total + factor * elements.half ** (LENGTH_POWER[number] - order) * own
        return total

    def _principal(self, about_y: Field, about_z: Field) -> tuple[Field, Field]:
        cos, sin = np.cos(self._angle), np.sin(self._angle)
        return (cos * about_y + sin * about_z, cos * about_z - sin * about_y) if sin.any() else (about_y, about_z)

    def _centroid_slopes(self) -> tuple[Field, Field, Field]:
        """θy, θz and i φ′. Twist moves the centroid by its arm from the shear centre."""
        elements = self.system.elements
        s, slopes = elements.section, []
        for slope, offset in zip(THETA[1:], (s.ys, s.zs)):
            if offset.any():
                slope += offset * phi.prime
                if elements.tapered:
                    slope += offset @ elements.basis.derivative.T / elements.half * phi
            slopes.append(slope)
        return *self._principal(*slopes), elements.radius * phi.prime

    def _strain(self, coefficients: Array) -> Array:
        """(modes, elements, 4), without the coupling that a taper brings."""
        elements = self.system.elements
        s, E, cos, sin = elements.section, elements.E, np.cos(self._angle), np.sin(self._angle)
        strains = *self._principal(PRISMATIC.kappa_y, PRISMATIC.kappa_z), PRISMATIC.twist, PRISMATIC.warping
        kappa_y, kappa_z, rate, warping = (self._values(strain, coefficients) for strain in strains)
        Iy = s.Iy * cos**2 + s.Iz * sin**2 - 2 * s.Iyz * sin * cos
        about_y, about_z = E * Iy * kappa_y**2, E * (s.Iy + s.Iz - Iy) * kappa_z**2
        twist = elements.G * s.It * rate**2 + E * s.Iw * warping**2
        minor = np.where(self._axes.z_is_major[elements.member, None], about_y, about_z)
        densities = about_y, about_z, twist, minor + twist
        return np.stack([(density * self._lengths).sum(axis=2) for density in densities], axis=2)

    def _along_arms(self, weights: Array) -> Matrix | None:
        """A rigid arm that carries on a member's line stores ½ N a (θy² + θz²) as its node turns, and so is part of the
        member's flexure. `weights` are (elements, 2)."""
        system = self.system
        members, piece = system.structure.members, system.elements.member
        reach = (members.node_arms * members.axes[:, :1]).sum(axis=2) * [1.0, -1.0]
        own, end = np.nonzero(reach)
        if not len(own):
            return None
        element = np.where(end, piece.searchsorted(own, "right") - 1, piece.searchsorted(own))
        cos, sin = np.cos(self._angle[element]), np.sin(self._angle[element])
        y, z = members.axes[own, 1], members.axes[own, 2]
        principal = np.stack([cos * y + sin * z, cos * z - sin * y], axis=1)
        stiffness = weights[element] * (self._N[element, -end] * reach[own, end])[:, None]
        turns = system.T[(6 * members.nodes[own, end, None] + np.arange(3, 6)).ravel()]
        return between(turns, np.einsum("nk,nki,nkj->nij", stiffness, principal, principal), turns)

    def _row_weights(self, bending: Array) -> Array:
        """A hinge takes the weight of its member, and a tie or support that of the member of its second side."""
        structure, owner = self.system.structure, self.system.rows.owner
        restraints = structure.restraints
        piece = np.where(owner < -1, (-2 - owner) // 2, -1)
        held = owner[owner >= 0]
        piece[owner >= 0] = restraints.places.member[np.maximum(held, 2 * held - restraints.supports + 1)]
        return np.where(piece >= 0, bending[structure.members.owner[piece]], bending.min())

    def _wave_terms(self, each: Array) -> Array:
        """`Geometric.terms` for the weights (elements, 4), which say how fine the mesh must be."""
        elements, N = self.system.elements, self._N
        s, terms = elements.section, self.whole.geometric.terms
        about_y, about_z, twist, bending = each.T[..., None]
        Iy, Iz = self._axes.Iy[elements.member, None], self._axes.Iz[elements.member, None]
        gyration = (s.Iy + s.Iz) / s.A
        scaled = bending * terms
        # Waves are reckoned in the weaker plane, so a force that acts only in the stiffer one counts for less.
        scaled[0] = N * np.maximum(about_y / Iy, about_z / Iz) * np.minimum(Iy, Iz)
        scaled[2] -= (about_z - bending) * N * s.zs
        scaled[3] += (about_y - bending) * N * s.ys
        scaled[4] += N * ((twist - bending) * gyration + (about_z - bending) * s.zs**2 + (about_y - bending) * s.ys**2)
        return scaled
