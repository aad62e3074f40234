"""Members and the joints between them."""

from typing import Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from warpbeam.model.base import Entry, Name, Number
from warpbeam.model.location import Freedom, springs_in_units
from warpbeam.model.restraints import Springs

Warping = Literal["straight", "continuous", "independent"]


class Member(Entry):
    """A straight bar between two nodes."""

    nodes: tuple[Name, Name]
    section: Name
    material: Name | None = None
    section_end: Name | None = None
    taper: Literal["centroid", "top", "bottom"] = "centroid"
    up: tuple[Number, Number, Number] | None = None
    roll: Number = 0.0
    release_start: tuple[Freedom, ...] = ()
    release_end: tuple[Freedom, ...] = ()
    springs_start: Springs | None = None
    springs_end: Springs | None = None

    @field_validator("springs_start", "springs_end", mode="before")
    @classmethod
    def _quantities(cls, springs: Any, info: ValidationInfo) -> Any:
        return springs_in_units(springs, False, info)

    @model_validator(mode="after")
    def _taper_has_an_end(self) -> Self:
        if self.taper != "centroid" and self.section_end is None:
            raise ValueError("taper needs a section_end")
        return self


class Joint(Entry):
    """Which member ends at a node share their warping: those in a straight line, all, or none."""

    warping: Warping
