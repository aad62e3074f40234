"""The one rule for everything attached to a member: loads, supports, releases and ties.

A point at an arm r moves by d + θ × r + ½ θ × (θ × r).

| Term | Gives | Where |
|---|---|---|
| d + θ × r | What a restraint holds, and the work of a load | `at_arm` |
| ½ θ × (θ × r) | The geometric energy of each force F there | `Actions` sums P = F ⊗ r for `energy.arm_energy` |
"""

from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array
from warpbeam.fem.element.elements import Elements
from warpbeam.fem.web.flange_actions import FlangeActions
from warpbeam.structure.members import Members
from warpbeam.structure.places import Places
from warpbeam.vectors import apply, cross


def at_arm(action: Array, arm: Array, fibre: Array | None = None) -> Array:
    """A force, moment and bimoment (..., 7) at an arm, as the same at the arm's foot.

    With `fibre`, an arm from the shear centre, the moment works on that fibre's slopes θ − fibre φ′.
    """
    force, moment = action[..., :3], action[..., 3:6]
    moved = action.copy()
    moved[..., 3:6] += cross(arm, force)  # F · (θ × r) = θ · (r × F)
    if fibre is not None:
        moved[..., 6] -= (fibre * moment).sum(-1)  # M · (θ − fibre φ′)
    return moved


def turned(axes: Array, action: Array) -> Array:
    """Actions or motions (n, k, 7) in the axes (n, 3, 3), given as rows."""
    result = action.copy()
    result[..., :3], result[..., 3:6] = action[..., :3] @ axes.swapaxes(1, 2), action[..., 3:6] @ axes.swapaxes(1, 2)
    return result


class Attachments(NamedTuple):
    """Points attached to a node or to the end of an element."""

    unknowns: Array
    """(n, 7)"""
    element: Array
    """-1 at a node."""
    end: Array
    arm: Array
    """From the line between the nodes, in global axes."""
    fibre: Array
    """From the shear centre."""
    warps: Array
    """False where there is no one rate of twist with stiffness."""

    @classmethod
    def plain(cls, unknowns: Array) -> "Attachments":
        """With no arms."""
        count = len(unknowns)
        arms = np.zeros((2, count, 3))
        return cls(unknowns, np.full(count, -1), np.zeros(count, dtype=int), arms[0], arms[1], np.ones(count, bool))


def attached_at(elements: Elements, places: Places, which: Array) -> Attachments:
    """The nodes and stations `which`."""
    member, node, joints = places.member[which], places.node[which], elements.joints
    attached = Attachments.plain(6 * node[:, None] + np.arange(7))
    first = joints.warp_node.searchsorted(node)
    attached.warps[:] = joints.warp_node.searchsorted(node, "right") == first + 1
    attached.unknowns[:, 6] = np.concatenate([joints.warp_unknowns, [0]])[first]
    if np.count_nonzero(on := member >= 0):
        located = elements.mesh.locate(member[on], places.span[which[on], 0])
        for whole, part in zip(attached, attached_on(elements, places, which[on], *located)):
            whole[on] = part
    return attached


def attached_on(elements: Elements, places: Places, which: Array, element: Array, end: Array) -> Attachments:
    """The points `which`, at these ends of these elements."""
    arm = places.arms(elements.structure.members, which, elements.x[element, -end, None])
    axes = elements.axes[element]
    fibre = (arm - elements.centre[element, -end, None]) @ axes
    return Attachments(
        elements.unknowns[element, end], element, end, (arm @ axes)[:, 0], fibre[:, 0], elements.warps[element]
    )


def on_flange_twists(
    elements: Elements, attached: Attachments, action: Array, on_fibre: Array, slope_of_twist: bool = False
) -> tuple[Array, Array]:
    """The unknowns ψ and ψ′ of bending webs (n, 4) at the points, and what global actions (n, 7) there do on them.

    A bimoment acts on the section's warping, unless it stands for the `slope_of_twist` along a held line.
    """
    webs, element, end = elements.webs, attached.element, attached.end
    assert webs is not None
    axes = elements.axes[element]
    local, arm = turned(axes, action[:, None]), apply(axes, attached.arm)[:, None]
    work = webs.work(element, local, arm, on_fibre, end)[:, 0]
    if slope_of_twist:
        work[:, 1] += webs.on_flanges(element, arm, end)[0][..., 0].T * action[:, 6:]
    number, sign = webs.unknowns.number[element, end, :, :2], webs.unknowns.sign[element, end, :, :2]
    return number.reshape(-1, 4), (work * sign * (element >= 0)[:, None, None]).reshape(-1, 4)


def leans(members: Members, places: Places, which: Array, x: Array) -> Array:
    """(n, k, 3): the local slopes of the arms to the points `which` at `x` (n, k), as of a tapered member's edges."""
    length = members.length[places.member[which], None]
    before, after = (np.clip(x + step * length, 0, length) for step in (-1e-6, 1e-6))
    return (places.arms(members, which, after) - places.arms(members, which, before)) / (after - before)[..., None]


def on_leaning_fibre(action: Array, lean: Array) -> Array:
    """A local action (..., 7) whose bending moments work on the slopes of a fibre, which twist adds to if it leans."""
    moved = action.copy()
    moved[..., 3] -= (lean * action[..., 3:6]).sum(-1)
    return moved


class Actions:
    """Gathers what acts on the elements, in local axes."""

    def __init__(self, elements: Elements) -> None:
        self.axes, self._centre = elements.axes, elements.centre
        self.spread = np.zeros((*elements.x.shape, 7))
        """Force, moment and bimoment for a unit of length, on the line between the nodes."""
        self.spread_arms = np.zeros((*elements.x.shape, 3, 3))
        """P for a unit of length, with arms from the shear centre."""
        self.end_arms = np.zeros((elements.count, 2, 3, 3))
        """P at the ends."""
        self.end_wagner = np.zeros((elements.count, 2))
        """What multiplies φ φ′ in the geometric energy at the ends."""
        self.flanges = FlangeActions(elements, elements.webs) if elements.webs else None

    def add_spread(self, element: Array, action: Array, arm: Array) -> None:
        """Local actions (n, points, 7) at arms (n, points, 3) from the line between the nodes."""
        fibre = arm - self._centre[element]
        _accumulate(self.spread, element, at_arm(action, arm))
        _accumulate(self.spread_arms, element, action[..., :3, None] * fibre[..., None, :])
        if self.flanges:
            self.flanges.add_spread(element, action, arm)

    def add_forces(self, element: Array, end: Array, force: Array, arm: Array, at_points: bool = True) -> None:
        """Global forces at global arms from the ends of elements. Those with no arm may be at nodes.

        The arms lead to points of the section, unless they stand for the lever of a pair of forces.
        """
        if np.count_nonzero(arm):
            force, arm = apply(self.axes[element], force), apply(self.axes[element], arm)
            P = force[:, :, None] * arm[:, None]
            _accumulate(self.end_arms.reshape(-1, 9), np.maximum(2 * element + end, 0), P)
            if self.flanges and at_points:
                self.flanges.add_forces(element, end, force, arm)


def _accumulate(target: Array, rows: Array, values: Array) -> None:
    """target[rows] += values, where rows may repeat; several times as quick as `np.add.at`."""
    width = target[0].size
    places = rows[:, None] * width + np.arange(width)
    target += np.bincount(places.ravel(), values.ravel(), target.size).reshape(target.shape)
