"""Checks on the arguments of the public functions."""

import math
from collections.abc import Mapping
from typing import TypeVar

from warpbeam.errors import ModelError

T = TypeVar("T")

MOST_MODES = 100


def positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise ModelError(f"{name}: must be positive and finite, not {value}")


def mode_number(mode: int) -> None:
    if not isinstance(mode, int) or not 1 <= mode <= MOST_MODES:
        raise ModelError(f"mode: must be a whole number from 1 to {MOST_MODES}, not {mode}")


def choose(name: str, word: str, choices: Mapping[str, T]) -> T:
    if word not in choices:
        raise ModelError(f"{name}: '{word}' is not one of {', '.join(choices)}")
    return choices[word]
