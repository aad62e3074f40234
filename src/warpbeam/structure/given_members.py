"""The members as the model gives them, with their names looked up and their lines laid."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array, distinct
from warpbeam.errors import ModelError, suggestion, within
from warpbeam.limits import MAX_RODS, within_limit
from warpbeam.model.axes import UPRIGHT, axes_along, lengths_and_axes
from warpbeam.model.location import FREEDOMS
from warpbeam.model.member import Member
from warpbeam.model.model import Model
from warpbeam.model.moduli import Moduli, moduli
from warpbeam.model.parsing.messages import capped, each
from warpbeam.model.parsing.spelling import folded, listed, look_up
from warpbeam.sections import Profile
from warpbeam.structure.arcs import Arc
from warpbeam.structure.bars import put_on_ball_joints
from warpbeam.structure.taper import Taper, summed, taper_between
from warpbeam.vectors import norm

_ZERO = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class GivenMembers:
    """One row for each member of the model. The fields that `Members` has too mean the same."""

    entries: Mapping[str, Member]
    index: Mapping[str, int]
    nodes: Array
    origin: Array
    length: Array
    """Along the arc, if it is one."""
    axes: Array
    """Those of an arc are at its middle."""
    materials: list[Moduli]
    profiles: list[Profile]
    tapers: Mapping[int, Taper]
    arcs: Mapping[int, Arc]
    end_stiffness: Array
    node_arms: Array
    end_arms: Array
    kind: Array


class _Parts(NamedTuple):
    material: Moduli
    profile: Profile
    taper: Taper | None
    align: tuple[float, float]
    """The point that lies on the line between the nodes, from the member's own line."""


def given_members(model: Model, node_index: Mapping[str, int], xyz: Array) -> GivenMembers:
    """Raises ModelError with the mistakes in materials, sections and members."""
    entries = model.members
    nodes, parts = _looked_up(model, node_index)
    ends = xyz[nodes]
    length, axes = lengths_and_axes("members", entries, ends[:, 1] - ends[:, 0], UPRIGHT[model.vertical])
    arcs = _arcs(entries, ends)
    node_arms, end_arms = np.zeros((2, len(entries), 2, 3))
    if any(member.offset_start or member.offset_end for member in entries.values()):
        offsets = np.array([(m.offset_start or _ZERO, m.offset_end or _ZERO) for m in entries.values()])
        node_arms = _at_ends(offsets, axes, arcs)
        ends = ends + node_arms
        length, axes = _between_offset_ends(model, ends, length, axes, norm(node_arms).sum(axis=1) > 0)
        arcs = _arcs(entries, ends)
    if arcs:
        length[list(arcs)] = [arc.length for arc in arcs.values()]
    if any(member.align for member in entries.values()):
        end_arms = _at_ends(np.array([[(0.0, *part.align)] * 2 for part in parts]), axes, arcs)

    kinds, end_stiffness = [member.kind for member in entries.values()], _end_stiffness(entries)
    within_limit(kinds.count("tension_only"), MAX_RODS, "members", "tension-only members")
    kind = np.array(kinds)
    if kinds.count("beam") < len(kinds):
        put_on_ball_joints(end_stiffness, nodes, kind != "beam")
    return GivenMembers(
        entries=entries,
        index={name: i for i, name in enumerate(entries)},
        nodes=nodes,
        origin=ends[:, 0] - end_arms[:, 0],
        length=length,
        axes=axes,
        materials=[part.material for part in parts],
        profiles=[part.profile for part in parts],
        tapers={i: part.taper for i, part in enumerate(parts) if part.taper},
        arcs=arcs,
        end_stiffness=end_stiffness,
        node_arms=node_arms,
        end_arms=end_arms,
        kind=kind,
    )


def named_point(typed: str, profile: Profile) -> tuple[str, tuple[float, float]]:
    """A point's name as the section spells it, and its y and z from the centroid."""
    named = {"centroid": (0.0, 0.0), "shear_centre": (profile.constants.ys, profile.constants.zs), **profile.points}
    alike = [typed] if typed in named else [name for name in named if folded(name) == folded(typed)]
    if len(alike) != 1:
        hint = suggestion(typed[:200], named) or f"; give [y, z] from the centroid, or a name: {listed(named)}"
        raise ModelError(f"the section has no point '{typed}'{hint}")
    return alike[0], named[alike[0]]


def _looked_up(model: Model, node_index: Mapping[str, int]) -> tuple[Array, list[_Parts]]:
    """Each member's nodes, and its other parts, which are found once for all the members that share them."""
    problems: list[str] = [] if model.members else ["members: the model has no members"]
    if model.members and not model.materials:
        problems.append("materials: the model has none; add a table such as [materials.steel] with E and nu")
    metres = model.units.metres if model.units else None
    material_list = each(model.materials.items(), "materials.{}", lambda m: moduli(m, model.units), problems)
    profile_list = each(model.sections.items(), "sections.{}", lambda s: s.profile(metres), problems)
    if problems:
        raise ModelError(*problems)
    materials, profiles = dict(zip(model.materials, material_list)), dict(zip(model.sections, profile_list))

    members = model.members.values()
    keys = [(m.section, m.section_end, m.material, m.taper, m.align) for m in members]
    numbers = [node_index.get(name, -1) for member in members for name in member.nodes]
    found = each(dict(zip(keys, members)).items(), "{}", lambda m: _parts(m, materials, profiles), problems)
    if problems or -1 in numbers:

        def check(member: Member) -> None:
            for name in member.nodes:
                look_up(name, node_index, "node")
            _parts(member, materials, profiles)

        problems.clear()
        each(model.members.items(), "members.{}", check, problems)
        raise ModelError(*problems)
    shared = dict(zip(dict.fromkeys(keys), found))
    return np.array(numbers).reshape(-1, 2), [shared[key] for key in keys]


def _parts(member: Member, materials: Mapping[str, Moduli], profiles: Mapping[str, Profile]) -> _Parts:
    profile = look_up(member.section, profiles, "section")
    name, align = None, member.align or (0.0, 0.0)
    if isinstance(align, str):
        with within("align"):
            name, align = named_point(align, profile)
    taper = None
    if member.section_end not in (None, member.section):
        straight = name if name and member.taper == "centroid" else member.taper
        taper = taper_between(profile, look_up(str(member.section_end), profiles, "section"), straight)
        if name:
            align = _straight_point(taper, name)
    if member.material is None and len(materials) != 1:
        raise ModelError(f"name its material: {listed(materials)}")
    return _Parts(look_up(member.material or next(iter(materials)), materials, "material"), profile, taper, align)


def _straight_point(taper: Taper, name: str) -> tuple[float, float]:
    """A named point of a tapered member, from its line. It must keep its distance from that line."""
    points, c = summed(taper.from_line(name), np.linspace(0, 1, 5)), taper.start.constants
    if np.ptp(points, axis=0).max() > 1e-6 * np.sqrt((c.Iy + c.Iz) / c.A):
        raise ModelError(
            f"align: the point '{name}' does not run straight along this taper; leave out 'taper', or give [y, z]"
        )
    return float(points[0, 0]), float(points[0, 1])


def _arcs(entries: Mapping[str, Member], ends: Array) -> dict[int, Arc]:
    curved = {name: (i, m.through) for i, (name, m) in enumerate(entries.items()) if m.through}
    problems: list[str] = []

    def arc(given: tuple[int, tuple[float, float, float]]) -> tuple[int, Arc]:
        i, point = given
        return i, Arc.through(ends[i, 0], np.array(point), ends[i, 1])

    arcs = dict(each(curved.items(), "members.{}", arc, problems))
    if problems:
        raise ModelError(*problems)
    return arcs


def _at_ends(local: Array, axes: Array, arcs: Mapping[int, Arc]) -> Array:
    """Vectors (m, 2, 3) in the axes at each member's two ends, as global ones."""
    vectors: Array = local @ axes
    for i, arc in arcs.items():
        vectors[i] = (vectors[i, :, None] @ arc.turns(np.array([0.0, 1.0])))[:, 0]
    return vectors


def _between_offset_ends(model: Model, ends: Array, length: Array, axes: Array, moved: Array) -> tuple[Array, Array]:
    """The lengths and axes of the lines between `ends`. Unequal offsets tilt a member, but do not roll it."""
    chord = ends[:, 1] - ends[:, 0]
    if (gone := (chord * axes[:, 0]).sum(axis=1) <= 1e-6 * length).any():
        cause = (
            "its offsets leave it no length; they are in its own axes, so a shorter member has a negative x at its end"
        )
        raise ModelError(*capped([f"members.{name}: {cause}" for name, bad in zip(model.members, gone) if bad]))
    length, axes = np.where(moved, norm(chord), length), axes.copy()
    axes[moved] = axes_along(chord[moved] / length[moved, None], axes[moved, 2], UPRIGHT[model.vertical])
    axes[abs(axes) < 1e-15] = 0.0
    return length, axes


def _end_stiffness(members: Mapping[str, Member]) -> Array:
    keys, number = distinct((m.release_start, m.springs_start, m.release_end, m.springs_end) for m in members.values())
    patterns = np.full((len(keys), 2, 7), np.inf)
    for pattern, key in zip(patterns, keys):
        for end, (free, springs) in enumerate([key[:2], key[2:]]):
            for freedom, k in (dict.fromkeys(free, 0.0) | dict(springs or {})).items():
                pattern[end, FREEDOMS.index(freedom)] = k
    return patterns[number]
