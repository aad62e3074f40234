"""Supports and ties as arrays."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from warpbeam.arrays import Array, distinct
from warpbeam.model.axes import UPRIGHT
from warpbeam.model.location import FREEDOMS, Freedom
from warpbeam.model.model import Model
from warpbeam.model.restraints import Support, Tie, fixed_freedoms
from warpbeam.structure.members import Members
from warpbeam.structure.places import Places, axes_at, on_pieces
from warpbeam.structure.sites import Mistakes, Sites
from warpbeam.structure.ties import tied_places


@dataclass(frozen=True, eq=False)
class Restraints:
    """The supports, then the ties, in the model's order.

    A restraint acts on the sum over its sides of sign × motion. A support has one side; a tie has a and b, whose
    stretches correspond end to end, so that b's span runs backwards if the members point opposite ways.
    """

    axes: Array
    """(r, 3, 3): the rows are the directions of its freedoms."""
    stiffness: Array
    """(r, 8): inf, a spring or 0 for each of the seven freedoms, then the shear panel."""
    supports: int
    """How many of the restraints are supports."""
    places: Places
    """The sides: every support, then a and b of every tie."""
    owner: Array
    """(s,): the restraint of each side."""
    sign: Array
    """(s,): −1 for a tie's a, else +1."""
    poisson: Array
    """(s,): see Tie."""
    entry: Array
    """(r,): the entry of the model's `supports` or `ties` that each restraint comes from, counting from 0."""
    site: Array
    """(r,): numbers the places that the entries name. A stretch is one place, with a restraint on each piece."""

    def label(self, restraint: int) -> str:
        """The entry's name in messages; entries count from 1."""
        return f"{'supports' if restraint < self.supports else 'ties'}[{self.entry[restraint] + 1}]"


def resolve_restraints(
    model: Model, held: Sites, tied: tuple[Sites, Sites], xyz: Array, members: Members, problems: list[str]
) -> Restraints:
    """From the sites of the supports and of the ties' two sides. Adds the mistakes in them to `problems`."""
    places, site, _ = on_pieces(held, members)
    stiffness = _stiffnesses(model.supports)[held.entry[site]]
    if members.has_arcs and (places.along & members.curved[places.member]).any():
        places, site, stiffness = _rigid_at_stations(places, site, stiffness, members)
    entry = held.entry[site]
    choices = ["local" if support.in_local_axes else support.axes for support in model.supports]
    axes = axes_at(choices, entry, places.member, members, UPRIGHT[model.vertical])
    problems += _unheld(places, entry, stiffness, members, "supports")

    n = len(entry)
    supports = Restraints(axes, stiffness, n, places, np.arange(n), np.ones(n), np.zeros(n), entry, site)
    return _with_ties(supports, len(held.entry), model, tied, xyz, members, problems) if model.ties else supports


def _with_ties(
    supports: Restraints,
    first_site: int,
    model: Model,
    tied: tuple[Sites, Sites],
    xyz: Array,
    members: Members,
    problems: list[str],
) -> Restraints:
    mistakes, tie = Mistakes("ties"), tied[0].entry
    n, t = supports.supports, len(tie)
    a, b = tied_places(model.ties, tied, xyz, members, mistakes)
    sides = Places.joined(a, b).taken(np.arange(2 * t).reshape(2, t).T.ravel())
    stiffness = _stiffnesses(model.ties)[tie]
    problems += mistakes.problems() + _unheld(sides, tie.repeat(2), stiffness.repeat(2, axis=0), members, "ties")
    axes = axes_at([entry.axes or "local" for entry in model.ties], tie, a.member, members, UPRIGHT[model.vertical])
    poisson = np.array([entry.poisson or (0.0, 0.0) for entry in model.ties])[tie]
    return Restraints(
        axes=np.concatenate([supports.axes, axes]),
        stiffness=np.concatenate([supports.stiffness, stiffness]),
        supports=n,
        places=Places.joined(supports.places, sides),
        owner=np.concatenate([supports.owner, n + np.arange(t).repeat(2)]),
        sign=np.concatenate([supports.sign, [-1.0, 1.0] * t]),
        poisson=np.concatenate([supports.poisson, poisson.ravel()]),
        entry=np.concatenate([supports.entry, tie]),
        site=np.concatenate([supports.site, first_site + np.arange(t)]),
    )


def _stiffnesses(entries: Sequence[Support | Tie]) -> Array:
    """(entries, 8), worked out once for all the entries that hold alike."""
    kinds, number = distinct((e.fix, e.springs, e.shear_panel if isinstance(e, Support) else 0.0) for e in entries)
    rows = [_stiffness_row(fixed_freedoms(fix), springs, panel) for fix, springs, panel in kinds]
    return np.array(rows).reshape(-1, 8)[number]


def _stiffness_row(fixed: Collection[str], springs: Mapping[Freedom, float], panel: float) -> list[float]:
    return [inf if freedom in fixed else springs.get(freedom, 0.0) for freedom in FREEDOMS] + [panel]


def _rigid_at_stations(places: Places, site: Array, stiffness: Array, members: Members) -> tuple[Places, Array, Array]:
    """Replaces what is rigid along an arc by a support on each of its pieces.

    Pieces that were each held straight could not twist where they meet at an angle, which the arc itself can.
    """
    rigid = np.isinf(stiffness)
    lumped = places.along & members.curved[places.member] & rigid.any(axis=1)
    elastic = np.where(rigid & lumped[:, None], 0.0, stiffness)
    first, last = np.diff(site, prepend=-1) != 0, np.diff(site, append=-1) != 0
    x = np.where(first, places.span[:, 0], np.where(last, places.span[:, 1], places.span.mean(axis=1)))
    stations = replace(places, span=np.column_stack([x, x]), along=np.zeros(len(x), dtype=bool))
    rows = np.flatnonzero(np.concatenate([~lumped | elastic.any(axis=1), lumped]))
    rows = rows[site[rows % len(site)].argsort(kind="stable")]
    both = np.concatenate([elastic, np.where(rigid, inf, 0.0)])
    return Places.joined(places, stations).taken(rows), site[rows % len(site)], both[rows]


def _unheld(places: Places, entry: Array, stiffness: Array, members: Members, table: str) -> list[str]:
    """The restraints that cannot be honoured where they are."""
    mistakes, piece = Mistakes(table), places.member
    if members.has_rods:
        advice = "is tension-only and does not bend; hold its node instead"
        on_rod = (piece >= 0) & (members.kind[piece] == "tension_only")
        mistakes.add(entry, on_rod, lambda row: f"member '{members.names[piece[row]]}' {advice}")
    if members.undivided:
        return mistakes.problems()
    jumps = np.array([point in ("centroid", "shear_centre") for point in places.points], dtype=bool)
    continues = (np.diff(piece, prepend=-2) == 1) & (np.diff(entry, prepend=-1) == 0) & (members.stations[piece, 0] > 0)
    mistakes.add(
        entry,
        jumps & continues & places.along & ~members.curved[piece] & np.isinf(stiffness[:, :3]).any(axis=1),
        lambda row: (
            f"the {places.points[row]} of member '{members.names[piece[row]]}' has a step at the toe of its haunch, "
            "so holding it rigidly would hold the twist there too; name a flange, or give no point"
        ),
    )
    return mistakes.problems()
