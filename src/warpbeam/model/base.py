"""What every entry of a model shares: it is validated, immutable, and takes quantities for numbers."""

from collections.abc import Mapping
from typing import Annotated, Any, NoReturn, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, ValidationInfo

from warpbeam.errors import ModelError
from warpbeam.model.units import convert

K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    """A table of a model, which cannot be changed once it is validated."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("a model cannot be changed; edit model.to_dict() and build a new one")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


Table = Annotated[Mapping[K, V], AfterValidator(FrozenDict)]


def problems_of(error: ValidationError) -> list[str]:
    """Each of pydantic's findings as "place: cause"."""
    return [f"{'.'.join(map(str, e['loc']))}: {e['msg'].removeprefix('Value error, ')}" for e in error.errors()]


class Entry(BaseModel):
    """One table of a model file."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def __init__(self, /, **data: Any) -> None:
        try:
            super().__init__(**data)
        except ValidationError as error:
            raise ModelError(*problems_of(error)) from None

    # Nested entries are then validated without this wrapper, so that all mistakes are gathered.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]


def quantity(force: int = 0, length: int = 0, time: int = 0) -> BeforeValidator:
    """Lets a number of this dimension be given as text with a unit."""

    def read(value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, bool):
            raise ValueError("a number is needed here, not true or false")
        if isinstance(value, str):
            return convert(value, (force, length, time), (info.context or {}).get("units"))
        return value

    return BeforeValidator(read)


Positive = Field(gt=0)
NotNegative = Field(ge=0)

Number = Annotated[float, quantity()]
Length = Annotated[float, quantity(length=1)]
Stress = Annotated[float, quantity(force=1, length=-2)]
Name = str
