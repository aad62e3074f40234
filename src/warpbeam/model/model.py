"""The whole description of a structure, its loads and what to find."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError

from warpbeam.errors import ModelError
from warpbeam.model.base import Entry, FrozenDict, Length, Name, Number, Table, problems_of
from warpbeam.model.folded_plate import FoldedPlate
from warpbeam.model.imperfections import Imperfection
from warpbeam.model.lattice import Lattice
from warpbeam.model.loads import Load
from warpbeam.model.material import Material
from warpbeam.model.member import Joint, Member, Warping
from warpbeam.model.restraints import Support, Tie
from warpbeam.model.section import Section
from warpbeam.model.units import METRES, NEWTONS


class Units(Entry):
    """The units of every plain number in the model and in its results."""

    length: Literal["mm", "cm", "m", "in", "ft"]
    force: Literal["N", "daN", "kN", "MN", "kgf", "tf", "lbf", "kip"]

    @property
    def metres(self) -> float:
        """The size of the unit of length."""
        return METRES[self.length]

    @property
    def newtons(self) -> float:
        """The size of the unit of force."""
        return NEWTONS[self.force]


class Analysis(Entry):
    """What to find, and how closely."""

    modes: Annotated[int, Field(ge=1)] = 3
    tolerance: Annotated[float, Field(ge=1e-9, le=0.1)] = 1e-4
    hold: tuple[Name, ...] = ()
    warping: Warping = "straight"


class Model(Entry):
    """A validated, immutable model. Its names are those of the model file."""

    format: Literal[1] = 1
    title: str = ""
    units: Units | None = None
    materials: Table[Name, Material] = FrozenDict()
    sections: Table[Name, Section] = FrozenDict()
    nodes: Table[Name, tuple[Length, Length, Length]] = FrozenDict()
    members: Table[Name, Member] = FrozenDict()
    joints: Table[Name, Joint] = FrozenDict()
    lattices: Table[Name, Lattice] = FrozenDict()
    folded_plates: Table[Name, FoldedPlate] = FrozenDict()
    supports: tuple[Support, ...] = ()
    ties: tuple[Tie, ...] = ()
    loads: tuple[Load, ...] = ()
    combinations: Table[Name, Table[Name, Number]] = FrozenDict()
    imperfections: tuple[Imperfection, ...] = ()
    analysis: Analysis = Field(default_factory=Analysis)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """The model that a file with these keys describes. Raises ModelError with every mistake in it."""
        units = data.get("units")
        declared = (units.get("length"), units.get("force")) if isinstance(units, Mapping) else None
        try:
            return cls.model_validate(data, context={"units": declared})
        except ValidationError as error:
            raise ModelError(*problems_of(error)) from None

    def to_dict(self) -> dict[str, Any]:
        """The keys of a model file for this model, with quantities as plain numbers."""
        return {"format": self.format, **self.model_dump(mode="json", exclude_defaults=True)}
