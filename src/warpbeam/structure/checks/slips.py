"""Offsets, arcs, spacings and settlements that seem to be in another unit, or to have the wrong sign."""

import math
from collections.abc import Iterator

from warpbeam.model.member import Member
from warpbeam.structure.checks.wording import first_few
from warpbeam.structure.structure import Structure

_LONG_ARM = 2.0  # times the member's length, unless that is a stub
_STUB = 20.0  # radii of gyration
_LONG_ARC = 50.0  # times the distance between its nodes
_WIDE_SPACING = 10.0  # times the longest member
_FAR_SETTLEMENT = 0.1  # of the longest member


def slips(structure: Structure) -> Iterator[str]:
    return first_few([*_in_members(structure), *_in_places(structure)], str)


def _in_members(structure: Structure) -> Iterator[str]:
    members, nodes = structure.members, structure.model.nodes
    if not (members.has_arms or members.has_arcs):
        return
    lengths = dict(zip(members.given_names, members.given_length.tolist()))
    for name, member in structure.source.members.items():
        chord = math.dist(*(nodes[node] for node in member.nodes))
        if member.through and lengths[name] > _LONG_ARC * chord:
            yield f"members.{name}: its arc is {lengths[name]:.4g} long, but its chord {chord:.4g}; check 'through'"
        c = members.profiles[members.index[name]].constants
        reach = _LONG_ARM * max(chord, _STUB * math.sqrt((c.Iy + c.Iz) / c.A))
        for key in ("align", "offset_start", "offset_end"):
            if type(arm := getattr(member, key)) is tuple and math.hypot(*arm) > reach:
                yield f"members.{name}: its {key} is {math.hypot(*arm) / chord:.3g} times its length; check the unit"
        if _is_slid_along(member):
            yield (
                f"members.{name}: its offsets move it along its axis, past its end node; to shorten it at both ends, "
                "give offset_end a negative x"
            )


def _is_slid_along(member: Member) -> bool:
    return bool(member.offset_start and member.offset_end and 0 < member.offset_start[0] == member.offset_end[0])


def _in_places(structure: Structure) -> Iterator[str]:
    source = structure.source
    if not (len(structure.loads.settlements.load) or any(entry.every for entry in (*source.supports, *source.loads))):
        return
    longest = float(structure.members.given_length.max())
    for table, entries in (("supports", source.supports), ("loads", source.loads)):
        for number, entry in enumerate(entries, 1):
            if isinstance(entry.every, float) and entry.every > _WIDE_SPACING * longest:
                yield f"{table}[{number}]: every = {entry.every:g} gives only the first station; check its unit"
    for number, load in enumerate(source.loads if len(structure.loads.settlements.load) else (), 1):
        moved = math.hypot(*(value for freedom, value in (load.displacement or {}).items() if freedom[0] == "u"))
        if moved > _FAR_SETTLEMENT * longest:
            yield f"loads[{number}]: a support moves by {moved:g}, but no member is over {longest:.4g}; check its unit"
