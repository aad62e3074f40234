"""Tapered I beams held against CalculiX S8R shells: python benchmarks/tapered_shell.py [--fineness N] [NAME ...]

Each beam is solved with every section kept in shape, as beam theory assumes, and again with only those at the supports
and the force kept so, as by stiffeners. The shells lie on the plates' mid-planes. Needs `ccx`. In N and mm.
"""

import argparse
import itertools
import math
import re
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import warpbeam

E, NU, WEB = 210000.0, 0.3, 12.0
CORNERS_THEN_SIDES = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
Point = tuple[int, int, int]  # a station, a place across a flange (0 on the web) and a place up the web


class Flange(NamedTuple):
    """The width at each end, and the thickness."""

    start: float
    end: float
    t: float


PLAIN, NARROW, WIDE = Flange(180, 180, 16), Flange(120, 120, 16), Flange(220, 220, 20)
SHRINKING = Flange(260, 100, 16)


@dataclass(frozen=True)
class Beam:
    """A beam on forks with a force at midspan, or a cantilever with one at its tip."""

    depths: tuple[float, ...]  # at equal steps along the beam
    length: float = 8000.0
    top: Flange = PLAIN
    bottom: Flange = PLAIN
    straight: str = "centroid"
    cantilever: bool = False
    down: float = 1000.0
    point: str = "top"
    compression: float = 0.0

    @property
    def load_at(self) -> float:
        return self.length if self.cantilever else self.length / 2

    @property
    def load_level(self) -> float:
        """The height of the force above the centroid. It acts on a flange's mid-plane, where the shells are."""
        return replace(self, straight="centroid").flange_levels(self.load_at)[self.point == "top"]

    def depth(self, x: float) -> float:
        return float(np.interp(x, np.linspace(0, self.length, len(self.depths)), self.depths))

    def widths(self, x: float) -> list[float]:
        """Of the bottom and the top flange."""
        return [flange.start + (flange.end - flange.start) * x / self.length for flange in (self.bottom, self.top)]

    def dimensions(self, x: float) -> dict[str, float]:
        values = (self.depth(x), WEB, *self.widths(x), self.bottom.t, self.top.t)
        return dict(zip(("h", "tw", "b_bottom", "b_top", "tf_bottom", "tf_top"), values))

    def flange_levels(self, x: float) -> tuple[float, float]:
        """The heights of the bottom and top mid-planes above the line that is straight."""
        depth, (b_bottom, b_top) = self.depth(x), self.widths(x)
        lower, upper = self.bottom.t / 2, depth - self.top.t / 2
        areas = [b_bottom * self.bottom.t, WEB * (upper - lower), b_top * self.top.t]
        centroid = np.average([lower, (lower + upper) / 2, upper], weights=areas)
        origin = {"centroid": centroid, "top": depth, "bottom": 0.0}[self.straight]
        return lower - origin, upper - origin


BEAMS = {
    "prismatic": Beam((450, 450)),
    "prismatic-monosymmetric": Beam((450, 450), top=WIDE, bottom=NARROW),
    "prismatic-cantilever": Beam((450, 450), 5000, cantilever=True),
    "forks": Beam((600, 250)),
    "forks-straight-top": Beam((600, 250), straight="top"),
    "forks-wide-top": Beam((600, 250), top=WIDE, bottom=NARROW, straight="top"),
    "forks-narrow-top": Beam((600, 250), top=NARROW, bottom=WIDE, straight="top"),
    "ridge": Beam((250, 600, 250), straight="bottom"),
    "fish-belly": Beam((250, 600, 250), straight="top", point="bottom"),
    "cantilever": Beam((600, 200), 5000, cantilever=True),
    "cantilever-straight-top": Beam((600, 200), 5000, cantilever=True, straight="top"),
    "cantilever-straight-bottom": Beam((600, 200), 5000, cantilever=True, straight="bottom"),
    "cantilever-wide-top": Beam((600, 200), 5000, WIDE, NARROW, cantilever=True, straight="top"),
    "cantilever-narrow-top": Beam((600, 200), 5000, NARROW, WIDE, cantilever=True),
    "cantilever-compressed": Beam((600, 200), 5000, cantilever=True, straight="top", compression=4000),
    "column-monosymmetric": Beam((600, 250), 5000, WIDE, NARROW, down=0, compression=1000),
    "column-straight-top": Beam((600, 250), 5000, WIDE, NARROW, "top", down=0, compression=1000),
    "forks-shrinking-flanges": Beam((600, 250), top=SHRINKING, bottom=SHRINKING),
    "forks-shrinking-bottom": Beam((500, 500), bottom=SHRINKING, straight="top"),
    "cantilever-shrinking-top": Beam((600, 250), 5000, top=SHRINKING, cantilever=True, straight="top"),
    "cantilever-shrinking-bottom": Beam((600, 250), 5000, bottom=SHRINKING, cantilever=True, straight="top"),
    "column-crossing-flanges": Beam((500, 500), 5000, Flange(100, 260, 16), SHRINKING, down=0, compression=1000),
}


def beam_model(beam: Beam) -> dict[str, Any]:
    """The model file's keys."""
    last = len(beam.depths) - 1
    stations = np.linspace(0, beam.length, last + 1).tolist()
    start, end = {"member": "0", "at": "start"}, {"member": str(last - 1), "at": "end"}
    forks = [{**start, "fix": ["ux", "uy", "uz", "rx"]}, {**end, "fix": "fork"}]
    return {
        "materials": {"steel": {"E": E, "nu": NU}},
        "sections": {str(i): {"shape": "I", **beam.dimensions(x)} for i, x in enumerate(stations)},
        "nodes": {str(i): [x, 0, 0] for i, x in enumerate(stations)},
        "members": {
            a: {"nodes": [a, b], "section": a, "section_end": b, "taper": beam.straight}
            for a, b in itertools.pairwise(map(str, range(last + 1)))
        },
        "supports": [{**start, "fix": "fixed"}] if beam.cantilever else forks,
        "loads": [
            {"member": "0", "at": beam.load_at, "point": [0, beam.load_level], "force": [0, 0, -beam.down]},
            {**end, "force": [-beam.compression, 0, 0]},
        ],
    }


class Shells:
    """A beam as eight-node shells. Counts are in half elements, so that mid-side nodes have whole indices."""

    def __init__(self, beam: Beam, fineness: int) -> None:
        self.beam, self.along, self.across, self.up = beam, 40 * fineness, 2 * fineness, 4 * fineness
        web = [(0, k) for k in range(self.up + 1)]
        bottom, top = ([(j, k) for j in range(-self.across, self.across + 1)] for k in (0, self.up))
        self.plates = {"web": (web, WEB), "bottom": (bottom, beam.bottom.t), "top": (top, beam.top.t)}
        self.elements = {name: list(self._strip(line)) for name, (line, _) in self.plates.items()}
        points = sorted({point for strip in self.elements.values() for element in strip for point in element})
        self.number = {point: n for n, point in enumerate(points, 1)}

    def deck(self, undistorted: bool) -> str:
        """The input file."""
        lines = ["*NODE", *(row(n, *self._position(point)) for point, n in self.number.items())]
        lines += ["*MATERIAL,NAME=steel", "*ELASTIC", row(E, NU)]
        count = itertools.count(1)
        for name, strip in self.elements.items():
            lines += [f"*ELEMENT,TYPE=S8R,ELSET={name}"]
            lines += [row(next(count), *map(self.number.__getitem__, element)) for element in strip]
            lines += [f"*SHELL SECTION,ELSET={name},MATERIAL=steel", row(self.plates[name][1])]
        lines += ["*BOUNDARY", *self._supports(), "*EQUATION", *self._diaphragms(undistorted)]
        lines += ["*STEP", "*BUCKLE", "4,1e-7", "*CLOAD"]
        lines += [row(self.number[point], axis, force) for (point, axis), force in self._loads().items()]
        return "\n".join([*lines, "*END STEP", ""])

    def _strip(self, line: list[tuple[int, int]]) -> Iterator[list[Point]]:
        for i, s in itertools.product(range(0, self.along, 2), range(0, len(line) - 1, 2)):
            yield [(i + di, *line[s + ds]) for di, ds in CORNERS_THEN_SIDES]

    def _position(self, point: Point) -> tuple[float, float, float]:
        beam, (i, j, k) = self.beam, point
        x = beam.length * i / self.along
        return x, beam.widths(x)[k > 0] / 2 * j / self.across, np.interp(k, [0, self.up], beam.flange_levels(x))

    @property
    def _loaded(self) -> int:
        return self.along if self.beam.cantilever else self.along // 2

    def _supports(self) -> list[str]:
        if self.beam.cantilever:
            return [row(n, 1, 3) for (i, _, _), n in self.number.items() if i == 0]
        forks = [row(n, 2, 3) for (i, j, _), n in self.number.items() if i in (0, self.along) and j == 0]
        return [*forks, row(self.number[0, 0, self.up // 2], 1, 1)]

    def _diaphragms(self, everywhere: bool) -> Iterator[str]:
        """Equations that keep a section's shape but let it warp. The supports and the force always have them."""
        ends = [] if self.beam.cantilever else [0, self.along]
        for i in range(2 * self.beam.cantilever, self.along + 1, 2) if everywhere else [self._loaded, *ends]:
            bottom, *inner, top = (self.number[i, 0, k] for k in range(self.up + 1))
            for k, node in enumerate([] if i in ends else inner, 1):
                yield "3\n" + row(node, 2, 1, bottom, 2, k / self.up - 1, top, 2, -k / self.up)
            depth = self._position((i, 0, self.up))[2] - self._position((i, 0, 0))[2]
            for j, k in self.plates["bottom"][0] + self.plates["top"][0]:
                if arm := self._position((i, j, k))[1] / depth:
                    nodes = self.number[i, j, k], self.number[i, 0, k]
                    yield "4\n" + row(nodes[0], 3, 1, nodes[1], 3, -1, top, 2, arm, bottom, 2, -arm)

    def _loads(self) -> dict[tuple[Point, int], float]:
        loads = {((self._loaded, 0, self.up * (self.beam.point == "top")), 3): -self.beam.down}
        for i, sign in [(self.along, -1)] + [(0, 1)] * (not self.beam.cantilever):
            areas: dict[Point, float] = defaultdict(float)  # each node's share of an even stress
            for line, thickness in self.plates.values():
                for s in range(0, len(line) - 1, 2):
                    edge = [(i, *place) for place in line[s : s + 3]]
                    width = math.dist(self._position(edge[0]), self._position(edge[2]))
                    for point, weight in zip(edge, (1, 4, 1)):
                        areas[point] += weight * width * thickness
            stress = sign * self.beam.compression / sum(areas.values())
            loads |= {(point, 1): stress * area for point, area in areas.items()}
        return loads


def row(*values: float) -> str:
    return ",".join(f"{value:.10g}" for value in values)


def shell_factor(deck: str) -> float:
    """CalculiX's lowest positive factor. It finds those nearest 1, so the loads here are far below critical."""
    if not shutil.which("ccx"):
        raise SystemExit("CalculiX's ccx is not on the path")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "beam.inp").write_text(deck)
        run = subprocess.run(["ccx", "beam"], cwd=folder, capture_output=True, text=True)
        table = Path(folder, "beam.dat").read_text()
    factors = [float(found) for found in re.findall(r"^ +\d+ +(\d\S+)$", table, re.MULTILINE)]
    if not factors:
        raise SystemExit(f"CalculiX gave no positive factor:\n{run.stdout[-2000:]}")
    return min(factors)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(BEAMS)} (default: all)")
    parser.add_argument("--fineness", type=int, default=3, help="N gives 20 N shells along and 2 N across each plate")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(BEAMS):
        parser.error(f"no beam is named {unknown.pop()}")
    print(f"{'beam':<28}{'warpbeam':>10}{'undistorted':>14}{'gap':>9}{'stiffened':>14}{'gap':>9}")
    for name in arguments.names or BEAMS:
        ours = warpbeam.buckle(warpbeam.Model.from_dict(beam_model(BEAMS[name])), modes=1).factors[0]
        shells = Shells(BEAMS[name], arguments.fineness)
        theirs = [shell_factor(shells.deck(undistorted)) for undistorted in (True, False)]
        print(f"{name:<28}{ours:>10.5g}" + "".join(f"{f:>14.5g}{ours / f - 1:>+9.2%}" for f in theirs), flush=True)


if __name__ == "__main__":
    main()
