"""A section as the model file gives it."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields, replace
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, model_validator

from warpbeam import sections
from warpbeam.errors import ModelError, within
from warpbeam.limits import MAX_PARTS
from warpbeam.model.base import Angle, Entry, Length, Name, NotNegative, Number, Point, Positive, Size, Table, quantity
from warpbeam.remarks import Remark
from warpbeam.sections import Constants, Profile
from warpbeam.sections.profile import Fabrication
from warpbeam.sections.properties.points import refuse_taken
from warpbeam.sections.shapes.families import FAMILIES

Inertia = Annotated[float, quantity(length=4)]
Radius = Annotated[Length, NotNegative]
Named = Mapping[str, tuple[float, float]]

_CONSTANTS = tuple(field.name for field in fields(Constants))


class Wall(Entry):
    """A wall of one thickness along a centreline."""

    centreline: tuple[Point, ...]
    t: Size


class Outline(Entry):
    """The keys that draw a section, or a part of one."""

    catalogue: str | None = Field(default=None, examples=["IPE 300", "HE 300 B", "UB 457x191x67", "W14x48"])

    shape: str | None = Field(default=None, examples=list(FAMILIES))
    h: Size | None = Field(default=None, description="Overall depth, along z")
    b: Size | None = Field(default=None, description="Width, along y")
    b_top: Size | None = None
    b_bottom: Size | None = None
    tf: Size | None = Field(default=None, description="Thickness of a flange")
    tf_top: Size | None = None
    tf_bottom: Size | None = None
    tw: Size | None = Field(default=None, description="Thickness of the web")
    t: Size | None = Field(default=None, description="Thickness of every wall")
    d: Size | None = Field(default=None, description="Outer diameter")
    c: Radius | None = Field(default=None, description="Length of a lip or a brim")
    lip_angle: Angle | None = Field(
        default=None, description="Degrees that a lip is bent from its flange; by default 90"
    )
    r: Radius | None = Field(default=None, description="Root radius, or the inner radius of a bend")
    r_toe: Radius | None = Field(default=None, description="Radius at the toes of an I, a channel or an angle")
    r_outer: Radius | None = Field(default=None, description="Outer radius of a bend, or of a tube's corners")
    slope: Annotated[Number, NotNegative] | None = Field(default=None, description="Of the flanges, as a ratio")

    centreline: tuple[Point, ...] | None = Field(
        default=None, description="The points [y, z] of one wall, from any origin"
    )
    walls: tuple[Wall, ...] | None = Field(default=None, description="Walls, joined where their centrelines meet")

    def _drawn(self, metres: float | None, points: Named | None = None, made: Fabrication | None = None) -> Profile:
        if self.centreline is not None and self.t is not None:
            return sections.from_centreline(self.centreline, self.t, points)
        if self.walls is not None:
            return sections.from_walls([(wall.centreline, wall.t) for wall in self.walls], points)
        if self.shape is not None:
            profile = sections.from_shape(self.shape, {k: v for k, v in self._given().items() if k in _DIMENSIONS})
        elif metres is None:
            raise ModelError(
                f"the catalogue's '{self.catalogue}' has a size in mm, but the model declares no units; "
                'add units = { length = "mm", force = "N" }, or those that it is written in'
            )
        else:
            profile = sections.from_catalogue(str(self.catalogue), 1e-3 / metres, made)
        if not points:
            return profile
        refuse_taken(points)
        return replace(profile, points={**profile.points, **points})

    def _given(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if value is not None}

    def _form(self, forms: list[str], choices: str, everywhere: tuple[str, ...]) -> str:
        """The one form in which the section is given. `everywhere` are the keys that go with any form."""
        given = self._given()
        if len(forms) != 1:
            mixed = f"mixes {' and '.join(forms)}; " * bool(forms)
            raise ValueError(f"{mixed}give just one of: {choices}")
        form = forms[0]
        if missing := [key for key in _REQUIRED.get(form, ()) if key not in given]:
            raise ValueError(f"a section given by its {form} also needs {', '.join(missing)}")
        if unused := [key for key in given if key not in (form, *_ALLOWED.get(form, ()), *everywhere)]:
            raise ValueError(f"{', '.join(unused)} cannot be used with {form}; leave it out")
        return form


_DRAWN = ("catalogue", "shape", "centreline", "walls")
_DRAWN_CHOICES = "catalogue; shape with its dimensions; centreline with t; walls"
_DIMENSIONS = tuple(key for key in Outline.model_fields if key not in _DRAWN)
_REQUIRED = {"constants": ("A", "Iy", "Iz", "It"), "centreline": ("t",)}
_ALLOWED = {"constants": _CONSTANTS, "centreline": ("t",), "shape": _DIMENSIONS}


class Part(Outline):
    """One of the sections that another is built up from. It is mirrored, then rolled, then put in its place."""

    at: Point = Field(default=(0.0, 0.0), description="Its centroid [y, z] in the drawing")
    roll: Angle = Field(default=0.0, description="In degrees, from y towards z")
    mirror: StrictBool = Field(default=False, description="Swaps its left and its right")

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        self._form([key for key in _DRAWN if key in self._given()], _DRAWN_CHOICES, ("at", "roll", "mirror"))
        return self


class Section(Outline):
    """A cross-section, by one of: its constants, a `catalogue` name, a `shape`, a `centreline`, `walls` or `parts`."""

    A: Annotated[float, quantity(length=2), Positive] | None = None
    Iy: Annotated[Inertia, Positive] | None = Field(default=None, description="∫z² dA")
    Iz: Annotated[Inertia, Positive] | None = Field(default=None, description="∫y² dA")
    It: Annotated[Inertia, Positive] | None = Field(default=None, description="Saint-Venant's torsion constant")
    Iw: Annotated[float, quantity(length=6), NotNegative] | None = Field(default=None, description="Warping constant")
    ys: Length | None = Field(default=None, description="Shear centre, from the centroid")
    zs: Length | None = Field(default=None, description="Shear centre, from the centroid")
    beta_y: Length | None = Field(default=None, description="Wagner length, negative when the larger flange is on top")
    beta_z: Length | None = Field(default=None, description="Wagner length for bending about z")
    beta_w: Number | None = Field(default=None, description="Wagner coefficient of the bimoment")
    Iyz: Inertia | None = Field(default=None, description="∫yz dA, where the axes are not principal")

    parts: Annotated[tuple[Part, ...], Field(min_length=1, max_length=MAX_PARTS)] | None = Field(
        default=None, description="Sections that are welded together along their length"
    )
    fabrication: Fabrication | None = Field(default=None, description="How it is made, which design checks ask")
    points: Table[Name, Point] | None = Field(
        default=None,
        description="Named points [y, z]: in the drawing of the walls or parts, and otherwise from the centroid",
    )

    @classmethod
    def from_sectionproperties(cls, analysis: Any) -> Self:
        """The constants and extreme points of a meshed `sectionproperties` Section, whose x and y become y and z."""
        profile = sections.from_sectionproperties(analysis)
        return cls(**asdict(profile.constants), points=profile.points)

    def profile(self, metres: float | None) -> Profile:
        """The constants and outline. `metres` is the size of the model's length unit, if it declares one."""
        if self.parts is not None:
            profile = sections.from_parts(list(_placed(self.parts, metres)), self.points)
        elif self.A is None:
            profile = self._drawn(metres, self.points, self.fabrication)
        else:
            given = {key: value for key in _CONSTANTS if (value := getattr(self, key)) is not None}
            profile = sections.from_constants(Constants(**given))
            if self.points:
                profile = replace(profile, points=dict(self.points))
        if self.fabrication in (None, profile.fabrication):
            return profile
        return replace(profile, fabrication=self.fabrication)

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = self._given()
        forms: list[str] = [key for key in (*_DRAWN, "parts") if key in given]
        forms += ["constants"] * bool(given.keys() & _CONSTANTS)
        choices = f"{_DRAWN_CHOICES}; parts; or the constants A, Iy, Iz and It"
        if self._form(forms, choices, ("points", "fabrication")) == "constants":
            self._check_constants(given)
        return self

    @staticmethod
    def _check_constants(given: dict[str, Any]) -> None:
        if abs(given.get("Iyz", 0)) >= given["Iy"] ** 0.5 * given["Iz"] ** 0.5:
            raise ValueError("no section has Iyz² as large as Iy Iz; check Iyz, or leave it out in principal axes")
        for name in given.get("points", {}).keys() & {"centroid", "shear_centre"}:
            raise ValueError(f"the point '{name}' follows from the constants; choose another name")


def _placed(parts: tuple[Part, ...], metres: float | None) -> Iterator[sections.Part]:
    for number, part in enumerate(parts, 1):
        with within(f"parts[{number}]"):
            profile = part._drawn(metres)
        yield sections.Part(profile, complex(*part.at), part.roll, part.mirror)


def section_remarks(given: Mapping[str, Section], metres: float | None) -> Iterator[Remark]:
    """What was assumed about each of these sections, or is in doubt."""
    for name, section in given.items():
        for remark in section.profile(metres).remarks:
            yield Remark(f"sections.{name}: {remark}", remark.code, remark.serious)
