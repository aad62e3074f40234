"""One warning for many entries with the same fault."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

import numpy as np

from warpbeam.arrays import Array

T = TypeVar("T")

_NAMED = 3


def first_few(faulty: Sequence[T] | Array, message: Callable[[T], str]) -> Iterator[str]:
    """The message for each of the first faulty entries; the last one counts the rest."""
    rest = len(faulty) - _NAMED
    for position, entry in enumerate(faulty[:_NAMED], 1):
        yield message(entry) + f" (and {rest:,} more like it)" * (position == _NAMED and rest > 0)


def written(names: Sequence[str], source: Mapping[str, object]) -> Array:
    """Which of the nodes or members the user wrote, as against those that an assembly generated."""
    return np.ones(len(names), bool) if len(names) == len(source) else np.array([name in source for name in names])
