"""Materials."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from warpbeam.model.base import Entry, NotNegative, Number, Positive, Stress, quantity
from warpbeam.model.plasticity import Curve


class Material(Entry):
    """`E` with `G` or `nu`, or a steel `grade`, whose values the other keys override. `density` is a mass."""

    grade: str | None = None
    E: Annotated[Stress, Positive] | None = None
    G: Annotated[Stress, Positive] | None = None
    nu: Annotated[Number, Field(gt=-1, le=0.5)] | None = None
    fy: Annotated[Stress, Positive] | None = None
    density: Annotated[float, quantity(force=1, length=-4, time=2), NotNegative] | None = None
    curve: Curve | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.grade is None and (self.E is None or (self.G is None and self.nu is None)):
            raise ValueError("give E with G or nu, or a grade such as 'S355'")
        return self
