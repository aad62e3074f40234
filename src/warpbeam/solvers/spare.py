"""Memory that one factorisation has done with, for the next: fresh memory costs more than the arithmetic."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from warpbeam.arrays import Array


class Spare:
    """Unless it is `lasting`, it keeps memory only during a `series`, so that a result does not hold gigabytes."""

    def __init__(self, lasting: bool) -> None:
        self._lasting = self._keeps = lasting
        self._arrays: list[Array] = []

    def zeros(self, size: int) -> Array:
        """In memory that has been used before, if there is any of this size."""
        for number, array in enumerate(self._arrays):
            if len(array) == size:
                array.fill(0.0)
                return self._arrays.pop(number)
        return np.zeros(size)

    def put_by(self, arrays: list[Array]) -> None:
        """Takes arrays that nothing else uses any more."""
        if self._keeps:
            self._arrays += arrays

    @contextmanager
    def series(self) -> Iterator[None]:
        """A context in which one factorisation follows another."""
        self._keeps = True
        try:
            yield
        finally:
            self._keeps = self._lasting
            if not self._lasting:
                self._arrays.clear()
