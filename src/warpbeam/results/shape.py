"""A displaced shape."""

from dataclasses import dataclass

from warpbeam.arrays import Array


@dataclass(frozen=True, eq=False)
class Shape:
    """Motion at points along the members, close enough to draw with straight lines.

    Rows are sorted by member, then by `x`. A station appears twice, once for each side.
    """

    member: Array
    """The member's position in the model's (expanded) members."""
    x: Array
    """The distance from the member's start."""
    position: Array
    """(n, 3): the undisplaced point on the line between the nodes."""
    displacement: Array
    """(n, 3): its displacement in global axes."""
    rotation: Array
    """(n, 3): the section's rotation vector in global axes."""
    twist: Array
    """The rotation about the member's axis."""
    warp: Array
    """The rate of twist. A fibre moves along the member by −ω × warp."""
