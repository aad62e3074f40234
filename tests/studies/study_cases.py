"""Models whose factors have closed forms, in N and mm."""

import math

E, G, A, IY, IZ, IT, IW = 210000, 81000, 5381, 8356e4, 603.8e4, 20.12e4, 125.9e9
EI = E * IZ
FORKS = [{"node": "A", "fix": ["ux", "uy", "uz", "rx"]}, {"node": "B", "fix": ["uy", "uz", "rx"]}]
BRACE = "supports[3].springs.uy"


def euler(L):
    return math.pi**2 * EI / L**2


def column(*braces, L=12000, **more):
    """A pinned IPE 300 under 1 N, long enough to bend before it twists."""
    return {
        "materials": {"steel": {"E": E, "G": G}},
        "sections": {"ipe": {"A": A, "Iy": IY, "Iz": IZ, "It": IT, "Iw": IW}},
        "nodes": {"A": [0, 0, 0], "B": [L, 0, 0]},
        "members": {"bar": {"nodes": ["A", "B"], "section": "ipe"}},
        "supports": [*FORKS, *braces],
        "loads": [{"node": "B", "force": [-1, 0, 0], "case": "N"}],
    } | more


def brace(at="50%", k=10, **more):
    return {"member": "bar", "at": at, "springs": {"uy": k}} | more


def moments(M=1):
    return [{"node": "A", "moment": [0, M, 0], "case": "M"}, {"node": "B", "moment": [0, -M, 0], "case": "M"}]
