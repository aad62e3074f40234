"""The Vlasov elements of a mesh: their unknowns, their kinematics and their elastic stiffness.

An element's motion is that of the line between the nodes, in the order ux uy uz rx ry rz warp. Its fields v and w are
the shear centre's, which in a tapered member runs straight from one end of the element to the other.
"""

from functools import cached_property

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.basis import ENDS, Basis
from warpbeam.fem.element.energy import PRISMATIC, elastic_energy, tapered_strains
from warpbeam.fem.element.forms import Energy
from warpbeam.fem.element.integration import integrated
from warpbeam.fem.joints import Joints
from warpbeam.fem.mesh import Mesh
from warpbeam.fem.web.continuity import Continuity
from warpbeam.fem.web.webs import BendingWebs

_IDENTITY = np.eye(7)


class Elements:
    """Arrays over the elements. Those over points too have a single point if no member tapers."""

    def __init__(self, mesh: Mesh, basis: Basis, joints: Joints, continuity: Continuity | None = None) -> None:
        """With the `continuity` of the webs, and a basis that has their fields, the webs of I members bend."""
        members = mesh.structure.members
        self.mesh, self.basis, self.joints, self.structure = mesh, basis, joints, mesh.structure
        self.count, self.member = len(mesh), mesh.member
        self.x = mesh.distances(basis.xi)
        self.half = (mesh.end - mesh.start)[:, None] / 2
        self.axes, self.warps = members.axes[self.member], joints.warps[self.member]
        self.E, self.G = members.E[self.member, None], members.G[self.member, None]
        self.section = section = members.sections(self.member, self.x)
        self.tapered = bool(members.tapers)

        self.centre = np.zeros((*section.A.shape, 3))
        """The shear centre from the line between the nodes, in local axes."""
        self.centre[..., 1], self.centre[..., 2] = section.ys, section.zs + section.zc
        self.slope = (self.centre[:, -1:] - self.centre[:, :1]) / (2 * self.half[..., None])
        if self.tapered:
            self.centre = self.centre_at(basis.xi)
        self.off_centre = bool(np.count_nonzero(self.centre))
        self.kinematics = self._kinematics(self.centre)
        """Takes the first seven fields to the local motion."""
        self._number()
        self.webs = BendingWebs(self, continuity, self.size) if continuity else None
        if self.webs:
            self.size += len(self.webs.unknowns.end)

    def centre_at(self, xi: Array) -> Array:
        """(elements, k, 3)."""
        return self.centre[:, :1] + self.slope * (self.half * (1 + xi))[..., None]

    def motion(self, coefficients: Array, xi: Array) -> Array:
        """(elements, k, 7): the local motion at points ξ."""
        kinematics = self._kinematics(self.centre_at(xi)) if self.tapered else self.kinematics
        return (kinematics @ self.fields(coefficients, self.basis.at(xi)[:, :7])[..., None])[..., 0]

    @staticmethod
    def fields(coefficients: Array, table: Array) -> Array:
        """(..., points, k): what a table of the basis gives for coefficients (..., size)."""
        return (coefficients @ table.reshape(-1, table.shape[-1]).T).reshape(*coefficients.shape[:-1], *table.shape[:2])

    @cached_property
    def from_unknowns(self) -> Array:
        """(elements, 14, 14): takes `unknowns` to the first coefficients of the basis."""
        turn = np.zeros((self.count, 1, 7, 7))
        turn[:, 0, :3, :3] = turn[:, 0, 3:6, 3:6] = self.axes
        turn[:, 0, 6, 6] = 1.0
        ends = self.kinematics[:, [0, -1]] if self.tapered else self.kinematics
        diagonal = ends.diagonal(axis1=2, axis2=3)[..., None]
        # Only the column of Φ is off the diagonal, so the inverse is that column with its sign changed.
        inverse = (2 * _IDENTITY - ends / diagonal) / diagonal.swapaxes(2, 3)
        fields = inverse @ turn
        per_end = self.basis.from_ends.reshape(ENDS, 2, 7).swapaxes(0, 1) @ fields
        return per_end.swapaxes(1, 2).reshape(self.count, ENDS, ENDS)

    def at_ends(self) -> tuple[Array, Array]:
        """`unknowns` (elements, ends) and `from_unknowns` (elements, ends, ends), with those of bending webs."""
        unknowns = self.unknowns.reshape(self.count, ENDS)
        if self.webs is None:
            return unknowns, self.from_unknowns
        matrix = np.zeros((self.count, self.basis.ends, self.basis.ends))
        matrix[:, :ENDS, :ENDS], matrix[:, ENDS:, ENDS:] = self.from_unknowns, self.webs.from_unknowns()
        return np.hstack([unknowns, self.webs.unknowns.number.reshape(self.count, -1)]), matrix

    def groups(self) -> Array:
        """The node of each unknown, or its station inside a member, numbered after the nodes."""
        inside = len(self.structure.node_names) + np.arange(len(self.widths)).repeat(self.widths)
        groups = np.concatenate([self.joints.node, inside])
        if self.webs is None:
            return groups
        return np.append(groups, groups[self.unknowns[..., 0].ravel()[self.webs.unknowns.end]])

    @cached_property
    def stiffness(self) -> Array:
        """(elements, size, size)"""
        return self.matrices(self.elastic_energy())

    @cached_property
    def bending_stiffness(self) -> Array:
        """(elements, points, 2, 2): takes the curvatures about y and z to My and Mz."""
        s = self.section
        return (self.E * np.array([[s.Iy, -s.Iyz], [-s.Iyz, s.Iz]])).transpose(2, 3, 0, 1)

    @cached_property
    def radius(self) -> Array:
        """(elements, points): the polar radius of gyration about the centroid."""
        return np.sqrt((self.section.Iy + self.section.Iz) / self.section.A)

    def elastic_energy(self) -> Energy:
        strains = tapered_strains(self.section, self.centre, self.slope) if self.tapered else PRISMATIC
        energy = elastic_energy(strains, self.E, self.G, self.section)
        return energy + self.webs.elastic_energy() if self.webs else energy

    def matrices(self, energy: Energy) -> Array:
        """(elements, size, size): an energy of a unit of length, integrated along each element."""
        return integrated(energy, self.basis, self.half)

    def concentrated(self, at_ends: Array) -> Array:
        """(elements, points, ...): values (elements, 2, ...) at the ends, as a density with the same integral."""
        density = np.zeros((*self.x.shape, *at_ends.shape[2:]))
        weight = (self.half * self.basis.weights[0]).reshape(-1, *[1] * (at_ends.ndim - 1))
        density[:, :: self.x.shape[1] - 1] = at_ends / weight
        return density

    def _kinematics(self, centre: Array) -> Array:
        """The line between the nodes lies at −`centre` from the shear centre, so twist moves it."""
        a = self.half
        matrix = np.zeros((*centre.shape[:2], 7, 7))
        diagonal = matrix.reshape(*centre.shape[:2], 49)[..., ::8]
        diagonal[..., :3], diagonal[..., 3:6], diagonal[..., 6] = a[..., None], 1.0, 1 / a
        matrix[..., 1, 3], matrix[..., 2, 3] = centre[..., 2], -centre[..., 1]
        matrix[..., 4:6, 3] = self.slope[..., 1:]
        return matrix

    def _number(self) -> None:
        """Gives each station inside a member its six freedoms and its rate of twist, or two where that may jump."""
        self.unknowns = self.joints.unknowns[self.member]
        """(elements, 2, 7)"""
        self.before = (self.member[1:] == self.member[:-1]).nonzero()[0]
        """The element before each station inside a member."""
        jumps = ~self.warps[self.before]
        self.widths = 7 + jumps
        inside = (self.joints.size + self.widths.cumsum() - self.widths)[:, None] + np.arange(7)
        self.unknowns[self.before, 1] = inside
        inside[:, 6] += jumps
        self.unknowns[self.before + 1, 0] = inside
        self.size = self.joints.size + int(self.widths.sum())
        """The number of unknowns at nodes and stations."""
