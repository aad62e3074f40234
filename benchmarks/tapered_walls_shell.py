"""Tapered channels, Zs and hats held against CalculiX S8R shells: python benchmarks/tapered_walls_shell.py

They are cantilever columns, and nothing keeps the shells' sections in shape. Needs `ccx`. In N and mm.
"""

import itertools
from typing import NamedTuple

import numpy as np
from tapered_shell import CORNERS_THEN_SIDES, NU, E, row, shell_factor

import warpbeam

LENGTH, FORCE = 3500.0, -1000.0
ALONG, ACROSS = 96, 6  # half elements along the member and across each wall
Centreline = list[list[float]]


class Column(NamedTuple):
    foot: Centreline
    head: Centreline
    t: float


def flanged(h: float, b: float, bottom_side: int = 1) -> Centreline:
    return [[bottom_side * b, 0], [0, 0], [0, h], [b, h]]


def hat(h: float, b: float) -> Centreline:
    return [[-40, 0], [0, 0], [0, h], [b, h], [b, 0], [b + 40, 0]]


COLUMNS = {
    "channel, prismatic": Column(flanged(150, 150), flanged(150, 150), 8),
    "channel, depth 240 to 80": Column(flanged(240, 150), flanged(80, 150), 8),
    "channel, width 200 to 80": Column(flanged(150, 200), flanged(150, 80), 8),
    "Z, depth 300 to 100": Column(flanged(300, 200, -1), flanged(100, 200, -1), 10),
    "hat, prismatic": Column(hat(140, 120), hat(140, 120), 4),
    "hat, depth 200 to 80": Column(hat(200, 120), hat(80, 120), 4),
    "hat, width 200 to 60": Column(hat(150, 200), hat(150, 60), 4),
}


def beam_factor(column: Column) -> float:
    model = {
        "materials": {"steel": {"E": E, "nu": NU}},
        "sections": {end: {"centreline": getattr(column, end), "t": column.t} for end in ("foot", "head")},
        "nodes": {"foot": [0, 0, 0], "head": [LENGTH, 0, 0]},
        "members": {"column": {"nodes": ["foot", "head"], "section": "foot", "section_end": "head"}},
        "supports": [{"node": "foot", "fix": "fixed"}],
        "loads": [{"node": "head", "force": [FORCE, 0, 0]}],
    }
    return warpbeam.buckle(warpbeam.Model.from_dict(model), modes=1).factors[0]


def section_at(column: Column, fraction: float) -> np.ndarray:
    """The nodes of a section as y + i z from its centroid."""
    corners = ((1 - fraction) * np.array(column.foot) + fraction * np.array(column.head)) @ [1, 1j]
    corners -= np.average((corners[1:] + corners[:-1]) / 2, weights=abs(np.diff(corners)))
    return np.interp(np.arange((len(corners) - 1) * ACROSS + 1) / ACROSS, np.arange(len(corners)), corners)


def deck(column: Column) -> str:
    """A cantilever along x, with its compression as an even stress on its head."""
    points = np.array([section_at(column, i / ALONG) for i in range(ALONG + 1)])
    number = 1 + np.arange(points.size).reshape(points.shape)
    lines = ["*NODE"]
    for (i, j), point in np.ndenumerate(points):
        lines += [row(number[i, j], LENGTH * i / ALONG, point.real, point.imag)] * (i * j % 2 == 0)
    lines += ["*ELEMENT,TYPE=S8R,ELSET=walls"]
    for i, j in itertools.product(range(0, ALONG, 2), range(0, points.shape[1] - 1, 2)):
        lines += [row(number[i, j], *(number[i + di, j + dj] for di, dj in CORNERS_THEN_SIDES))]
    lines += ["*MATERIAL,NAME=steel", "*ELASTIC", row(E, NU)]
    lines += ["*SHELL SECTION,ELSET=walls,MATERIAL=steel", row(column.t)]
    lines += ["*BOUNDARY", *(row(node, 1, 3) for node in number[0]), "*STEP", "*BUCKLE", "4,1e-7", "*CLOAD"]
    shares = np.zeros(points.shape[1])
    for j, width in enumerate(abs(np.diff(points[-1, ::2]))):
        shares[2 * j : 2 * j + 3] += width * np.array([1, 4, 1])
    lines += map(row, number[-1], itertools.repeat(1), FORCE * shares / shares.sum())
    return "\n".join([*lines, "*END STEP", ""])


def main() -> None:
    print(f"{'column':<28}{'warpbeam':>10}{'shells':>10}{'gap':>9}")
    for name, column in COLUMNS.items():
        ours, theirs = beam_factor(column), shell_factor(deck(column))
        print(f"{name:<28}{ours:>10.5g}{theirs:>10.5g}{ours / theirs - 1:>+9.2%}", flush=True)


if __name__ == "__main__":
    main()
