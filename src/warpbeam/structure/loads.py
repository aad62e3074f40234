"""Loads as arrays, and what multiplies each case."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError, suggestion
from warpbeam.model.axes import UPRIGHT
from warpbeam.model.loads import Load
from warpbeam.model.model import Model
from warpbeam.model.parsing.messages import capped
from warpbeam.model.parsing.units import STANDARD_GRAVITY
from warpbeam.structure.crowded_loads import crowded_pieces, gathered
from warpbeam.structure.members import Members
from warpbeam.structure.places import Places, axes_at, on_pieces
from warpbeam.structure.restraints import Restraints
from warpbeam.structure.settlements import Settlements, resolve_settlements
from warpbeam.structure.sites import Mistakes, Sites
from warpbeam.vectors import cross, norm

_NONE = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Loads:
    """One row for each place of each load, and for each piece that a stretch or a self-weight covers."""

    places: Places
    value: Array
    """(n, 2, 7): global force, global moment and bimoment at the two ends of the place."""
    weight: Array
    """True where the value is for a unit of the section's area."""
    case: Array
    cases: tuple[str, ...]
    entry: Array
    """The entry of the model's `loads` that the row comes from, counting from 0."""
    strain: Array
    """The free axial strain of a stretch, alpha × temperature, so that N = EA (u′ − strain)."""
    settlements: Settlements
    gathered: tuple[int, ...] = ()
    """The pieces whose crowded point loads were shared among fewer stations."""

    @cached_property
    def any_imposed(self) -> bool:
        """Whether there is a temperature or a settlement."""
        return bool(len(self.settlements.load) or np.count_nonzero(self.strain))

    @property
    def imposed(self) -> Array:
        """True for each row that is a temperature or moves a support. Its `value` is zero."""
        imposed: Array = self.strain != 0
        imposed[self.settlements.load] = True
        return imposed

    def intensity(self, members: Members, which: Array, x: Array) -> Array:
        """(n, k, 7): the distributed loads `which` (n,) for a unit of length, at `x` (n, k) along their members."""
        span, value = self.places.span[which], self.value[which]
        fraction = ((x - span[:, :1]) / (span[:, 1:] - span[:, :1]))[..., None]
        values = value[:, :1] + fraction * (value[:, 1:] - value[:, :1])
        if np.count_nonzero(weight := self.weight[which]):
            values[weight] *= members.sections(self.places.member[which[weight]], x[weight]).A[..., None]
        return values


def resolve_loads(model: Model, sites: Sites, members: Members, restraints: Restraints, problems: list[str]) -> Loads:
    """Raises ModelError with `problems` and the mistakes in loads, if there are any."""
    entries, mistakes = model.loads, Mistakes("loads")
    places, site, share = on_pieces(sites, members)
    entry, piece = sites.entry[site], places.member
    weight = np.array([load.self_weight for load in entries], dtype=bool)[entry]
    axes = axes_at([load.axes for load in entries], entry, piece, members, UPRIGHT[model.vertical])
    value, strain = _values(model, entry, share, axes), np.zeros(len(entry))
    _on_own_length(value, entries, entry, places, weight, members)

    def of_material(key: str, rows: Array, needed_by: str) -> Array:
        """A constant of each row's material, which `rows` must have."""
        values = np.array([getattr(material, key) for material in members.materials], dtype=float)[piece]
        mistakes.add(
            entry, rows & np.isnan(values), lambda i: f"{needed_by} the material of member '{members.names[piece[i]]}'"
        )
        return np.where(rows, values, 0.0)

    if any(load.self_weight for load in entries):
        no_gravity = "without units, self_weight needs gravity, such as gravity = [0, 0, -9.81]"
        mistakes.add(entry, np.isnan(value[:, 0, 0]), lambda _: no_gravity)
        value[weight] *= of_material("density", weight, "self_weight needs a density for")[weight, None, None]
    if any(load.temperature for load in entries):
        rise = np.array([load.temperature or 0.0 for load in entries])[entry]
        strain = rise * of_material("alpha", rise != 0, "a temperature needs alpha for")
    if members.has_rods:
        on_rod = (piece >= 0) & (members.kind[piece] == "tension_only")
        mistakes.add(
            entry,
            on_rod & ~weight & value.any(axis=(1, 2)),
            lambda i: f"member '{members.names[piece[i]]}' is tension-only and does not bend; load its nodes instead",
        )
    if problems := problems + mistakes.problems():
        raise ModelError(*capped(problems))

    if members.has_rods and (on_rod & weight).any():
        places, value, rows = _weight_at_nodes(places, value, on_rod & weight, members)
        entry, axes, strain, weight = entry[rows], axes[rows], strain[rows], (weight & ~on_rod)[rows]
    cases = {case: i for i, case in enumerate(dict.fromkeys(load.case for load in entries))}
    case = np.array([cases[load.case] for load in entries], dtype=int)
    if len(crowded := crowded_pieces(places)):
        places, value, rows = gathered(places, value, case[entry], restraints.places, members.length)
        entry, axes, strain, weight = entry[rows], axes[rows], strain[rows], weight[rows]
    return Loads(
        places=places,
        value=value,
        weight=weight,
        case=case[entry],
        cases=tuple(cases),
        entry=entry,
        strain=strain,
        settlements=resolve_settlements(entries, entry, places, axes, members, restraints),
        gathered=tuple(crowded.tolist()),
    )


def unknown_cases(model: Model) -> list[str]:
    """The mistakes in held cases and combinations."""
    cases = dict.fromkeys(load.case for load in model.loads)
    named = [("analysis.hold", model.analysis.hold), *((f"combinations.{k}", v) for k, v in model.combinations.items())]
    return [f"{at}: no load has the case '{c}'{suggestion(c, cases)}" for at, n in named for c in n if c not in cases]


def _values(model: Model, entry: Array, share: Array, axes: Array) -> Array:
    """(n, 2, 7): the global values at a `share` of the way along each row's entry."""
    value = np.array([_end_values(load, model) for load in model.loads]).reshape(-1, 2, 7)[entry]
    first, last = value[:, :1], value[:, 1:]
    if np.count_nonzero(first != last):
        value = np.where(share[..., None] == 1, last, first + share[..., None] * (last - first))
    if any(load.axes != "global" for load in model.loads):
        value[..., :6] = (value[..., :6].reshape(-1, 4, 3) @ axes).reshape(-1, 2, 6)
    return value


def _on_own_length(
    value: Array, entries: Sequence[Load], entry: Array, places: Places, weight: Array, members: Members
) -> None:
    """Changes the `value` of a load that is given on a projected length or on an arc to that on its piece."""
    piece, projected = places.member, np.array([load.projected for load in entries], dtype=bool)[entry]
    if np.count_nonzero(projected):
        value[projected] *= _projections(value[projected, :, :3], members.axes[piece[projected], :1])[..., None]
    if members.has_arcs:  # an arc's stations may be on a parallel arc
        on_arc = places.along & members.curved[piece] & ~projected & ~weight
        value[on_arc] *= (np.diff(members.stations[piece[on_arc]]) / members.length[piece[on_arc], None])[..., None]


def _end_values(load: Load, model: Model) -> tuple[float, ...]:
    """Force, moment and bimoment at the start of its stretch and at the end. Self-weight gives gravity, or NaN."""
    if load.self_weight:
        size = STANDARD_GRAVITY / model.units.metres if model.units else np.nan
        return (*(load.gravity or 0.0 - size * UPRIGHT[model.vertical][2]), *_NONE, 0.0) * 2
    force, moment, bimoment = load.force or _NONE, load.moment or _NONE, load.bimoment or 0.0
    last = bimoment if load.bimoment_end is None else load.bimoment_end
    return (*force, *moment, bimoment, *(load.force_end or force), *(load.moment_end or moment), last)


def _projections(force: Array, tangent: Array) -> Array:
    """The length square to each force of a unit length along `tangent`."""
    size = norm(force)
    return norm(cross(force, tangent)) / np.where(size > 0, size, 1.0)


def _weight_at_nodes(places: Places, value: Array, moved: Array, members: Members) -> tuple[Places, Array, Array]:
    """Puts half the weight of the rows `moved` at each of their member's nodes. Also gives each new row's old one."""
    rows = np.arange(len(moved)).repeat(1 + moved)
    places, value, new = places.taken(rows), value[rows], moved[rows]
    piece, end = places.member[new], np.arange(new.sum()) % 2
    half = value[new, 0, :3] * (members.table[piece, 0] * members.length[piece] / 2)[:, None]
    value[new, :, :3], value[new, :, 3:6] = half[:, None], cross(members.node_arms[piece, end], half)[:, None]
    places.node[new], places.member[new] = members.nodes[piece, end], -1
    places.span[new], places.along[new] = 0.0, False
    return places, value, rows
