"""Everything attached to the parts: supports, ties, member ends and loads.

Each has a stretch g = (motion of b) − (motion of a) in its own axes, and a tension μ: a spring's is k g, a rigid
link's is a multiplier, a load's is minus the load. The geometric energy is μ times the second-order part of g.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.linalg import block_diag

from reference.parts import Bar, Motion, form, triple

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz", "warp")
NAMED = {"fixed": FREEDOMS, "pinned": FREEDOMS[:3]}
STATION, DENSITY, END_VALUE, END_SLOPE = range(4)


@dataclass
class Link:
    """`stiffness` has seven entries, infinite where rigid. `owner` is ("supports" or "ties", index), if either."""

    b: Motion
    axes: np.ndarray
    stiffness: np.ndarray = field(default_factory=lambda: np.zeros(7))
    a: Motion | None = None
    owner: tuple[str, int] | None = None
    panel: bool = False

    def __post_init__(self):
        self.sides = [(1, self.b)] + [(-1, self.a)] * (self.a is not None)
        self.along = len(self.b.samples) > 1
        self.weights = self.b.part.weights[self.b.samples] if self.along else np.ones(1)
        self.turn = block_diag(self.axes, self.axes, 1)
        self.springs = np.where(np.isinf(self.stiffness), 0, self.stiffness)

    def stretch(self, freedom, size):
        """g as (sample, unknown of the whole structure)."""
        g = np.zeros((len(self.weights), size))
        for sign, side in self.sides:
            g[:, side.part.columns] += sign * self.turn[freedom] @ side.seven
        return g

    def tests(self):
        """(kind, weights on the samples): the numbers that must vanish for g to vanish everywhere."""
        if not self.along:
            return [(STATION, np.ones((1, 1)))]
        rule = self.b.part.rule
        each = np.eye(len(self.weights) // rule.size)
        local = {
            DENSITY: rule.fit[: rule.terms - 2],
            END_VALUE: np.eye(rule.size)[[0, -1]],
            END_SLOPE: rule.derivative[[0, -1]],
        }
        return [(kind, np.kron(each, t / np.abs(t).sum(1, keepdims=True))) for kind, t in local.items()]


class Tension:
    """The forces in a link, in its own axes. `lumps` is (sample, 7), times the length that each sample stands for.

    `doublets` is (sample, 3): where a rigid stretch holds a slope, its couple is a pair of forces a short way apart.
    """

    def __init__(self, link, lumps):
        self.link, self.lumps, self.doublets = link, lumps, np.zeros((len(lumps), 3))

    def add_spring(self, freedom, density):
        link = self.link
        if not link.panel:
            self.lumps[:, freedom] += link.weights * density
            return
        rule = link.b.part.rule  # a shear panel acts by lateral forces: ∫ S g′ δg′ dx, by parts
        shear = density.reshape(-1, rule.size)
        lumps = -rule.weights * (shear @ rule.derivative.T)
        lumps[:, [0, -1]] = shear[:, [0, -1]] * [-1, 1]
        self.lumps[:, 1] += lumps.ravel()

    def add_constraint(self, freedom, kind, weights):
        if kind != END_SLOPE:
            self.lumps[:, freedom] += weights
        elif freedom < 3:
            bar, samples = self.link.b.part, self.link.b.samples
            x = np.abs(bar.x[samples] - bar.x[samples[0]])
            piece, heaviest = divmod(np.abs(weights).argmax(), bar.rule.size)
            end = 0 if heaviest < bar.rule.size / 2 else bar.rule.size - 1
            self.doublets[piece * bar.rule.size + end, freedom] += weights @ x

    def add_geometric(self, Kg):
        link = self.link
        force, moment, doublets = (v @ link.axes for v in (self.lumps[:, :3], self.lumps[:, 3:6], self.doublets))
        for sign, side in link.sides:
            own = Kg[side.part.columns, side.part.columns]
            own += sign * _arm_term(side.theta, force, side.arm)
            if doublets.any():  # the arm between the two forces, and the change of twist over it
                bar, sense = side.part, np.sign(side.samples[-1] - side.samples[0])
                own += sign * _arm_term(side.theta, doublets, sense * bar.line.axes[0])
                twist, rate = bar.phi[:2, side.samples]
                product = twist.T * (doublets @ side.arm) @ rate
                own -= sign * sense * (product + product.T)
        if link.a is not None:  # μ · (−½ θa × θb)
            cross = form(link.a.theta, -triple(moment) / 2, link.b.theta)
            Kg[link.a.part.columns, link.b.part.columns] += cross
            Kg[link.b.part.columns, link.a.part.columns] += cross.T

    def add_lumps(self, lumps):
        """Adds the local Fy, Fz and torque about the shear centre that the link puts on each member."""
        for sign, side in self.link.sides:
            if isinstance(side.part, Bar):
                force, moment = -sign * self.lumps[:, :3] @ self.link.axes, -sign * self.lumps[:, 3:6] @ self.link.axes
                x, y, z = side.part.line.axes
                lumps[side.part][side.samples] += np.c_[force @ y, force @ z, (moment + np.cross(side.arm, force)) @ x]


def _arm_term(theta, tension, arm):
    """The matrix of μ · ½ θ × (θ × r)."""
    if not (arm.any() and tension.any()):
        return 0.0
    outer = tension[:, :, None] * arm
    return form(theta, (outer + outer.transpose(0, 2, 1)) / 2 - (tension @ arm)[:, None, None] * np.eye(3), theta)


def stiffness_of(entry):
    """Of a support or a tie."""
    fix = entry.get("fix", ())
    fix = NAMED[fix] if isinstance(fix, str) else fix
    return np.array([np.inf if name in fix else entry.get("springs", {}).get(name, 0.0) for name in FREEDOMS])


def end_stiffness(member, end):
    springs, released = member.get(f"springs_{end}", {}), member.get(f"release_{end}", ())
    return np.array([springs.get(name, 0.0 if name in released else np.inf) for name in FREEDOMS])
