"""Everything attached to the parts: supports, ties, member ends and loads.

Each has a stretch g = (motion of b) − (motion of a) in its own axes, and a tension μ: a spring's is k g, a rigid
link's is a multiplier, a load's is minus the load. The geometric energy is μ times the second-order part of g.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.linalg import block_diag

from reference.parts import Bar, Motion, form, triple

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz", "warp")
NAMED = {"fixed": FREEDOMS, "pinned": FREEDOMS[:3], "fork": ("uy", "uz", "rx")}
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
        local = {DENSITY: rule.fit[: rule.terms - 2], END_VALUE: np.eye(rule.size)[[0, -1]], END_SLOPE: rule.end_slopes}
        return [(kind, np.kron(each, t / np.abs(t).sum(1, keepdims=True))) for kind, t in local.items()]

    def add_geometric(self, Kg, tension):
        """`tension` is (sample, 7), times the length that each sample stands for."""
        force, moment = tension[:, :3] @ self.axes, tension[:, 3:6] @ self.axes
        for sign, side in self.sides:
            if side.arm.any() and force.any():  # μ · ½ θ × (θ × r)
                outer = force[:, :, None] * side.arm
                H = (outer + outer.transpose(0, 2, 1)) / 2 - (force @ side.arm)[:, None, None] * np.eye(3)
                Kg[side.part.columns, side.part.columns] += sign * form(side.theta, H, side.theta)
        if self.a is not None:  # μ · (−½ θa × θb)
            cross = form(self.a.theta, -triple(moment) / 2, self.b.theta)
            Kg[self.a.part.columns, self.b.part.columns] += cross
            Kg[self.b.part.columns, self.a.part.columns] += cross.T

    def add_lumps(self, lumps, tension):
        """Adds the local Fy, Fz and torque about the shear centre that this link puts on each member."""
        for sign, side in self.sides:
            if isinstance(side.part, Bar):
                force, moment = -sign * tension[:, :3] @ self.axes, -sign * tension[:, 3:6] @ self.axes
                x, y, z = side.part.line.axes
                lumps[side.part][side.samples] += np.c_[force @ y, force @ z, (moment + np.cross(side.arm, force)) @ x]


def stiffness_of(entry):
    """Of a support or a tie."""
    fix = entry.get("fix", ())
    fix = NAMED[fix] if isinstance(fix, str) else fix
    return np.array([np.inf if name in fix else entry.get("springs", {}).get(name, 0.0) for name in FREEDOMS])


def end_stiffness(member, end):
    springs, released = member.get(f"springs_{end}", {}), member.get(f"release_{end}", ())
    return np.array([springs.get(name, 0.0 if name in released else np.inf) for name in FREEDOMS])
