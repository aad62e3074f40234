"""Stations as people type them, as distances along their members."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from warpbeam.arrays import Array
from warpbeam.model.location import distance

SAME_STATION = 1e-9  # stations closer than this fraction of the length are one
OVERSHOOT = 1e-5  # a station this far past an end, as rounded coordinates put it, is at the end
_SHORT, _PAST = 5e-4, 5e-3  # how far from the end, over the length, a station may be that is the length rounded
_DECIMALS = 10.0 ** np.arange(12)


def distances(stations: Sequence[float | str], length: Array) -> Array:
    """Each station on a member of its `length`. One that is the length, rounded to some decimal place, is the end."""
    texts = [type(station) is str for station in stations]
    x = np.array([_fraction(station) if type(station) is str else station for station in stations], dtype=float)
    if all(texts) and x.min(initial=0.0) >= 0 and x.max(initial=0.0) <= 1:
        return x * length
    is_text = np.array(texts, dtype=bool)
    x[is_text] *= length[is_text]
    near = np.flatnonzero(~is_text & (x >= (1 - _SHORT) * length) & (x <= (1 + _PAST) * length))
    if len(near):
        rounded = np.round(length[near, None] * _DECIMALS) / _DECIMALS
        at_end = near[(abs(rounded - x[near, None]) <= 1e-12 * rounded).any(axis=1)]
        x[at_end] = length[at_end]
    return np.where(is_off(x, length), x, np.clip(x, 0.0, length))


def is_off(x: Array, length: Array) -> Array:
    """True for a distance that is not on its member."""
    return (x < -OVERSHOOT * length) | (x > (1 + OVERSHOOT) * length)


def off_the_member(station: float | str, length: float, which: str = "the member") -> str:
    """The message for a station that `is_off`."""
    typed = station if isinstance(station, str) else f"{station:.8g}"
    return f'the station {typed} is off {which}, which runs from 0 to {length:.8g} ("end")'


def spaced(span: Array, spacing: Array) -> Array:
    """How many stations lie at `spacing` from the start of each stretch (n, 2), as floats, since they may be many.

    One that the rounding of the spacing puts just past the stretch's end counts.
    """
    extent = abs(span[:, 1] - span[:, 0])
    return np.floor((extent + _slack(extent, spacing)) / spacing) + 1


def spaced_stations(span: Array, spacing: Array, number: Array) -> Array:
    """The station of each `number`, from 0, on its stretch (n, 2). One that all but falls on its end is there."""
    start, end = span.T
    x = start + np.sign(end - start) * spacing * number
    reaches_end = spacing * number >= abs(end - start) - _slack(abs(end - start), spacing)
    return np.where(reaches_end, end, x)


def _slack(extent: Array, spacing: Array) -> Array:
    return np.minimum(_SHORT * extent, spacing / 100)


@lru_cache(maxsize=1024)
def _fraction(station: str) -> float:
    return distance(station, 1.0)
