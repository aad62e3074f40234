"""A section as the model file gives it."""

from typing import Annotated

from warpbeam.model.base import Entry, Length, NotNegative, Number, Positive, quantity
from warpbeam.sections.constants import Constants
from warpbeam.sections.profile import Profile, from_constants

Inertia = Annotated[float, quantity(length=4)]


class Section(Entry):
    """A cross-section."""

    A: Annotated[float, quantity(length=2), Positive] | None = None
    Iy: Annotated[Inertia, Positive] | None = None
    Iz: Annotated[Inertia, Positive] | None = None
    It: Annotated[Inertia, Positive] | None = None
    Iw: Annotated[float, quantity(length=6), NotNegative] | None = None
    ys: Length | None = None
    zs: Length | None = None
    beta_y: Length | None = None
    beta_z: Length | None = None
    beta_w: Number | None = None

    def profile(self, metres: float | None) -> Profile:
        """The constants and outline. `metres` is the size of the model's length unit, if it declares one."""
        return from_constants(Constants(**self.model_dump(exclude_none=True)))
