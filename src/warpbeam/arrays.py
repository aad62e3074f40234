"""The name of the array type, and indices for rows of unequal length and for items that repeat."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
T = TypeVar("T", bound=Hashable)


def ranges(counts: Array) -> tuple[Array, Array]:
    """For counts (2, 3): the owners (0, 0, 1, 1, 1) and the numbers (0, 1, 0, 1, 2)."""
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(len(owner)) - (counts.cumsum() - counts)[owner]


def distinct(items: Iterable[T]) -> tuple[list[T], Array]:
    """For items (a, b, a): the different ones (a, b), and which of these each is (0, 1, 0)."""
    numbers: dict[T, int] = {}
    number = np.array([numbers.setdefault(item, len(numbers)) for item in items], dtype=int)
    return list(numbers), number
