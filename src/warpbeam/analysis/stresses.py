"""Normal stresses in the sections."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from warpbeam import sections
from warpbeam.arrays import Array
from warpbeam.sections import Profile
from warpbeam.structure.members import Members

_TAPER_STEPS = 40  # a tapered member's stresses are those of the nearest of this many sections


def by_profile(members: Members, member: Array, x: Array) -> Iterator[tuple[Profile, Array]]:
    """Each section among the places (n,) on members, with the rows that have it."""
    first: dict[int, int] = {}
    label = np.array([first.setdefault(id(profile), m) for m, profile in enumerate(members.profiles)])
    label[list(members.tapers)] = list(members.tapers)
    step = np.zeros(len(member), dtype=int)
    if members.tapers:
        label = np.where([m in members.tapers for m in range(len(label))], label + len(label), label)
        step = np.rint(x / members.length[member] * _TAPER_STEPS * (label[member] >= len(label))).astype(int)
    key = label[member] * (_TAPER_STEPS + 1) + step
    order = key.argsort(kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(key[order])) + 1):
        m = int(member[rows[0]])
        tapered = label[m] >= len(label)
        yield (
            members.profile(m, members.length[m] * step[rows[0]] / _TAPER_STEPS) if tapered else members.profiles[m],
            rows,
        )


def unit_stresses(profile: Profile, y: Array, z: Array, omega: Array) -> Array:
    """(7, points): the stress that each of N, Vy, Vz, T, My, Mz and B gives."""
    c, zero = profile.constants, np.zeros(len(y))
    determinant = c.Iy * c.Iz - c.Iyz**2
    bending = (c.Iz * z - c.Iyz * y) / determinant, (c.Iyz * z - c.Iy * y) / determinant
    return np.array([zero + 1 / c.A, zero, zero, zero, *bending, omega / c.Iw if c.Iw else zero])


@lru_cache(maxsize=256)
def at_corners(profile: Profile) -> Array:
    """`unit_stresses` at the corners of the outline, of which a section known by its constants has none."""
    return unit_stresses(profile, *sections.stress_points(profile))


def largest_stress(members: Members, member: Array, x: Array, forces: Array) -> Array:
    """The largest magnitude at each place, for forces (n, 7) about the centroid; NaN without an outline."""
    stress = np.full(len(member), np.nan)
    for profile, rows in by_profile(members, member, x):
        if profile.walls is not None:
            for part in np.array_split(rows, 1 + len(rows) // 4096):
                stress[part] = abs(forces[part] @ at_corners(profile)).max(axis=1)
    return stress


def least_stress(members: Members, member: Array, forces: Array) -> Array:
    """What the largest stress cannot be under, whatever the outline: its root mean square over the section."""
    A, Iy, Iz, Iyz = members.table[member][:, [0, 1, 2, 10]].T
    N, My, Mz = forces[:, 0], forces[:, 4], forces[:, 5]
    return np.sqrt(N**2 / A + (Iz * My**2 + 2 * Iyz * My * Mz + Iy * Mz**2) / (Iy * Iz - Iyz**2)) / np.sqrt(A)
