"""Thousands of point loads on one member, gathered on fewer stations.

Every station ends an element, and rounding grows with the fourth power of their number in a row. So each load is
shared between the two nearest of a set of stations, as a simple beam between them would share it. The reactions and
the moments at those stations stay exact, and a factor changes by about the square of their spacing over the span.
"""

import numpy as np

from warpbeam.arrays import Array, ranges
from warpbeam.structure.places import Places

CROWD = 500
"""Stations with point loads on one piece of a member, beyond which they are gathered."""
_STEPS = 400  # along the piece
_STEPS_IN_SPAN = 40  # and at least so many between two restraints
_LARGE = 0.01  # of the loads of its case on the piece: such a load stays where it is


def crowded_pieces(places: Places) -> Array:
    """Those with more than CROWD loaded stations."""
    at_stations = ((places.member >= 0) & ~places.along).nonzero()[0]
    if len(at_stations) <= CROWD:
        return at_stations[:0]
    stations = np.unique(np.column_stack([places.member, places.span[:, 0]])[at_stations], axis=0)
    return np.flatnonzero(np.bincount(stations[:, 0].astype(int)) > CROWD)


def gathered(places: Places, value: Array, case: Array, held: Places, length: Array) -> tuple[Places, Array, Array]:
    """The loads' new places and values, and each new row's old one. `held` are the places of the restraints."""
    x, to_upper = places.span[:, :1].repeat(2, axis=1), np.zeros(len(case))
    for piece in crowded_pieces(places).tolist():
        on = np.flatnonzero((places.member == piece) & ~places.along)
        size = abs(value[on, 0, :3]).sum(axis=1) + abs(value[on, 0, 3:6]).sum(axis=1) / length[piece]
        large = size > _LARGE * np.bincount(case[on], size)[case[on]]
        stations = np.union1d(_steps(held.span[held.member == piece], length[piece]), x[on[large], 0])
        upper = stations.searchsorted(x[on, 0]).clip(1, len(stations) - 1)
        ends = stations[upper[:, None] - [1, 0]]
        to_upper[on], x[on] = (x[on, 0] - ends[:, 0]) / (ends[:, 1] - ends[:, 0]), ends
    shares = np.column_stack([1 - to_upper, to_upper])
    rows, side = shares.nonzero()
    places = places.taken(rows)
    places.span[~places.along] = x[rows, side, None][~places.along]
    return places, value[rows] * shares[rows, side, None, None], rows


def _steps(restrained: Array, length: float) -> Array:
    """Stations in equal steps between each two restraints."""
    ends = np.union1d(restrained, [0.0, length])
    spans = np.diff(ends)
    counts = np.ceil(np.clip(_STEPS * spans / length, _STEPS_IN_SPAN, None)).astype(int)
    counts = np.minimum(counts, np.ceil(10 * _STEPS * spans / length).astype(int))  # a stub needs no such steps
    span, number = ranges(counts)
    return np.append(ends[span] + spans[span] * number / counts[span], length)
