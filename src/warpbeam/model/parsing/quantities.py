"""Numbers, and quantities such as "210 GPa" converted into the model's units."""

import math
import re
import unicodedata
from functools import lru_cache
from numbers import Real
from typing import Any

from warpbeam.limits import LARGEST, SMALLEST
from warpbeam.model.parsing.spelling import shown
from warpbeam.model.parsing.units import METRES, NEWTONS, STANDARD_GRAVITY, Dimension, Unit, unit_of

Declared = tuple[str, str] | None  # the units of length and force

DENSITY = (1, -4, 2)
_QUANTITY = re.compile(r"([-+]?) ?((?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?) ?(.*)")
_TEMPERATURE = re.compile(r"(.*?[\d.]) ?(?:°|o|deg)? ?([KCF])", re.IGNORECASE)
_EXPANSION = re.compile(r"(.*?[\d.])(?: 1| )?/ ?(?:°|o|deg)? ?([KCF])", re.IGNORECASE)
# As American drawings give lengths: 20'-6 1/2", 20 ft 6 in, 3/4 in.
_FEET_AND_INCHES = re.compile(
    r"([-+]?)(?:(\d+) ?(?:'|ft|feet|foot) ?-? ?)?"
    r"(?:(\d+(?:\.\d+)?)|(?:(\d+)[ -])?(\d+)/([1-9]\d*)) ?(?:\"|''|in|inch|inches)",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"^[-+]?[1-9]\d{0,2}(?:[ _]\d{3})+(?!\d)")
_MARKS = str.maketrans({"−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "′": "'", "″": '"', "º": "°"})
_KINDS = {
    (0, 0, 0): "a pure number",
    (0, 1, 0): "a length",
    (0, 2, 0): "an area",
    (0, 4, 0): "a second moment of area",
    (0, 6, 0): "a warping constant",
    (1, 0, 0): "a force",
    (1, -1, 0): "a force per length",
    (1, -2, 0): "a stress",
    (1, -3, 0): "a weight per volume",
    (1, 1, 0): "a moment",
    (1, 2, 0): "a bimoment",
    (0, 1, -2): "an acceleration",
    (1, -1, 2): "a mass",
    (1, -2, 2): "a mass per length",
    DENSITY: "a density",
}


def number(value: Any, dimension: Dimension, units: Declared) -> float:
    """A number or a quantity as a number in the model's units. Raises ValueError with the cause."""
    if type(value) is not float and type(value) is not int:
        if isinstance(value, str):
            value = _converted(value, dimension, units)
        elif hasattr(value, "magnitude"):  # from Pint
            value = _converted(f"{value.magnitude} {value.units:D}", dimension, units)
        elif isinstance(value, bool) or not isinstance(value, Real):
            raise ValueError(f"needs a number, not {shown(value)}")
        else:
            value = float(value)
    if SMALLEST <= abs(value) <= LARGEST or value == 0:
        return value
    if value != value:
        raise ValueError("is not a number (NaN); give its value")
    if abs(value) < 1:
        raise ValueError(f"{shown(value)} is too small to calculate with; write 0, or at least {SMALLEST:g}")
    raise ValueError(f"{shown(value)} is too large: numbers are finite and at most {LARGEST:g}")


def degrees(value: Any) -> float:
    """An angle in degrees, from a number of them or from text such as "0.5 rad"."""
    if isinstance(value, str):
        value, unit = _split(text := value)
        if unit is not None and unit[1:] != (0, 0, 0, 1):
            raise ValueError(f"{shown(text)} is {_kind(unit)}, but an angle is needed, such as '30 deg'")
        value *= 1 if unit is None else math.degrees(unit.size)
    return number(value, (0, 0, 0), None)


def radians(value: Any) -> float:
    """An angle in radians, from a number of them or from text such as "0.5 deg"."""
    has_unit = isinstance(value, str) and _split(value)[1] is not None
    return math.radians(degrees(value)) if has_unit else number(value, (0, 0, 0), None)


def kelvins(value: Any) -> float:
    """A change of temperature, from a number or from text such as "30 K", "30 °C" or "54 °F"."""
    if isinstance(value, str) and (match := _TEMPERATURE.fullmatch(unicodedata.normalize("NFKC", value[:200]).strip())):
        return number(match[1], (0, 0, 0), None) * (5 / 9 if match[2] in "Ff" else 1)
    return number(value, (0, 0, 0), None)


def per_kelvin(value: Any) -> float:
    """A thermal expansion, from a number or from text such as "12e-6 1/K" or "6.5e-6 /°F"."""
    if isinstance(value, str) and (match := _EXPANSION.fullmatch(unicodedata.normalize("NFKC", value[:200]).strip())):
        return number(match[1], (0, 0, 0), None) * (9 / 5 if match[2] in "Ff" else 1)
    return number(value, (0, 0, 0), None)


@lru_cache(maxsize=1024)  # a model repeats its quantities
def _split(text: str) -> tuple[float, Unit | None]:
    plain = " ".join(unicodedata.normalize("NFKC", _marked(text[:200])).translate(_MARKS).split())
    if re.search(r"\d, ?\d|^[-+]?,\d", plain):
        raise ValueError(f"the comma in {shown(text)} is ambiguous; write a decimal point, and no thousands separator")
    if len(text) <= 200 and (found := _FEET_AND_INCHES.fullmatch(plain)):
        feet, inches, whole, above, below = (float(part or 0) for part in found.groups()[1:])
        size = 12 * feet + inches + whole + (above and above / below)
        return -size if found[1] == "-" else size, unit_of("in")
    plain = _THOUSANDS.sub(lambda digits: re.sub("[ _]", "", digits[0]), plain)
    if len(text) > 200 or not (match := _QUANTITY.fullmatch(plain)):
        raise ValueError(f"needs a number, not {shown(text)}")
    try:
        return float(match[1] + match[2]), unit_of(match[3]) if match[3] else None
    except OverflowError:
        raise ValueError(f"{shown(text)} has no usable unit") from None


def _marked(text: str) -> str:
    """Superscripts after a caret, so that 10³ is not taken for 103."""
    return re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text.translate(_MARKS))


def _converted(text: str, dimension: Dimension, units: Declared) -> float:
    value, unit = _split(text)
    if unit is None:
        return value
    if dimension == DENSITY and unit[1:] == (1, -3, 0, 0):
        unit = unit.times(Unit(STANDARD_GRAVITY, 0, 1, -2), -1)
    force, length, _ = dimension
    if unit[1:4] != dimension or unit.angle not in (0, -1 if force and length >= 0 else 0):
        raise ValueError(_mismatch(text, unit, dimension))
    if not (force or length):
        return value * unit.size
    if units is None:
        raise ValueError(
            f"{shown(text)} has a unit, but there are no units to convert it to; add them to the model, such as "
            'units = { length = "mm", force = "N" } (in Python, give this entry to the Model as a dict)'
        )
    return value * float(f"{unit.size / (NEWTONS[units[1]] ** force * METRES[units[0]] ** length):.15g}")


def _mismatch(text: str, unit: Unit, dimension: Dimension) -> str:
    force, length, time = dimension
    powers = [("kN", force), ("m", length), ("s", time)]
    above, below = ([f"{s}{abs(p) if abs(p) > 1 else ''}" for s, p in powers if p * sign > 0] for sign in (1, -1))
    example = "kg/m3 or kN/m3" if dimension == DENSITY else "/".join(["".join(above) or "1", *below])
    needed = f"{_KINDS.get(dimension, 'a stiffness')} is needed" + f", in units such as {example}" * any(dimension)
    if unit.time == 2 and not time and (unit.force, unit.length + 1) == (force, length):
        needed += "; for a weight write kgf or tf"
    return f"wrong dimension: {shown(text)} is {_kind(unit)}, but {needed}"


def _kind(unit: Unit) -> str:
    return "an angle" if unit[1:] == (0, 0, 0, 1) else _KINDS.get(unit[1:4], "of another kind")
