"""One of Karner's bars beside OpenSees, at equal accuracy: python benchmarks/karner_opensees.py. Needs openseespy.

warpbeam runs with its defaults. OpenSees gets the quickest mesh and step, from a grid, whose limit load is also
within 0.1% of the exact one and stays so on the next finer mesh.
Times include building the model, and are the least of several.
"""

import math
import time
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
import openseespy.opensees as ops
from limit_load_peers import chain, highest_factor, start

import warpbeam
from warpbeam.analytic import karner

E, FY, B, H, SLENDERNESS, M = 21000.0, 24.0, 30.0, 10.0, 100.0, 1.0
ACCURACY = 1e-3
L, ARM, AREA = SLENDERNESS * H / math.sqrt(12), M * H / 6, B * H


def ours() -> float:
    ends = (("start", AREA), ("end", -AREA))
    model = {
        "materials": {"steel": {"E": E, "nu": 0.3, "fy": FY}},
        "sections": {"bar": {"shape": "rectangle", "b": B, "h": H}},
        "nodes": {"A": [0, 0, 0], "B": [L, 0, 0]},
        "members": {"bar": {"nodes": ["A", "B"], "section": "bar"}},
        "supports": [{"node": "A", "fix": ["ux", "uy", "uz", "rx"]}, {"node": "B", "fix": ["uy", "uz", "rx"]}],
        "loads": [{"member": "bar", "at": at, "point": [0, ARM], "force": [force, 0, 0]} for at, force in ends],
    }
    return warpbeam.path(warpbeam.Model.from_dict(model)).limit_factor or math.nan


def theirs(dimensions: int, elements: int, layers: int, steps: int) -> float:
    """The midspan deflection grows by the depth in `steps` steps. The width has as few fibres as will stand."""
    start(dimensions, E, FY, 1e-6, B, H, (layers, dimensions - 1), 0.1 * E * B * H**3)
    chain([(x, 0, 0)[:dimensions] for x in np.linspace(0, L, elements + 1)])
    if dimensions == 2:
        ops.fix(0, 1, 1, 0)
        ops.fix(elements, 0, 1, 0)
        ops.load(0, 0, 0, AREA * ARM)
        ops.load(elements, -AREA, 0, -AREA * ARM)
    else:
        ops.fix(0, 1, 1, 1, 1, 0, 0)
        ops.fix(elements, 0, 1, 1, 1, 0, 0)
        ops.load(0, 0, 0, 0, 0, -AREA * ARM, 0)
        ops.load(elements, -AREA, 0, 0, 0, AREA * ARM, 0)
    return highest_factor(elements // 2, dimensions, H / steps)


def seconds(run: Callable[[], float]) -> float:
    times = []
    for _ in range(15):
        begun = time.process_time()
        run()
        times.append(time.process_time() - begun)
    return min(times)


def main() -> None:
    exact = karner.limit(SLENDERNESS, M, E, FY)
    error, taken = abs(ours() / exact - 1), seconds(ours)
    print(f"exact {exact:.5f}; warpbeam errs by {error:.3%} in {1e3 * taken:.1f} ms")
    for dimensions, name in ((3, "in space, as warpbeam is"), (2, "in the plane")):
        good = []
        for layers, steps in product((16, 24, 32), (10, 20)):
            counts = (8, 12, 16, 24, 32, 48, 64)
            errors = [abs(theirs(dimensions, count, layers, steps) / exact - 1) for count in counts]
            for count, own, finer in zip(counts, errors, errors[1:]):
                if max(own, finer) <= max(error, ACCURACY):
                    good.append((seconds(partial(theirs, dimensions, count, layers, steps)), own, count, layers, steps))
                    break
        best, own, count, layers, steps = min(good)
        print(
            f"OpenSees {ops.version()} {name}: {own:.3%} in {1e3 * best:.1f} ms with {count} elements, {layers} layers "
            f"and steps of h/{steps}; warpbeam takes {taken / best:.2f} times as long"
        )


if __name__ == "__main__":
    main()
