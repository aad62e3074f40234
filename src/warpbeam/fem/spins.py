"""What the loads do to members that are free to spin about their axes.

Loads above the axis tip such a member over, and loads below it hold it upright. Loads on the axis leave the spin
neutral until they bend the member about its strong axis, which it escapes by rolling.
"""

from collections.abc import Iterator

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import UnstableError
from warpbeam.fem.element.basis import ENDS
from warpbeam.fem.free_motions import hinged_bars
from warpbeam.fem.mechanism import mechanism
from warpbeam.fem.system import System
from warpbeam.remarks import Remark, note, warning
from warpbeam.vectors import apply, cross, norm

_ON_AXIS = 1e-5  # the height of the largest force, in radii of gyration, within which loads are on the axis


def hanging_spins(system: System, loadings: list[tuple[Array, Array]]) -> Array:
    """True for each spin that loads hold upright, from the section forces and geometric blocks of each set of loads.

    Raises UnstableError for one that they only tip over.
    """
    signs = np.array([_height_effect(system, *loading) for loading in loadings]) * ~_in_a_truss(system)
    hangs: Array = (signs > 0).any(axis=0)
    if (tips := (signs < 0).any(axis=0) & ~hangs).any():
        raise _refusal(system, int(tips.argmax()), "its loads tip it over")
    return hangs


def refuse_rolling(system: System, forces: Array, hangs: Array) -> None:
    """Raises UnstableError for a beam that is free to spin, and that these section forces would roll over."""
    if (rolls := (_rolling(system, forces) > 1) & ~hangs & ~_in_a_truss(system)).any():
        raise _refusal(system, int(rolls.argmax()), "its loads bend it so that it rolls over")


def about_spins(system: System, forces: Array, hangs: Array) -> Iterator[Remark]:
    """Says which spins were held, unless they are those of a truss's bars and it makes no difference."""
    members, (spin, member, _) = system.structure.members, system.holds.spinning
    rolls = (_rolling(system, forces) > 1) & ~hangs
    if names := sorted({members.names[i] for i in member[rolls[spin]]}):
        text = (
            f"nothing holds member '{names[0]}' against spinning about its axis, and it is bent enough to roll over; "
            "it is taken as held at its ends, so see that the joints do that, or release less"
        )
        yield warning("free-to-roll", text, names)
    if names := sorted({members.names[i] for i in member[~(rolls | hangs)[spin] & ~hinged_bars(members)[member]]}):
        yield note("free-to-spin", f"member '{names[0]}' is free to spin about its axis, but no load turns it", names)


def _refusal(system: System, spin: int, reason: str) -> UnstableError:
    return mechanism(system, system.shared(system.held_motion(spin)), f"the structure is a mechanism, and {reason}")


def _by_spin(system: System, by_element: Array) -> Array:
    """Sums a term in the square of the twist over the members of each spin."""
    spin, member, amount = system.holds.spinning
    return np.bincount(spin, np.bincount(system.elements.member, by_element)[member] * amount**2, system.holds.spins)


def _in_a_truss(system: System) -> Array:
    """True for each spin of members in a hinged structure that carry nothing across them but their own weight.

    That weight does count on a member whose nodes are off its centroid, such as a girder slung by its top flange.
    """
    members, loads = system.structure.members, system.structure.loads
    on = np.flatnonzero((loads.places.member >= 0) & ~loads.weight)
    across = norm(cross(loads.value[on, :, :3], members.axes[loads.places.member[on], :1])).any(axis=1)
    loaded = np.isin(system.elements.member, loads.places.member[on[across]])
    loaded |= (members.eccentric.any(axis=1) & ~hinged_bars(members))[system.elements.member]
    return (_by_spin(system, loaded) == 0) & hinged_bars(members).any()


def _height_effect(system: System, forces: Array, blocks: Array) -> Array:
    """The sign of the geometric stiffness of each spin."""
    elements = system.elements
    turn = np.zeros((elements.count, 2, 7))
    turn[..., 3:6] = elements.axes[:, :1]
    y = apply(elements.from_unknowns, turn.reshape(-1, ENDS))
    stiffness = _by_spin(system, (y * apply(blocks[:, :ENDS, :ENDS], y)).sum(axis=1) + _end_heights(system, forces))
    noise = _ON_AXIS * abs(forces[..., :3]).max() * elements.radius.max()
    return np.sign(stiffness) * (abs(stiffness) > noise)


def _end_heights(system: System, forces: Array) -> Array:
    """For each element, Σ F · r across it, of the forces that reach a member's ends through arms from its nodes."""
    members, member = system.structure.members, system.elements.member
    is_end = np.column_stack([np.diff(member, prepend=-1), np.diff(member, append=-1)]) != 0
    arms = ((members.end_arms - members.node_arms) @ members.axes.swapaxes(1, 2))[member]
    on_ends = forces[:, [0, -1], :3] * np.array([[-1.0], [1.0]])
    return np.asarray(((on_ends * arms)[..., 1:].sum(axis=2) * is_end).sum(axis=1))


def _rolling(system: System, forces: Array) -> Array:
    """For each spin, the stiffness that must hold it, over its members' own against twist.

    Turning by φ releases ½ ∫ (My² − Mz²)(1/EIz − 1/EIy) φ² dx, or less under tension. Under a uniform moment the ratio
    is 1 at a third of the critical moment on forks.
    """
    elements, s = system.elements, system.elements.section
    moments = np.stack([forces[..., 4] + forces[..., 0] * s.zs, forces[..., 5] - forces[..., 0] * s.ys], axis=-1)
    strong, weak = (elements.E * ((s.Iy + s.Iz) / 2 + sign * np.hypot((s.Iy - s.Iz) / 2, s.Iyz)) for sign in (1, -1))
    angle = np.arctan2(-2 * s.Iyz, s.Iy - s.Iz) / 2
    about_strong = moments[..., 0] * np.cos(angle) + moments[..., 1] * np.sin(angle)
    tension = np.maximum(forces[..., 0], 0.0) * (system.structure.members.length[elements.member, None] / np.pi) ** 2
    density = (2 * about_strong**2 - norm(moments) ** 2) * (1 / (weak + tension) - 1 / (strong + tension))
    weights = elements.half * elements.basis.weights
    flexibility = _by_spin(system, (weights / (elements.G * s.It)).sum(axis=1))
    return _by_spin(system, (weights * density).sum(axis=1)) * flexibility
