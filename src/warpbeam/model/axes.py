"""The local axes of members, and of assemblies, which have the same."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.model.assemblies.assembly import Assembly
from warpbeam.model.member import Member
from warpbeam.model.parsing.messages import capped
from warpbeam.vectors import cross, norm

VERTICAL = 5e-4  # a member that leans by less than this many radians counts as vertical
_ALONG = 1e-6  # an `up` within this many radians of the member defines no plane
_NO_UP = (0.0, 0.0, 0.0)

Vertical = Literal["Z", "Y"]
UPRIGHT = {"Z": np.eye(3), "Y": np.array([[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])}
"""For each choice of `vertical`, rows of global components: X, the horizontal square to it, and up."""


def lengths_and_axes(
    table: str, members: Mapping[str, Member | Assembly], chord: Array, upright: Array
) -> tuple[Array, Array]:
    """From the vectors (m, 3) between their ends. The rows of each (3, 3) are the local x, y and z."""

    def refuse(wrong: Array, cause: str) -> None:
        if np.count_nonzero(wrong):
            raise ModelError(*capped([f"{table}.{name}: {cause}" for name, bad in zip(members, wrong) if bad]))

    length = norm(chord)
    refuse(length <= 1e-12 * length.max(), "it has zero length, as its nodes are at one place; move one")
    x = chord / length[:, None]
    up = None
    if any(member.up for member in members.values()):
        up = np.array([member.up or _NO_UP for member in members.values()])
        refuse(norm(cross(up, x)) < _ALONG * norm(up), "'up' lies along the member; give a direction across it")
    axes = axes_along(x, up, upright)
    if any(member.roll for member in members.values()):
        roll = np.radians([member.roll for member in members.values()])[:, None]
        y, z = axes[:, 1], axes[:, 2]
        axes = np.stack([x, np.cos(roll) * y + np.sin(roll) * z, np.cos(roll) * z - np.sin(roll) * y], axis=1)
    axes[abs(axes) < 1e-15] = 0.0
    return length, axes


def axes_along(x: Array, up: Array | None, upright: Array) -> Array:
    """(n, 3, 3): the axes with the unit vectors `x` (n, 3), whose z is towards `up`, or upwards where that is zero."""
    across, default_up = upright[1], upright[2]
    y = cross(default_up, x)
    if np.count_nonzero(vertical := norm(y) < VERTICAL):
        y[vertical] = across - (x[vertical] @ across)[:, None] * x[vertical]
    if up is not None:
        y = np.where(norm(up)[:, None] > 0, cross(up, x), y)
    y /= norm(y)[:, None]
    return np.concatenate([x, y, cross(x, y)], axis=1).reshape(-1, 3, 3)
