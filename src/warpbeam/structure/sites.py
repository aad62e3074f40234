"""The places that supports, ties and loads name, in the user's terms: nodes, and stations on whole members."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.errors import ModelError
from warpbeam.limits import MAX_ENTRIES, MAX_PROBLEMS, within_limit
from warpbeam.model.loads import Load
from warpbeam.model.location import Location, each_of
from warpbeam.model.parsing.spelling import unknown_name
from warpbeam.structure.given_members import GivenMembers, named_point
from warpbeam.structure.members import Members
from warpbeam.structure.stations import SAME_STATION, distances, is_off, off_the_member, spaced, spaced_stations

Point = tuple[float, float] | str | None
_Span = tuple[float | str, float | str]  # two stations as they are typed
_WHOLE = ("start", "end")


class _Row(NamedTuple):
    entry: int
    name: str
    span: _Span


@dataclass(frozen=True, eq=False)
class Sites:
    """One row for each place, in the order of the entries, then of their nodes or members, then of their stations."""

    entry: Array
    node: Array
    """-1 on a member."""
    member: Array
    """The member of the model, or -1 at a node."""
    span: Array
    """(n, 2): the stations of a stretch in the order given, or one station twice."""
    share: Array
    """(n, 2): how far along its entry's stretch each of these is, from 0 to 1."""
    points: list[Point]
    """For each entry, its `point`, spelt as the sections spell it."""

    def taken(self, rows: Array) -> "Sites":
        """These rows."""
        return Sites(
            self.entry[rows], self.node[rows], self.member[rows], self.span[rows], self.share[rows], self.points
        )


_NO_ROWS = np.empty(0, dtype=int)
NO_SITES = Sites(_NO_ROWS, _NO_ROWS, _NO_ROWS, np.empty((0, 2)), np.empty((0, 2)), [])


class Mistakes:
    """Gathers what is wrong with the entries of one list of the model."""

    def __init__(self, table: str) -> None:
        self.table = table
        self._found: dict[int, str] = {}

    def add(self, entry: Array, wrong: Array, cause: Callable[[int], str]) -> None:
        """Notes `cause(row)` for the first row of each entry that is `wrong`, unless it has a mistake already."""
        if np.count_nonzero(wrong):
            rows = np.flatnonzero(wrong)
            for row in rows[np.unique(entry[rows], return_index=True)[1]][:MAX_PROBLEMS].tolist():
                self.note(int(entry[row]), cause(row))

    def note(self, entry: int, cause: str) -> None:
        """Notes a mistake in one entry, unless it has one already."""
        self._found.setdefault(entry, cause)

    def problems(self) -> list[str]:
        """Each as "place: cause"."""
        return [f"{self.table}[{entry + 1}]: {cause}" for entry, cause in sorted(self._found.items())]


def find_sites(
    entries: Sequence[Location], node_index: Mapping[str, int], given: GivenMembers, mistakes: Mistakes
) -> Sites:
    """An entry that names neither a node nor a member acts along every member. Rows with a mistake are left out."""
    names = [each_of(own.node or own.member) or given.index for own in entries]
    spans = [_typed_spans(own) for own in entries]
    counts = [len(own_names) * len(own_spans) for own_names, own_spans in zip(names, spans)]
    if sum(counts) > MAX_ENTRIES:
        _count(np.array(counts), np.arange(len(entries)), mistakes.table)
    rows = [_Row(i, *place) for i, own in enumerate(zip(names, spans)) for place in product(*own)]
    indices = [given.index if own.node is None else node_index for own in entries]
    entry = np.array([row.entry for row in rows], dtype=int)
    found = np.array([indices[row.entry].get(row.name, -1) for row in rows], dtype=int)

    def unknown(row: int) -> str:
        what = "member" if entries[entry[row]].node is None else "node"
        return unknown_name(rows[row].name, indices[entry[row]], what)

    mistakes.add(entry, wrong := found < 0, unknown)
    at_node = np.array([own.node is not None for own in entries], dtype=bool)[entry]
    node, member = np.where(at_node, found, -1), np.where(at_node, -1, found)
    span, share = _spans(entry, [row.span for row in rows], member, given, mistakes), np.zeros((len(rows), 2))
    if any(stretches := [own.node is None and own.at is None for own in entries]):
        share[:, 1] = is_stretch = np.array(stretches)[entry] & ~wrong
        empty = is_stretch & (abs(span[:, 1] - span[:, 0]) <= 10 * SAME_STATION * given.length[member])
        mistakes.add(entry, empty, lambda _: "the stretch has no length; give two different stations, or use 'at'")
        wrong |= empty

    sites = Sites(entry, node, member, span, share, _points(entries, entry, member, given, mistakes))
    if np.count_nonzero(wrong):
        sites = sites.taken(np.flatnonzero(~wrong))
    return _spaced(sites, entries, given, mistakes.table)


def _typed_spans(entry: Location) -> list[_Span]:
    """Each station twice, or else the two ends of the stretch."""
    stations: tuple[float | str, ...] = each_of(entry.at)
    return [(at, at) for at in stations] or [entry.along if isinstance(entry.along, tuple) else _WHOLE]


def count_on_pieces(sites: Sites, members: Members, table: str) -> None:
    """Refuses too many places before each stretch is divided among the pieces of its arc or haunched member."""
    first, last = members.piece_at(sites.member.clip(0)[:, None], sites.span).T
    _count(abs(last - first) + 1, sites.entry, table)


def _count(counts: Array, entry: Array, table: str) -> None:
    """Refuses too many places before they are made, naming the entry that passes the limit."""
    total = counts.cumsum(dtype=float)
    if len(total) and total[-1] > MAX_ENTRIES:
        within_limit(total[-1], MAX_ENTRIES, f"{table}[{entry[(total > MAX_ENTRIES).argmax()] + 1}]", "places in all")


def _spans(entry: Array, typed: Sequence[_Span], member: Array, given: GivenMembers, mistakes: Mistakes) -> Array:
    length = given.length[member]
    span = distances([station for pair in typed for station in pair], length.repeat(2)).reshape(-1, 2)
    span[member < 0] = 0.0
    if not np.count_nonzero((span < 0) | (span > length[:, None])):
        return span
    off = is_off(span, length[:, None])

    def cause(row: int) -> str:
        several = len(set(member[entry == entry[row]].tolist())) > 1
        which = f"member '{list(given.index)[member[row]]}'" if several else "the member"
        return off_the_member(typed[row][off[row].argmax()], length[row], which)

    mistakes.add(entry, off[:, 0] | off[:, 1], cause)
    return span.clip(0.0, length[:, None])


def _points(
    entries: Sequence[Location], entry: Array, member: Array, given: GivenMembers, mistakes: Mistakes
) -> list[Point]:
    """Checks each name once for each section that it is used on."""
    points: list[Point] = ["centroid" if isinstance(own, Load) and own.self_weight else own.point for own in entries]
    if not any(named := [type(own.point) is str for own in entries]):
        return points
    rows = (member >= 0) & np.array(named)[entry]
    uses = {(i, given.profiles[m]): None for i, m in zip(entry[rows].tolist(), member[rows].tolist())}
    spelt: dict[object, str] = {}
    for i, profile in uses:
        key = entries[i].point, profile
        try:
            points[i] = spelt.get(key) or spelt.setdefault(key, named_point(str(points[i]), profile)[0])
        except ModelError as error:
            mistakes.note(i, str(error))
    return points


def _spaced(sites: Sites, entries: Sequence[Location], given: GivenMembers, table: str) -> Sites:
    """The sites with each stretch that has `every` replaced by its stations."""
    if not any(is_spaced := [own.every is not None for own in entries]):
        return sites
    rows = np.flatnonzero(np.array(is_spaced)[sites.entry])
    spacing, counts = np.zeros(len(sites.entry)), np.ones(len(sites.entry))
    spacing[rows] = distances([entries[i].every or 0.0 for i in sites.entry[rows]], given.length[sites.member[rows]])
    counts[rows] = spaced(sites.span[rows], spacing[rows])
    _count(counts, sites.entry, table)
    source, number = ranges(counts.astype(int))
    sites, on = sites.taken(source), np.flatnonzero(spacing[source])
    span, share = sites.span.copy(), sites.share.copy()
    x = spaced_stations(span[on], spacing[source[on]], number[on])
    share[on] = ((x - span[on, 0]) / (span[on, 1] - span[on, 0]))[:, None]
    span[on] = x[:, None]
    return replace(sites, span=span, share=share)
