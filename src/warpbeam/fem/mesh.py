"""Stations along the members, and the elements between them."""

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.errors import AnalysisError
from warpbeam.structure import Structure
from warpbeam.structure.places import SAME_STATION

Cuts = tuple[Array, Array]  # members, and distances along them


class Mesh:
    """Elements sorted by member and then along it. Members tied along their length have matching elements."""

    def __init__(self, structure: Structure, cuts: Cuts) -> None:
        self.structure, self._length = structure, structure.members.length
        self._place(*cuts)
        restraints = structure.restraints
        if np.count_nonzero(restraints.places.along[restraints.supports :]):
            self._match_tied_members()
        member, x = self.stations
        inside = member[1:] == member[:-1]
        self.member = member[1:][inside]
        self.start, self.end = x[:-1][inside], x[1:][inside]

    @classmethod
    def coarsest(cls, structure: Structure) -> "Mesh":
        """One element between any two places that the model names."""
        length, held, loaded = structure.members.length, structure.restraints.places, structure.loads.places
        member = np.concatenate([np.arange(len(length)), held.member, loaded.member])
        span = np.concatenate([length[:, None] * [0.0, 1.0], held.span, loaded.span])
        return cls(structure, (member[member >= 0].repeat(2), span[member >= 0].ravel()))

    def __len__(self) -> int:
        return len(self.member)

    def cut(self, *cuts: Cuts) -> "Mesh":
        """This mesh with more stations."""
        if not any(len(member) for member, _ in cuts):
            return self
        member, x = (np.concatenate(arrays) for arrays in zip(self.stations, *cuts))
        return Mesh(self.structure, (member, x))

    def divisions(self, pieces: Array) -> Cuts:
        """The cuts that divide each element into equal pieces."""
        element, number = ranges(pieces - 1)
        fraction = (number + 1) / pieces[element]
        return self.member[element], self.start[element] + fraction * (self.end - self.start)[element]

    def locate(self, member: Array, x: Array) -> tuple[Array, Array]:
        """The element that starts at each station, with 0; or the member's last element, with 1."""
        station = self._station(member, x)
        last = (self.stations[1][station] == self._length[member]).astype(int)
        return station - member - last, last

    def cover(self, member: Array, span: Array) -> tuple[Array, Array]:
        """The first element of each stretch (n, 2), and how many it has."""
        stations = self._station(member[:, None], span)
        return stations.min(axis=1) - member, abs(stations[:, 1] - stations[:, 0])

    def containing(self, member: Array, x: Array) -> Array:
        """The element that each point lies in."""
        station = self._station(member, x)
        return station - member - (self.stations[1][station] > x)

    def place(self, element: int) -> str:
        """Where an element starts, for a message."""
        members, member = self.structure.members, self.member[element]
        return f"member '{members.names[member]}' at {members.station(member, self.start[element]):.4g} from its start"

    def distances(self, xi: Array) -> Array:
        """(elements, k): the distances along the members of points −1 ≤ ξ ≤ 1."""
        return self.start[:, None] * ((1 - xi) / 2) + self.end[:, None] * ((1 + xi) / 2)

    def _station(self, member: Array, x: Array) -> Array:
        return self._halfway.searchsorted(2 * member + x / self._length[member])

    def _place(self, member: Array, x: Array) -> None:
        length = self._length[member]
        x = np.where(x > (1 - 2 * SAME_STATION) * length, length, x)
        key = 2 * member + x / length
        order = key.argsort(kind="stable")
        key = key[order]
        distinct = np.concatenate([[True], key[1:] - key[:-1] > SAME_STATION])
        order, key = order[distinct], key[distinct]
        self.stations, self._halfway = (member[order], x[order]), (key[1:] + key[:-1]) / 2

    def _match_tied_members(self) -> None:
        places, first = self.structure.restraints.places, self.structure.restraints.supports
        side = first + np.flatnonzero(places.along[first:])
        other = side.reshape(-1, 2)[:, ::-1].ravel()
        for _ in range(len(side) + 2):
            start, count = self.cover(places.member[side], places.span[side])
            which, number = ranges(np.maximum(count - 1, 0))
            here, there = places.span[side[which]].T, places.span[other[which]].T
            x = self.stations[1][(start + places.member[side])[which] + number + 1]
            x = there[0] + (x - here[0]) / (here[1] - here[0]) * (there[1] - there[0])
            before = len(self.stations[0])
            self._place(np.append(self.stations[0], places.member[other[which]]), np.append(self.stations[1], x))
            if len(self.stations[0]) == before:
                break
        count = self.cover(places.member[side], places.span[side])[1]
        if (unequal := count[::2] != count[1::2]).any():
            tie = self.structure.restraints.label(self.structure.restraints.owner[side[::2][unequal][0]])
            raise AnalysisError(f"{tie}: the stations of its members cannot be paired; make their stretches equal")
