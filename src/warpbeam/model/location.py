"""How supports, loads and ties name a place and its freedoms."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, ValidationInfo, model_validator

from warpbeam.model.base import Entry, Length, Name
from warpbeam.model.units import Dimension, convert

Freedom = Literal["ux", "uy", "uz", "rx", "ry", "rz", "warp"]
FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)
Axes = Literal["global", "local"]


def _station(value: Any, info: ValidationInfo) -> Any:
    if not isinstance(value, str):
        return value
    text = value.strip()
    if text.lower() in ("start", "end"):
        return text.lower()
    if text.endswith("%"):
        return f"{convert(text[:-1], (0, 0, 0), None)!r}%"
    return convert(text, (0, 1, 0), (info.context or {}).get("units"))


Station = Annotated[float | str, BeforeValidator(_station)]


def distance(station: float | str, length: float) -> float:
    """How far a station is from the start of a member of this length."""
    if not isinstance(station, str):
        return station
    return {"start": 0.0, "end": length}[station] if station[-1] != "%" else float(station[:-1]) / 100 * length


def spring_dimension(freedom: str, along: bool) -> Dimension:
    """The dimension of a spring's stiffness, at a point or along a member."""
    return 1, {"u": -1, "r": 1, "w": 3}.get(freedom[:1], 0) - along, 0


def in_units(value: Any, dimension: Dimension, info: ValidationInfo) -> Any:
    """A number, or a list of them, whose dimension depends on the other keys of its entry."""
    if isinstance(value, str):
        return convert(value, dimension, (info.context or {}).get("units"))
    if isinstance(value, list | tuple):
        return [in_units(item, dimension, info) for item in value]
    return value


def springs_in_units(springs: Any, along: bool, info: ValidationInfo) -> Any:
    """A table of spring stiffnesses with its quantities converted."""
    if not isinstance(springs, dict):
        return springs
    return {key: in_units(value, spring_dimension(str(key), along), info) for key, value in springs.items()}


class Location(Entry):
    """A node, a station on a member or a stretch of one, and a point of the section there."""

    node: Name | None = None
    member: Name | None = None
    at: Station | None = None
    along: Literal["all"] | tuple[Station, Station] | None = None
    point: tuple[Length, Length] | str | None = None

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        self._check_place()
        return self

    def _check_place(self) -> None:
        if (self.node is None) == (self.member is None):
            raise ValueError("give either a node or a member")
        if self.node is not None and (self.at, self.along, self.point) != (None, None, None):
            raise ValueError("'at', 'along' and 'point' need a member, not a node")
        if self.member is not None and (self.at is None) == (self.along is None):
            raise ValueError("on a member, give either 'at' (a station) or 'along' (a stretch, such as \"all\")")
