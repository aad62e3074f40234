"""The members as arrays: where they lie, their axes, their sections and their ends."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.arrays import Array, distinct
from warpbeam.model.moduli import Moduli
from warpbeam.sections import Profile
from warpbeam.structure.stations import SAME_STATION
from warpbeam.structure.taper import SectionValues, Taper, TaperTable
from warpbeam.vectors import cross, norm


@dataclass(frozen=True, eq=False)
class Members:
    """One row for each straight piece whose section varies smoothly, in the model's order.

    Most members are one piece. An arc is a row of short tangents, and a haunch is a piece of its own. Distances `x`
    are along a piece; `station` turns them into what the user measures.
    """

    names: tuple[str, ...]
    """The name of the member that each piece belongs to."""
    index: Mapping[str, int]
    """The first piece of each member."""
    owner: Array
    """The position of each piece's member in `given_names`."""
    stations: Array
    """(m, 2): the stations of each piece's ends on its member."""
    nodes: Array
    """(m, 2): the nodes at the start and the end."""
    origin: Array
    """(m, 3): where the piece starts. Its line, from there along x, passes through its centroid unless it tapers."""
    length: Array
    axes: Array
    """(m, 3, 3): the rows are the local x, y and z in global components."""
    materials: tuple[Moduli, ...]
    E: Array
    G: Array
    profiles: tuple[Profile, ...]
    """The section at each member's start."""
    tapers: Mapping[int, Taper]
    table: Array
    """SectionValues at each member's start."""
    end_stiffness: Array
    """(m, 2, 7): how each end is joined to its node in each local freedom: inf, a spring, or 0 for a release."""
    node_arms: Array
    """(m, 2, 3): global rigid arms from the nodes to the joints, where `end_stiffness` acts. Offsets make them."""
    end_arms: Array
    """(m, 2, 3): the same from the ends of the piece's line to those joints. `align` makes them."""
    kind: Array
    """Each is "beam", "truss" or "tension_only". The last has a fictitious stiffness in `table`; see `bars`."""
    curved: Array
    """True for a piece of an arc."""

    @cached_property
    def eccentric(self) -> Array:
        """(m, 2): the ends that are joined to their nodes through rigid arms."""
        return np.asarray(self.node_arms.any(axis=2) | self.end_arms.any(axis=2))

    @cached_property
    def has_arms(self) -> bool:
        """True if any end is `eccentric`."""
        return bool(np.count_nonzero(self.node_arms) or np.count_nonzero(self.end_arms))

    @cached_property
    def has_arcs(self) -> bool:
        """True if any piece is `curved`."""
        return bool(np.count_nonzero(self.curved))

    @cached_property
    def has_rods(self) -> bool:
        """True if any member is tension-only."""
        return "tension_only" in self.kind.tolist()

    @cached_property
    def has_walls(self) -> bool:
        """True if any section is known by more than its constants."""
        return any(profile.walls is not None for profile in self.distinct_profiles[0])

    def turning_held_by_arms(self) -> Array:
        """(m, 2, 3, 3): unit rotations of its node that each end resists by a force on the arm from it; else zero."""
        lever = cross(self.node_arms[:, :, None], self.axes[:, None]) * (self.end_stiffness[..., :3, None] > 0)
        return lever / np.maximum(norm(self.node_arms), 1e-300)[..., None, None]

    @cached_property
    def taper_table(self) -> TaperTable:
        """The `tapers` in the form that is evaluated for many members at once."""
        return TaperTable(self.tapers, len(self.names))

    @cached_property
    def shapes(self) -> tuple[list[Profile | Taper], Array]:
        """The different sections and tapers, and which of them each piece has."""
        return distinct(self.tapers.get(piece, profile) for piece, profile in enumerate(self.profiles))

    @cached_property
    def distinct_profiles(self) -> tuple[list[Profile], Array]:
        """The different `profiles`, and which of them each piece has."""
        return distinct(self.profiles)

    @cached_property
    def has_fy(self) -> bool:
        """True if any material has a yield stress."""
        return any(material.fy for material in self.materials)

    @cached_property
    def fy(self) -> Array:
        """The yield stress of each piece, or inf."""
        return np.array([material.fy or np.inf for material in self.materials])

    @cached_property
    def given_names(self) -> tuple[str, ...]:
        """The members as the model gives them, each once."""
        return tuple(self.index)

    @cached_property
    def bounds(self) -> Array:
        """Member i of `given_names` is the pieces from bounds[i] up to bounds[i + 1]."""
        return self.owner.searchsorted(np.arange(len(self.index) + 1))

    @property
    def undivided(self) -> bool:
        """True if every member is one piece."""
        return len(self.names) == len(self.index)

    @property
    def given_length(self) -> Array:
        """The length of each member of `given_names`."""
        return self.stations[self.bounds[1:] - 1, 1]

    def pieces(self, name: str) -> Array:
        """The pieces of one member, from its start."""
        first = self.index[name]
        return np.arange(first, self.bounds[self.owner[first] + 1])

    def station(self, piece: Array | int, x: Array | float) -> Array:
        """The stations on their members of the points at distances `x` along pieces."""
        start, end = self.stations[piece, 0], self.stations[piece, 1]
        return np.asarray(start + x * ((end - start) / self.length[piece]))

    def sections(self, member: Array, x: Array) -> SectionValues:
        """The constants at distances `x` (n, k) along `member` (n,): arrays (n, k), or (n, 1) with no taper."""
        rows = self.table[member][:, None]
        if self.tapers:
            rows = np.repeat(rows, x.shape[1], axis=1)
            on = np.flatnonzero(self.taper_table.number[member] >= 0)
            length = self.length[member[on]]
            rows[on] = self.taper_table.values(member[on], x[on] / length[:, None], length)
        return SectionValues._make(rows.transpose(2, 0, 1))

    def profile(self, member: int, x: float) -> Profile:
        """The section at a distance along a member."""
        taper = self.tapers.get(member)
        return taper.profile(float(x / self.length[member])) if taper else self.profiles[member]

    def positions(self, member: Array, x: Array) -> Array:
        """(n, 3): the points at distances `x` (n,) on the pieces' lines."""
        return self.origin[member] + x[:, None] * self.axes[member, 0]

    def piece_at(self, owner: Array, station: Array) -> Array:
        """The piece that holds each station of the members `owner`; where two meet, the later one."""
        starts = 2 * self.owner + self.stations[:, 0] / self.given_length[self.owner]
        return starts.searchsorted(2 * owner + station / self.given_length[owner], "right") - 1

    def piece_of_station(self, owner: Array, station: Array) -> Array:
        """The piece on which a support or load at each station acts. At the toe of a haunch it is the plain one."""
        slack = SAME_STATION * self.given_length[owner]
        before, after = self.piece_at(owner, (station - slack).clip(0)), self.piece_at(owner, station + slack)
        return np.where(self.taper_table.number[after] >= 0, before, after)

    def distance(self, piece: Array, station: Array) -> Array:
        """The inverse of `station`, kept within the piece."""
        start, end, length = self.stations[piece, 0], self.stations[piece, 1], self.length[piece]
        return np.where(station >= end, length, np.maximum(station - start, 0.0) * (length / (end - start)))
