"""The result of a buckling analysis."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from warpbeam.arrays import Array
from warpbeam.results.common import Result
from warpbeam.results.shape import Shape


class DesignValues(NamedTuple):
    """Each member's forces in one mode, whether or not it buckles in it; NaN where it has none.

    `warpbeam.critical` gives the values that design codes ask for.
    """

    Ncr: Array
    """The largest compression in the member at buckling."""
    Mcr: Array
    """The largest moment about the section's major axis at buckling."""
    Lcr_y: Array
    """π √(E Iy / Ncr), about the principal axis nearest y."""
    Lcr_z: Array
    C1: Array
    """For a single span: Mcr over that of the same span on forks under uniform moment."""


class Quoted(NamedTuple):
    """What can be quoted from a mode for one member or a whole assembly; NaN for what would mislead."""

    name: str
    Ncr: float
    """Only if axial forces alone drive the mode."""
    Mcr: float
    """Only if bending alone does."""
    Lcr_y: float
    """Only in the lowest mode that bends the member about this axis."""
    Lcr_z: float
    C1: float
    """Only where it is the codes' factor for the moment diagram."""
    N: float
    """The forces in a mode that both drive."""
    M: float


class Matrices(NamedTuple):
    """(K + Kg_held + factor × Kg) x = 0 on the final mesh with the restraints eliminated, as SciPy sparse arrays."""

    K: Any
    Kg_held: Any
    Kg: Any
    vectors: Array
    """(unknowns, modes)"""


@dataclass(frozen=True)
class Proof:
    """No mode was skipped: the stiffness at the factor `below` has `count` negative pivots, one for each mode."""

    below: float
    count: int


class ModeDetails(Protocol):
    """Works out what is asked about each mode of one solution. A study that wants only factors asks nothing."""

    def kind(self, mode: int) -> str: ...
    def members(self, mode: int) -> Mapping[str, float]: ...
    def assembly(self, mode: int) -> str | None: ...
    def shape(self, mode: int) -> Shape: ...
    def design(self, mode: int) -> DesignValues: ...
    def quoted(self, mode: int) -> list[Quoted]: ...


@dataclass(frozen=True, eq=False)
class Mode:
    """One way of buckling."""

    factor: float
    error: float
    """The estimated relative error of the factor."""
    _details: ModeDetails = field(repr=False)
    _number: int = field(repr=False)

    @property
    def kind(self) -> str:
        """Flexural about y or z, torsional, flexural-torsional or lateral-torsional."""
        return self._details.kind(self._number)

    @property
    def members(self) -> Mapping[str, float]:
        """The members that drive the mode, with their shares of the work that the loads do on it."""
        return self._details.members(self._number)

    @cached_property
    def assembly(self) -> str | None:
        """The mode's name in the terms of a lattice column or folded plate."""
        return self._details.assembly(self._number)

    @cached_property
    def shape(self) -> Shape:
        """Scaled so that the largest movement of a section's points is about 1."""
        return self._details.shape(self._number)

    @cached_property
    def design(self) -> DesignValues:
        """Every member's forces at buckling, and the lengths that follow from them."""
        return self._details.design(self._number)

    @property
    def _quoted(self) -> list[Quoted]:
        """For the assemblies and members that buckle in the mode, from the one that drives it most."""
        return self._details.quoted(self._number)


@dataclass(frozen=True, eq=False, kw_only=True)
class BucklingResult(Result):
    """The lowest positive buckling factors. With combinations, this is the governing one."""

    modes: tuple[Mode, ...]
    proof: Proof
    reversed: bool = False
    """True if the growing loads were reversed."""
    elements: int
    unknowns: int
    combinations: Mapping[str, "BucklingResult"] = field(repr=False, default_factory=dict)
    _matrices: Callable[[], Matrices] = field(repr=False)
    _spring_derivatives: Callable[[], dict[str, Array]] = field(repr=False)

    @property
    def factors(self) -> Array:
        """The factors in ascending order."""
        return np.array([mode.factor for mode in self.modes])

    def matrices(self) -> Matrices:
        """The elastic and geometric stiffness, and the modes as vectors."""
        return self._matrices()

    def spring_derivatives(self) -> dict[str, Array]:
        """The derivative of each factor with respect to each spring, by names such as `supports[2].springs.uy`."""
        return self._spring_derivatives()

    def to_dict(self) -> dict[str, Any]:
        """As `warpbeam buckle --json` prints it."""
        return self._heading("buckling") | {
            "reversed": self.reversed,
            "modes": [self._mode(mode) for mode in self.modes],
            "proof": asdict(self.proof),
            "mesh": {"elements": self.elements, "unknowns": self.unknowns},
            "combinations": {name: result.to_dict() for name, result in self.combinations.items()},
        }

    def _mode(self, mode: Mode) -> dict[str, Any]:
        values = np.array(mode.design).T
        rows = zip(self._structure.members.given_names, np.where(np.isnan(values), None, values).tolist())  # type: ignore[call-overload]
        return {
            "factor": mode.factor,
            "error": mode.error,
            "kind": mode.kind,
            "assembly": mode.assembly,
            "members": dict(mode.members),
            "design": {name: dict(zip(DesignValues._fields, row)) for name, row in rows},
        }
