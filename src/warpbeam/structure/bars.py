"""Truss and tension-only members, as beams on ball joints."""

import numpy as np

from warpbeam.arrays import Array
from warpbeam.structure.taper import SectionValues

_STOCKINESS = 0.01  # I/(A L²) of a tension-only member: it would buckle at a strain of a tenth
_A, _IY, _IZ, _IT = map(SectionValues._fields.index, ("A", "Iy", "Iz", "It"))
_RX = 3


def put_on_ball_joints(end_stiffness: Array, nodes: Array, is_bar: Array) -> None:
    """Releases the rotations and the warping of the members `is_bar`.

    One end keeps its twist, so that the bar does not spin: an end at which a beam holds the node, if there is one.
    """
    held = np.zeros(nodes.max() + 1, dtype=bool)
    held[nodes[~is_bar[:, None] & (end_stiffness[..., 3:6] > 0).all(axis=2)]] = True
    bars = np.flatnonzero(is_bar)
    keeps_twist = (held[nodes[bars, 1]] & ~held[nodes[bars, 0]]).astype(int)
    end_stiffness[bars, :, _RX:] = 0.0
    end_stiffness[bars, keeps_twist, _RX] = np.inf


def rod_values(table: Array, length: Array) -> Array:
    """The rows of SectionValues for tension-only members, which have their area and stay straight.

    Between ball joints and with no load across it, a member's bending stiffness only decides whether it buckles
    between its ends, and how thin its boundary layers are. A large one rules out both.
    """
    rows = np.zeros_like(table)
    rows[:, _A] = table[:, _A]
    rows[:, [_IY, _IZ, _IT]] = (_STOCKINESS * table[:, _A] * length**2)[:, None]
    return rows
