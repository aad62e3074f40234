"""The units that a model may declare, and quantities such as "210 GPa" converted into them."""

import re
from functools import cache
from typing import Any

METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048}
NEWTONS = {
    "N": 1.0,
    "daN": 10.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": 9.80665,
    "tf": 9806.65,
    "lbf": 4.4482216152605,
    "kip": 4448.2216152605,
}
STANDARD_GRAVITY = 9.80665  # m/s²

Dimension = tuple[int, int, int]  # powers of force, length and time

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def convert(text: str, dimension: Dimension, units: tuple[str, str] | None) -> float:
    """The quantity `text` in the model's (length, force) units. Raises ValueError with the cause."""
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise ValueError(f"'{text}' is not a number")
    number, unit = float(match[1]), match[2]
    if not unit:
        return number
    if units is None:
        raise ValueError(f"'{text}' has a unit, but the model declares no units")
    force, length, time = dimension
    target = f"N**{force} * m**{length} * s**{time}"
    try:
        si = _registry().Quantity(number, re.sub(r"(?<=[a-zA-Z])(\d)", r"**\1", unit)).to(target).magnitude
    except Exception as error:
        raise ValueError(f"'{text}' has the wrong unit") from error
    return float(si / (NEWTONS[units[1]] ** force * METRES[units[0]] ** length))
