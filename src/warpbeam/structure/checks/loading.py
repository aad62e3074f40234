"""Loads that are missing, repeated, unused, or at a height that the user has not stated."""

from collections.abc import Iterator

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.remarks import note
from warpbeam.structure.checks.wording import first_few
from warpbeam.structure.crowded_loads import CROWD
from warpbeam.structure.structure import Structure
from warpbeam.vectors import apply, norm

_TRANSVERSE = 1e-2  # of the whole force
_ECCENTRIC = 1e-3  # of the radius of gyration
_DEEP = 2  # the inertia that resists the load over the other one
_STRAIGHT = np.cos(np.radians(10))


def require_loads(structure: Structure) -> None:
    """Raises ModelError if nothing is loaded."""
    if not len(structure.loads.value):
        raise ModelError("loads: the model has no loads; add a [[loads]] table with a place and a force")
    if not (np.count_nonzero(structure.loads.value) or structure.loads.any_imposed):
        raise ModelError("loads: every load is zero, so the model has no loads; give one a value")
    if empty := [name for name, factors in structure.source.combinations.items() if not any(factors.values())]:
        raise ModelError(*(f"combinations.{name}: it has no loads; give a load case a factor" for name in empty))


def gathered_loads(structure: Structure) -> Iterator[str]:
    if names := [structure.members.names[piece] for piece in structure.loads.gathered]:
        text = (
            f"member '{names[0]}' has point loads at over {CROWD} stations, so each small one is shared between the "
            "nearest two of some 400; reactions stay exact, and factors change by about 1e-5"
        )
        yield note("loads-gathered", text, names)


def repeated_loads(structure: Structure) -> Iterator[str]:
    loads, places = structure.loads, structure.loads.places
    if len(loads.entry) == 1:
        return
    count = int(loads.entry.searchsorted(len(structure.source.loads)))
    columns = [places.node, places.member, loads.case, places.span, places.offset, loads.value.reshape(-1, 14)]
    settled = np.zeros((len(loads.case), 6))
    np.add.at(settled, (loads.settlements.load, loads.settlements.freedom), loads.settlements.value)
    columns += [loads.strain, settled]
    if loads.gathered:  # the shares of two loads may be alike
        columns.append(np.where(np.isin(places.member, loads.gathered) & ~places.along, loads.entry, -1))
    rows = np.column_stack(columns)[:count] + 0.0
    keys = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist()
    if len(set(keys)) == count:
        return
    first: dict[bytes, int] = {}
    again = {
        entry: earlier for key, entry in zip(keys, loads.entry) if (earlier := first.setdefault(key, entry)) != entry
    }
    yield from first_few(
        list(again.items()),
        lambda pair: f"loads[{pair[0] + 1}]: it duplicates loads[{pair[1] + 1}], and both count; remove one",
    )


def unused_cases(structure: Structure) -> Iterator[str]:
    model, cases = structure.source, structure.loads.cases
    if model.combinations:
        used = {case for factors in model.combinations.values() for case in factors}
        yield from first_few(
            [case for case in cases if case not in used],
            lambda case: f"combinations: none has the load case '{case}', so its loads are left out; add it to one",
        )
        return
    held = {case.casefold(): case for case in model.analysis.hold}
    for case in cases:
        if case not in model.analysis.hold and case.casefold() in held:
            yield f"analysis.hold: '{held[case.casefold()]}' is held but '{case}' grows; are they one load case?"


def nothing_grows(structure: Structure) -> Iterator[str]:
    """No factor would then be found, which looks like a structure that cannot buckle."""
    model = structure.source
    if not model.analysis.hold:
        return
    sets: dict[str, str | None] = {f"combinations.{name}": name for name in model.combinations}
    sets = sets or {"analysis.hold": None}
    yield from first_few(
        [place for place, name in sets.items() if not structure.multipliers(name)[1].any()],
        lambda place: f"{place}: every load is held, so a factor has nothing to multiply; let one load case grow",
    )


def unstated_points(structure: Structure) -> Iterator[str]:
    """A transverse load with no `point` acts at the centroid, which is seldom where it is."""
    loads, members, places = structure.loads, structure.members, structure.loads.places
    if None not in places.points:
        return
    force = np.where((norm(loads.value[:, 0, :3]) > 0)[:, None], loads.value[:, 0, :3], loads.value[:, 1, :3])
    member = np.where(places.node < 0, places.member, _only_line(structure)[places.node])
    local = apply(members.axes[member], force)
    across = np.flatnonzero((np.hypot(local[:, 1], local[:, 2]) > _TRANSVERSE * norm(force)) & (member >= 0))
    rows = [
        row for row in across.tolist() if places.points[row] is None and loads.entry[row] < len(structure.source.loads)
    ]
    if not rows:
        return
    A, Iy, Iz, _, _, ys, zs = members.table[member[rows], :7].T
    off_centre = np.hypot(ys, zs) > _ECCENTRIC * np.sqrt((Iy + Iz) / A)
    deep = np.where(abs(local[rows, 2]) >= abs(local[rows, 1]), Iy > _DEEP * Iz, Iz > _DEEP * Iy)
    # A node is on the centroid by definition, so a load there is doubted only if the section has a top to name.
    deep &= [places.node[row] < 0 or "top" in members.profiles[member[row]].points for row in rows]

    def message(i: int) -> str:
        row = rows[i]
        name, y, z = members.names[member[row]], ys[i], zs[i]
        why = (
            f"the shear centre is at [{y:.4g}, {z:.4g}]" if off_centre[i] else "its height matters on so deep a section"
        )
        top = '"top"' if "top" in members.profiles[member[row]].points else "[y, z]"
        load = f"loads[{loads.entry[row] + 1}]: this transverse load"
        how = f'put it on member "{name}" with' if places.node[row] >= 0 else "give"
        return (
            f"{load} has no point, so it acts at the centroid of '{name}', "
            f'but {why}; {how} point = {top}, "shear_centre" or "centroid"'
        )

    doubted = np.flatnonzero((off_centre | deep) & ~_twist_is_held(structure, member)[rows])
    one_of_each_entry = np.unique(loads.entry[rows][doubted], return_index=True)[1]
    yield from first_few(doubted[one_of_each_entry], message)


def _only_line(structure: Structure) -> Array:
    """For each node whose members are all in line, one of them; else −1, as a load there is on the joint."""
    members = structure.members
    one = np.full(len(structure.xyz), -1)
    one[members.nodes] = np.arange(len(members.names))[:, None]
    along = members.axes[:, 0]
    one[members.nodes[abs(apply(along[one[members.nodes]], along)) < _STRAIGHT]] = -1
    return one


def _twist_is_held(structure: Structure, member: Array) -> Array:
    """For each load, whether it is at a node where a support holds the twist of its `member`."""
    restraints, members, places = structure.restraints, structure.members, structure.loads.places

    def node_of(node: Array, on: Array, span: Array) -> Array:
        end = np.where(span[:, 1] == 0, 0, np.where(span[:, 0] == members.length[on], 1, -1))
        return np.where(node >= 0, node, np.where(end >= 0, members.nodes[on, end], -1))

    count, sides = restraints.supports, restraints.places
    fixed = np.isinf(restraints.stiffness[:count, 3:6, None]) * restraints.axes[:count]
    held = np.zeros((len(structure.xyz) + 1, 3, 3))
    np.add.at(held, node_of(sides.node, sides.member, sides.span)[:count], fixed.transpose(0, 2, 1) @ fixed)
    held[-1] = 0
    along = members.axes[member, 0]
    return (apply(held[node_of(places.node, places.member, places.span)], along) * along).sum(1) > 0.99
