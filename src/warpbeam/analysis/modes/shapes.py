"""An element solution as a shape to draw."""

import numpy as np

from warpbeam.analysis.modes.distortion import bent_web, largest_distortion
from warpbeam.arrays import Array
from warpbeam.fem.element.elements import Elements
from warpbeam.results.shape import Shape
from warpbeam.vectors import norm


def sample_points(elements: Elements, fine: bool = False) -> Array:
    """Evenly spaced ξ: more where a few long elements hold whole waves."""
    few = 40 if elements.webs else 4
    return np.linspace(-1, 1, 41 if fine and elements.count <= few else 21 if elements.count <= 200 else 11)


def shape_of(elements: Elements, coefficients: Array, xi: Array) -> Shape:
    """The motion at these points of every element."""
    local = elements.motion(coefficients, xi)
    members, piece, x = elements.structure.members, elements.member.repeat(len(xi)), elements.mesh.distances(xi).ravel()
    displacement, rotation = ((local[..., k : k + 3] @ elements.axes).reshape(-1, 3) for k in (0, 3))
    places = members.owner[piece], members.station(piece, x), members.positions(piece, x)
    web = bent_web(elements, coefficients, xi) if elements.webs else None
    return Shape(*places, displacement, rotation, local[..., 3].ravel(), local[..., 6].ravel(), web, piece, x)


def mode_shape(elements: Elements, coefficients: Array) -> Shape:
    """Scaled so that points of the sections move by about 1 at most, with the largest motion positive."""
    xi = sample_points(elements, fine=True)
    local = elements.motion(coefficients, xi)
    radius = 1.5 * elements.radius.max(axis=1, keepdims=True)
    moves = np.concatenate([local[..., :3] @ elements.axes, (radius * local[..., 3])[..., None]], axis=2)
    size = (norm(moves[..., :3]) + abs(moves[..., 3])).max()
    if elements.webs:
        size = max(size, largest_distortion(bent_web(elements, coefficients, xi)))
    largest = moves.ravel()[(abs(moves) >= 0.999 * abs(moves).max()).argmax()]
    return shape_of(elements, coefficients / np.copysign(size, largest), xi)
