"""Members and nodes, and the motion of their points in terms of their own unknowns.

A member has no nodal unknowns. Its unknowns are the values of its fields at its start, and the Legendre
coefficients of their highest derivatives on each piece; the fields follow by integration. Short pieces then
cost no accuracy. Everything is tabulated at samples: both ends and the Gauss points of every piece.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre


class Rule:
    """Sampling of the piece −1 ≤ ξ ≤ 1, for curvatures of `terms` coefficients."""

    def __init__(self, terms):
        self.terms = terms
        gauss, weights = legendre.leggauss(terms + 4)
        self.xi = np.r_[-1, gauss, 1]
        self.weights = np.r_[0, weights, 0]
        self.size = len(self.xi)
        degrees = np.arange(len(gauss))
        self.fit = (degrees + 0.5)[:, None] * legendre.legvander(self.xi, degrees[-1]).T * self.weights
        self.integral = legendre.legval(self.xi, legendre.legint(self.fit, lbnd=-1)).T
        self.derivative = legendre.legval(self.xi, legendre.legder(self.fit)).T


@dataclass
class Motion:
    """The motion of a point at some samples of a part, in global axes, as (sample, component, unknown)."""

    part: "Bar | Node"
    samples: np.ndarray
    seven: np.ndarray
    theta: np.ndarray
    arm: np.ndarray


class Node:
    """Three translations, three rotations and one unknown for each group of ends that warp together."""

    def __init__(self, position, groups, first):
        self.position = position
        self.size = 6 + groups
        self.columns = slice(first, first + self.size)
        self.rigid_columns = first + np.arange(6)

    def motion(self, group=None):
        seven = np.eye(7, self.size)[None].copy()
        seven[0, 6] = 0
        if group is not None:
            seven[0, 6, 6 + group] = 1
        return Motion(self, np.array([0]), seven, seven[:, 3:6], np.zeros(3))

    def rigid(self, centre):
        """The unknowns for unit translations, and unit rotations about `centre`."""
        q = np.eye(self.size, 6)
        q[:3, 3:] = np.cross(np.eye(3), self.position - centre).T
        return q


class Bar:
    """A member cut into pieces at `cuts`."""

    def __init__(self, line, cuts, rule, first):
        self.line, self.cuts, self.rule = line, cuts, rule
        self.half = np.diff(cuts) / 2
        self.x = (cuts[:-1, None] + self.half[:, None] * (rule.xi + 1)).ravel()
        self.weights = np.outer(self.half, rule.weights).ravel()
        bending = self._field(2, rule.terms)
        twist = bending if line.c.Iw else self._field(1, rule.terms + 1)
        fields = [self._field(1, rule.terms), bending, bending, twist]
        starts = np.cumsum([0] + [f.shape[2] for f in fields])
        self.size = starts[-1]
        self.columns = slice(first, first + self.size)
        self._rigid = np.r_[starts[:4], starts[2] + 1, starts[1] + 1]  # u, v, w, φ, w′, v′ at the start
        self.rigid_columns = first + self._rigid
        wide = np.zeros((4, 3, len(self.x), self.size))
        for i, field in enumerate(fields):
            wide[i, :, :, starts[i] : starts[i + 1]] = field
        self.u, self.v, self.w, self.phi = wide
        self.theta = np.stack([self.phi[0], -self.w[1], self.v[1]], 1)
        self.dtheta = np.stack([self.phi[1], -self.w[2], self.v[2]], 1)

    def _field(self, order, terms):
        """f, f′ and f″ as (derivative, sample, unknown); f″ is zero if `order` is 1."""
        top = np.kron(np.eye(len(self.half)), legendre.legvander(self.rule.xi, terms - 1))
        field = np.zeros((3, len(self.x), order + top.shape[1]))
        field[order, :, order:] = top
        for k in reversed(range(order)):
            field[k] = self.integral(field[k + 1])
            field[k, :, k] = 1
        return field

    def integral(self, values):
        """From the start to each sample, of (sample, column) values."""
        within = self.half[:, None, None] * (self.rule.integral @ values.reshape(len(self.half), self.rule.size, -1))
        before = np.cumsum(within[:, -1], 0) - within[:, -1]
        return (within + before[:, None]).reshape(values.shape)

    def running_sum(self, lumps):
        """The sum of the actions before each Gauss point. Those on Gauss points stand for a smooth density."""
        smooth = self.weights[:, None] > 0
        density = np.divide(lumps, self.weights[:, None], out=np.zeros_like(lumps), where=smooth)
        return self.integral(density) + np.cumsum(np.where(smooth, 0, lumps), 0)

    def samples(self, a, b=None):
        """The sample at the station a, or all those from a to b in that order."""
        i = np.abs(self.cuts - a).argmin() * self.rule.size
        if b is None:
            return np.array([min(i, len(self.x) - 1)])
        j = np.abs(self.cuts - b).argmin() * self.rule.size
        return np.arange(i, j) if i < j else np.arange(j, i)[::-1]

    def motion(self, samples, point, fibre=False):
        """Of the point (y, z). With `fibre`, the bending rotations are the slopes of the fibre through it."""
        c, axes, (y, z) = self.line.c, self.line.axes, point
        ry, rz = y - c.ys, z - c.zs
        u, v, w, phi = (field[:, samples] for field in (self.u, self.v, self.w, self.phi))
        shift = np.stack([u[0] - y * v[1] - z * w[1], v[0] - rz * phi[0], w[0] + ry * phi[0]], 1)
        turn = np.stack([phi[0], -w[1] - fibre * ry * phi[1], v[1] - fibre * rz * phi[1]], 1)
        seven = np.concatenate([axes.T @ shift, axes.T @ turn, (c.Iw > 0) * phi[1][:, None]], 1)
        return Motion(self, samples, seven, axes.T @ self.theta[samples], axes.T @ [0, ry, rz])

    def rigid(self, centre):
        """The unknowns for unit translations, and unit rotations about `centre`."""
        line = self.line
        shift = np.c_[line.axes, line.axes @ np.cross(np.eye(3), line.start - centre).T]
        turn = np.c_[np.zeros((3, 3)), line.axes]
        q = np.zeros((self.size, 6))
        v, w = shift[1] - line.c.zs * turn[0], shift[2] + line.c.ys * turn[0]
        q[self._rigid] = shift[0], v, w, turn[0], -turn[1], turn[2]
        return q

    def _strains(self):
        return np.stack([self.u[1], self.v[2], self.w[2], self.phi[1], self.phi[2]], 1)

    def _rigidity(self):
        c, E = self.line.c, self.line.E
        D = np.diag([E * c.A, E * c.Iz, E * c.Iy, self.line.G * c.It, E * c.Iw])
        D[1, 2] = D[2, 1] = E * c.Iyz
        return D

    def stiffness(self):
        strains = self._strains()
        return form(strains, self.weights[:, None, None] * self._rigidity(), strains)

    def roughness(self, q):
        """Twice the energy, on each piece, of the highest two terms of the strains."""
        strains = (self._strains() @ q[self.columns]).reshape(len(self.half), self.rule.size, -1)
        tail = self.rule.fit[self.rule.terms - 2 :] @ strains
        return self.half / self.rule.terms * np.einsum("pki,ij,pkj->p", tail, self._rigidity(), tail)

    def forces(self, q, lumps):
        """N, Vy, Vz, T, My, Mz and B at the Gauss points. `lumps` are the local Fy, Fz and torque on each sample."""
        N, Mz, minus_My, _, minus_B = (self._strains() @ q[self.columns] @ self._rigidity()).T
        return np.c_[N, -self.running_sum(lumps), -minus_My, Mz, -minus_B]

    def wagner(self, forces):
        c = self.line.c
        return forces @ [(c.Iy + c.Iz) / c.A + c.ys**2 + c.zs**2, 0, 0, 0, c.beta_y, -c.beta_z, c.beta_w]

    def geometric(self, forces):
        """Of ½ ∫ N (θy² + θz²) − φ (Vy θy + Vz θz) − Ms · (θ × θ′) + W φ′² dx."""
        N, Vy, Vz, T, My, Mz, _ = forces.T
        H = np.zeros((len(N), 6, 6))
        H[:, 1, 1] = H[:, 2, 2] = N
        H[:, 0, 1], H[:, 0, 2] = -Vy, -Vz
        H[:, :3, 3:] = -triple(np.c_[T, My - N * self.line.c.zs, Mz + N * self.line.c.ys])
        H[:, 3, 3] = self.wagner(forces)
        both = np.concatenate([self.theta, self.dtheta], 1)
        return form(both, self.weights[:, None, None] * (H + H.transpose(0, 2, 1)) / 2, both)

    def interpolate(self, values, piece, xi):
        """(sample, …) values at the places ξ of a piece."""
        own = values[piece * self.rule.size : (piece + 1) * self.rule.size]
        return legendre.legvander(xi, len(self.rule.fit) - 1) @ self.rule.fit @ own


def triple(m):
    """The matrices H for which a · H b = m · (a × b)."""
    return np.einsum("si,ijk->sjk", m, np.cross(np.eye(3)[:, None], np.eye(3)))


def form(a, H, b):
    """The sum over samples of aᵀ H b."""
    return a.reshape(-1, a.shape[2]).T @ (H @ b).reshape(-1, b.shape[2])
