"""Small models whose factors have closed forms, in N and mm. The section is an IPE 300."""

import numpy as np

import warpbeam

E, G, L = 210000.0, 81000.0, 6000.0
A, Iy, Iz, It, Iw = 5381.0, 8356e4, 603.8e4, 20.12e4, 125.9e9
IP2 = (Iy + Iz) / A
EI = E * Iz
EULER = np.pi**2 * EI / L**2
TOLERANCE = 1e-4

SIX = ["ux", "uy", "uz", "rx", "ry", "rz"]
FORKS = [{"node": "A", "fix": SIX[:4]}, {"node": "B", "fix": SIX[1:4]}]
CLAMP = {"node": "A", "fix": "fixed"}
PUSH = {"node": "B", "force": [-1, 0, 0]}
SAGGING = [{"node": "A", "moment": [0, 1, 0]}, {"node": "B", "moment": [0, -1, 0]}]


def beam(supports=FORKS, loads=(PUSH,), **constants):
    """One member along X, from A to B. As it stands it is Euler's column."""
    return {
        "materials": {"steel": {"E": E, "G": G}},
        "sections": {"s": {"A": A, "Iy": Iy, "Iz": Iz, "It": It, "Iw": Iw} | constants},
        "nodes": {"A": [0, 0, 0], "B": [L, 0, 0]},
        "members": {"beam": member("A", "B")},
        "supports": list(supports),
        "ties": [],
        "loads": list(loads),
    }


def member(start, end, section="s", **keys):
    return {"nodes": [start, end], "section": section, **keys}


def on(at, name="beam", **keys):
    """An entry at a station, or along the whole member if `at` is "all"."""
    return {"member": name, "along" if at == "all" else "at": at, **keys}


def drawn_through(model, points):
    """The beam as members m0, m1, … through these points, of which the first is A and the last B."""
    names = ["A", *(f"n{i}" for i in range(1, len(points) - 1)), "B"]
    members = {f"m{i}": member(*names[i : i + 2]) for i in range(len(names) - 1)}
    return model | {"nodes": dict(zip(names, np.array(points, float).tolist())), "members": members}


def critical_moment(waves=1):
    """Of the beam on forks, from v and φ as sine waves."""
    k = waves * np.pi / L
    return k * np.sqrt(EI * (G * It + E * Iw * k**2))


def buckle(model, modes=1, **options):
    return warpbeam.buckle(warpbeam.Model.from_dict(model), modes, **options)


def assert_factors(model, *expected):
    np.testing.assert_allclose(buckle(model, len(expected)).factors, expected, rtol=TOLERANCE)
