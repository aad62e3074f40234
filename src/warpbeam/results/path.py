"""The result of following the load-displacement path."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from warpbeam.arrays import Array
from warpbeam.results.common import Result
from warpbeam.results.shape import Shape


@dataclass(frozen=True, eq=False)
class Step:
    """One state of equilibrium. Motion is measured from the unloaded, imperfect shape."""

    factor: float
    stable: bool
    displacements: Array
    """(nodes, 3), in global axes."""
    rotations: Array
    """(nodes, 3): rotation vectors in global axes."""
    shape: Shape
    """Its rows are the same at every step. Rotations are finite."""
    forces: Array
    """N, Vy, Vz, T, My, Mz and B at each row of `shape`, in the axes of the turned section."""
    stress: Array
    """The largest normal stress in magnitude at each row of `shape`; NaN for a section with no outline."""
    yielded: Array
    """The share of the section's area that has yielded, at each row of `shape`."""


@dataclass(frozen=True)
class FirstYield:
    """Where the normal stress first reaches fy."""

    factor: float
    member: str
    x: float
    point: tuple[float, float]
    """y and z from the centroid."""


@dataclass(frozen=True)
class ColumnLoads:
    """The factors at which a straight column, loaded along its axis, buckles in flexure once it has yielded."""

    tangent_modulus: float
    reduced_modulus: float
    """The Engesser-Kármán load."""


@dataclass(frozen=True)
class Monitor:
    """The motion that the load-displacement curve shows: the one that grows most along the path."""

    member: str
    x: float
    freedom: str
    """`ux`, `uy` or `uz` in global axes, or `twist` in radians."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PathResult(Result):
    """The states of equilibrium as the factor on the loads grows. With combinations, this is the governing one."""

    elastic: bool
    steps: tuple[Step, ...] = field(repr=False)
    """The first is at factor 0, under the held loads alone."""
    limit_factor: float | None
    """The first maximum of the factor, or the factor of a plastic mechanism; None if the path reached neither."""
    first_yield: FirstYield | None
    bifurcations: tuple[float, ...]
    """The factors at which the path branches."""
    critical_factor: float | None
    """The lowest linear buckling factor of the perfect structure."""
    column: ColumnLoads | None
    ending: str
    """Why the path ends where it does, as a sentence."""
    complete: bool
    """False if an interruption or a step that would not converge ended the path before a limit."""
    monitor: Monitor
    motion: Array = field(repr=False)
    """The monitored motion at each step."""
    elements: int
    combinations: Mapping[str, "PathResult"] = field(repr=False, default_factory=dict)
    _interrupted: bool = field(repr=False, default=False)
    """True after Ctrl-C, which a run of many analyses must pass on."""

    @property
    def factors(self) -> Array:
        """The factor at each step."""
        return np.array([step.factor for step in self.steps])

    @property
    def first_yield_factor(self) -> float | None:
        """None if nothing yields along the path, or if no member has both fy and an outline."""
        return self.first_yield.factor if self.first_yield else None

    def to_dict(self) -> dict[str, Any]:
        """As `warpbeam path --json` prints it."""
        displacements = np.stack([step.displacements for step in self.steps], axis=1).tolist()
        rotations = np.stack([step.rotations for step in self.steps], axis=1).tolist()
        nodes = zip(self.node_names, displacements, rotations)
        stress = [np.fmax.reduce(step.stress) for step in self.steps]
        return self._heading("path") | {
            "elastic": self.elastic,
            "limit_factor": self.limit_factor,
            "first_yield_factor": self.first_yield_factor,
            "first_yield": self.first_yield and asdict(self.first_yield) | {"point": list(self.first_yield.point)},
            "bifurcations": list(self.bifurcations),
            "critical_factor": self.critical_factor,
            "column": self.column and asdict(self.column),
            "ending": self.ending,
            "complete": self.complete,
            "monitor": asdict(self.monitor),
            "steps": {
                "factor": self.factors.tolist(),
                "motion": self.motion.tolist(),
                "stable": [step.stable for step in self.steps],
                "largest_stress": [None if np.isnan(value) else float(value) for value in stress],
                "yielded": [float(step.yielded.max()) for step in self.steps],
                "nodes": {name: {"displacement": d, "rotation": r} for name, d, r in nodes},
            },
            "mesh": {"elements": self.elements},
            "combinations": {name: result.to_dict() for name, result in self.combinations.items()},
        }
