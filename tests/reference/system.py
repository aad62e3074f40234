"""The dense equations of one discretisation: constraints by null space, their forces by multipliers."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from reference.links import END_SLOPE, STATION, Link, Tension


class Mechanism(Exception):
    """Something can move without strain."""


class PastCritical(Exception):
    """The held loads alone make the structure buckle."""


class Unresolved(Exception):
    """This solver cannot tell."""


@dataclass
class Constraint:
    link: Link
    freedom: int
    kind: int
    test: np.ndarray
    row: np.ndarray
    size: float

    @property
    def rank(self):
        """Of redundant constraints, the force goes to member ends, supports at one place, the rest, and doublets."""
        if self.link.owner is None:
            return 0
        return 1 if self.kind == STATION and self.link.owner[0] == "supports" else 2 + (self.kind == END_SLOPE)


@dataclass
class State:
    """A static solution: the unknowns, each link's tension, each member's forces, and each owner's resultant."""

    q: np.ndarray
    tensions: list
    forces: dict
    reactions: dict


class System:
    """Of redundant constraints of one rank the first take the force, or with `backwards` the last."""

    def __init__(self, frame, backwards=False):
        self.frame, n = frame, frame.size
        self.K = np.zeros((n, n))
        for bar in frame.bars.values():
            self.K[bar.columns, bar.columns] = bar.stiffness()
        self.scale = self._scale()
        self.springs, constraints = [], []
        for link in frame.links:
            for freedom in np.flatnonzero(link.stiffness):
                g = link.stretch(freedom, n)
                if link.springs[freedom]:
                    self.springs.append((link, freedom, g))
                    used = np.flatnonzero(g.any(0))
                    self.K[np.ix_(used, used)] += link.springs[freedom] * (link.weights * g[:, used].T) @ g[:, used]
                elif size := np.linalg.norm(g * self.scale, axis=1).max():
                    for kind, tests in link.tests():
                        constraints += [Constraint(link, freedom, kind, *pair, size) for pair in zip(tests, tests @ g)]
        self.idle = self._idle_rotations([c.row for c in constraints])
        constraints.sort(key=lambda c: c.kind)
        self.constraints = sorted(constraints[:: -1 if backwards else 1], key=lambda c: c.rank)
        self.rows = np.array([c.row * self.scale / c.size for c in self.constraints])
        kept = self.kept = independent(self.rows)
        self.redundant = len(kept) < len(self.rows)
        Q, R = linalg.qr(np.vstack([self.rows[kept], self._followers()]).T)
        self.Q, self.R = Q[:, : len(kept)], R[: len(kept), : len(kept)]
        self.Z = self.scale[:, None] * Q[:, R.shape[1] :]
        self.reduced = self.Z.T @ self.K @ self.Z
        try:
            self.factor = linalg.cho_factor(self.reduced)
        except linalg.LinAlgError:
            raise Unresolved("rounding has made the stiffness indefinite") from None

    def _scale(self):
        """The size of each unknown for about a unit of energy."""
        lines = self.frame.lines.values()
        self.span = max(line.length for line in lines)
        turn = np.sqrt(self.span / min(line.E * min(line.c.Iy, line.c.Iz) for line in lines))
        self.noise = 1e-7 / (turn * self.span)  # a force of `self_stress` that counts as zero
        diagonal = self.K.diagonal()
        scale = np.where(diagonal > 0, diagonal, (self.span / turn) ** 2) ** -0.5
        for part in (*self.frame.bars.values(), *self.frame.nodes.values()):
            scale[part.rigid_columns] = np.repeat([turn * self.span, turn], 3)
        return scale

    def _idle_rotations(self, rows):
        """The rotations of nodes that nothing resists. Any other free motion is a mechanism."""
        frame = self.frame
        rows = np.vstack([*rows, *(g for _, _, g in self.springs)]) * self.scale
        rigid = np.concatenate([part.rigid_columns for part in (*frame.bars.values(), *frame.nodes.values())])
        size = np.linalg.norm(rows[:, rigid], axis=1)
        real = size > 1e-9 * self.scale[rigid].min() / max(self.span, 1)
        rows = rows[real] / size[real, None]
        idle = []
        for node in frame.nodes.values():
            for axis in linalg.null_space(np.vstack([rows[:, node.rigid_columns[3:]], np.zeros(3)]), 1e-9).T:
                idle.append(np.zeros(frame.size))
                idle[-1][node.rigid_columns[3:]] = axis
        idle = np.reshape(idle, (-1, frame.size))
        least = linalg.svdvals(np.vstack([rows[:, rigid], idle[:, rigid], np.zeros((len(rigid),) * 2)]))[-1]
        if least < 1e-11:
            raise Mechanism
        if least < 1e-5:
            raise Unresolved("nearly a mechanism")
        return idle

    def _followers(self):
        """Rows that make an idle rotation follow the node's first member, whose release is then without effect."""
        rows = self.idle.copy()
        ends = [link for link in self.frame.links if link.owner is None]
        for row in rows:
            end = next(link for link in ends if row[link.a.part.columns].any())
            row[end.b.part.columns] = -row[end.a.part.rigid_columns[3:]] @ end.b.theta[0]
        return rows * self.scale

    def static(self, held):
        """Under the loads that are held (True), those that grow (False), or all (None)."""
        loads = [Tension(link, -load) for link, load, is_held in self.frame.loads if held in (None, is_held)]
        f = np.zeros(self.frame.size)
        for load in loads:
            f[load.link.b.part.columns] -= np.einsum("sf,sfn->n", load.lumps @ load.link.turn, load.link.b.seven)
        if (np.abs(self.idle @ f) > 1e-9 * np.abs(f * self.scale).max() / (self.idle**2 @ self.scale)).any():
            raise Mechanism
        q = self.Z @ linalg.cho_solve(self.factor, self.Z.T @ f)
        return self._state(q, loads, f - self.K @ q, np.zeros(len(self.rows)))

    def self_stress(self):
        """Forces that the redundant constraints can have with no load at all: what is not zero is indeterminate."""
        multipliers = np.random.default_rng(0).normal(size=len(self.rows))
        return self._state(np.zeros(self.frame.size), [], np.zeros(self.frame.size), multipliers)

    def _state(self, q, loads, residual, multipliers):
        """The kept constraints take the residual, less what the given multipliers take."""
        frame = self.frame
        left = self.scale * residual - multipliers @ self.rows
        multipliers[self.kept] += linalg.solve_triangular(self.R, self.Q.T @ left)
        tensions = {id(link): Tension(link, np.zeros((len(link.weights), 7))) for link in frame.links}
        pull = {id(link): np.zeros(frame.size) for link in frame.links}
        for link, freedom, g in self.springs:
            density = link.springs[freedom] * (g @ q)
            tensions[id(link)].add_spring(freedom, density)
            pull[id(link)] -= link.weights * density @ g
        for c, multiplier in zip(self.constraints, multipliers):
            tensions[id(c.link)].add_constraint(c.freedom, c.kind, multiplier / c.size * c.test)
            pull[id(c.link)] -= multiplier / c.size * c.row
        reactions = {owner: np.zeros(6) for owner in frame.centres}
        for link in (link for link in frame.links if link.owner):
            reactions[link.owner] += pull[id(link)][link.b.part.columns] @ link.b.part.rigid(frame.centres[link.owner])
        tensions = [*loads, *tensions.values()]
        lumps = {bar: np.zeros((len(bar.x), 3)) for bar in frame.bars.values()}
        for tension in tensions:
            tension.add_lumps(lumps)
        return State(q, tensions, {bar: bar.forces(q, lumps[bar]) for bar in lumps}, reactions)

    def _geometric(self, state):
        Kg = np.zeros_like(self.K)
        for bar, forces in state.forces.items():
            Kg[bar.columns, bar.columns] = bar.geometric(forces)
        for tension in state.tensions:
            tension.add_geometric(Kg)
        return self.Z.T @ Kg @ self.Z

    def buckle(self, modes):
        """The lowest positive factors, and the modes of those that are not the twisting limit."""
        held, growing = self.static(True), self.static(False)
        limit = self.limit = self._twisting_limit(held, growing)
        stiffness = self.reduced + self._geometric(held) if held.q.any() else self.reduced
        highest = (max(len(stiffness) - modes, 0), len(stiffness) - 1)
        try:
            inverse, vectors = linalg.eigh(-self._geometric(growing), stiffness, subset_by_index=highest)
        except linalg.LinAlgError:
            raise PastCritical from None
        factors = 1 / np.maximum(inverse[::-1], 1e-300)
        vectors = vectors[:, ::-1][:, factors < min(limit, self.absurd())]
        factors = np.minimum(factors, limit)
        return factors[factors < self.absurd()], (self.Z @ vectors).T

    def total_load(self):
        """Of those that grow, as a force."""
        arms = self.span ** np.array([0, 0, 0, 1, 1, 1, 2])
        return sum(np.abs(load / arms).sum() for _, load, held in self.frame.loads if not held)

    def absurd(self):
        """A factor that only round-off can give: the loads would stretch a member to 10,000 times its length."""
        force = self.total_load()
        return 1e4 * max(line.E * line.c.A for line in self.frame.lines.values()) / force if force else 0.0

    def _twisting_limit(self, held, growing):
        """Where Iw = 0, endlessly many short waves buckle as soon as G It + W vanishes anywhere: at `softest`."""
        xi, worst = np.linspace(-1, 1, 401), 0.0
        for name, bar in self.frame.bars.items():
            if bar.line.c.Iw:
                continue
            stiffness = bar.line.G * bar.line.c.It + bar.wagner(held.forces[bar])
            free = np.ones(len(bar.x), bool)
            for link in self.frame.links:
                for side in (side for _, side in link.sides if side.part is bar and link.along):
                    stiffness[side.samples] += link.panel * link.springs[5] * (side.arm @ link.axes[2]) ** 2
                    twist = link.turn[:, :6] @ np.r_[np.cross(bar.line.axes[0], side.arm), bar.line.axes[0]]
                    free[side.samples] &= not (np.abs(twist[np.isinf(link.stiffness)]) > 1e-9).any()
            for piece in np.flatnonzero(free[:: bar.rule.size]):
                left = bar.interpolate(stiffness, piece, xi)
                if left.min() <= 0:
                    raise PastCritical
                loss = -bar.interpolate(bar.wagner(growing.forces[bar]), piece, xi) / left
                if loss.max() > worst:
                    worst, self.softest = (
                        loss.max(),
                        (name, bar.cuts[piece] + bar.half[piece] * (1 + xi[loss.argmax()])),
                    )
        return 1 / worst if worst else np.inf


def independent(rows):
    """The rows that are no combination of those before them."""
    basis, kept = np.zeros_like(rows), []
    for i, row in enumerate(rows):
        for _ in range(2):
            row = row - (basis[: len(kept)] @ row) @ basis[: len(kept)]
        if (size := np.linalg.norm(row)) > 1e-11:
            basis[len(kept)] = row / size
            kept.append(i)
    return kept
