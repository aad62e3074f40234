"""Limit loads held against OpenSees fibre elements: python benchmarks/limit_load_peers.py. Needs openseespy."""

import math
from typing import Any

import numpy as np
import openseespy.opensees as ops

import warpbeam


def highest_factor(node: int, freedom: int, step: float) -> float:
    """Pushes one freedom of the model that OpenSees holds, until the factor falls."""
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-5 * abs(step), 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", node, freedom, step)
    ops.analysis("Static")
    highest = 0.0
    while ops.analyze(1) == 0:
        if ops.getLoadFactor(1) < highest:
            return highest
        highest = ops.getLoadFactor(1)
    return math.nan


def start(
    dimensions: int, E: float, fy: float, hardening: float, b: float, h: float, fibres: tuple[int, int], GJ: float = 0
) -> None:
    """A new model with a rectangular section of fibres across h (y) and b (z), and an empty pattern of loads."""
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", 3 * dimensions - 3)
    ops.uniaxialMaterial("Steel01", 1, fy, E, hardening)
    ops.section("Fiber", 1, *(["-GJ", GJ] if dimensions == 3 else []))
    ops.patch("rect", 1, *fibres, -h / 2, -b / 2, h / 2, b / 2)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    ops.geomTransf("Corotational", 1, *([0, -1, 0] if dimensions == 3 else []))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)


def chain(points: Any) -> None:
    """Force-based elements through the points, whose nodes count from 0."""
    for node, point in enumerate(points):
        ops.node(node, *map(float, point))
    for element in range(len(points) - 1):
        ops.element("forceBeamColumn", element + 1, element, element + 1, 1, 1)


def lee_frame(per_member: int) -> float:
    """The plastic frame of validation/nonlinear/lee-frame.toml."""
    start(2, 720, 10.44, 0.1, 3, 2, (60, 1))
    steps = np.linspace(0, 120, per_member + 1)
    chain([(0, z) for z in steps] + [(x, 120) for x in steps[1:]])
    ops.fix(0, 1, 1, 0)
    ops.fix(2 * per_member, 1, 1, 0)
    loaded = per_member + per_member // 5
    ops.load(loaded, 0, -1, 0)
    return highest_factor(loaded, 2, -0.2)


def narrow_beam(count: int, L: float) -> float:
    """The beam of validation/nonlinear/lateral-torsional-opensees.toml; the factor is in kN."""
    start(3, 210000, 235, 1e-6, 20, 200, (30, 30), 81000 * 200 * 20**3 / 3 * (1 - 0.630 * 20 / 200))
    chain([(x, L / 500 * math.sin(math.pi * x / L), 0) for x in np.linspace(0, L, count + 1)])
    ops.fix(0, 1, 1, 1, 1, 0, 0)
    ops.fix(count, 0, 1, 1, 1, 0, 0)
    ops.load(count // 2, 0, 0, -1000, 0, 0, 0)
    return highest_factor(count // 2, 3, -(L**2) / 1.2e8)


def main() -> None:
    print("OpenSees", ops.version(), "against warpbeam", warpbeam.__version__)
    print("Lee's frame, plastic:", *(f"{n} elements {lee_frame(n // 2):.5g};" for n in (20, 40, 80, 160)))
    for L in (2000, 3000, 5000):
        print(f"Narrow beam, L = {L}:", *(f"{n} elements {narrow_beam(n, L):.5g};" for n in (16, 32, 64)))


if __name__ == "__main__":
    main()
