"""Folded plates held against the finite-strip program cufsm-rs-py: python benchmarks/finite_strips.py [--strips N]

Steel studs in uniform compression between diaphragms, in N and mm. The finite strips take one half wave at a time, so
their load for a length is the least over the number of half waves. Exits with 1 if a load is more than 3% off.
"""

import argparse
from importlib.metadata import version

import cufsm_rs
import numpy as np

import warpbeam

E, NU, TOLERANCE = 210000.0, 0.3, 0.03
FINITE_STRIPS = 12  # in each plate; twice as many change the loads by 0.03% or less

Profile = list[tuple[float, float]]


def lipped(h: float, b: float, c: float, flip: int = 1) -> Profile:
    """The mid-line of a lipped channel, or with `flip = -1` a lipped Z."""
    return [(flip * b, c), (flip * b, 0), (0, 0), (0, h), (b, h), (b, h - c)]


STUDS: dict[str, tuple[Profile, float, list[float]]] = {
    "lipped channel 100 x 60 x 10 x 2": (lipped(100, 60, 10), 2.0, [85, 350, 1000, 3000, 20000]),
    "lipped channel 200 x 75 x 20 x 1.5": (lipped(200, 75, 20), 1.5, [155, 750, 9000]),
    "lipped channel 90 x 90 x 10 x 1.5": (lipped(90, 90, 10), 1.5, [90, 550, 4000]),
    "lipped Z 160 x 60 x 12 x 2": (lipped(160, 60, 12, -1), 2.0, [125, 450, 5000]),
    "plain channel 100 x 50 x 2": ([(50, 0), (0, 0), (0, 100), (50, 100)], 2.0, [130, 4000]),
}


def finite_strip_load(profile: Profile, t: float, length: float) -> float:
    """The critical force in kN by cufsm-rs-py."""
    steps = np.linspace(0, len(profile) - 1, FINITE_STRIPS * (len(profile) - 1) + 1)
    y, z = (np.interp(steps, range(len(profile)), coordinate) for coordinate in zip(*profile))
    model = cufsm_rs.Model(
        prop=[[1, E, E, NU, NU, E / (2 + 2 * NU)]],
        node=[[i + 1, *point, 1, 1, 1, 1, 1.0] for i, point in enumerate(zip(y, z))],
        elem=[[i, i, i + 1, t, 1] for i in range(1, len(steps))],
    )
    half_waves = length / np.arange(min(20, 1 + length // 50), 0, -1)
    return float(
        cufsm_rs.strip(model, half_waves, neigs=1).curve.min() * t * np.hypot(np.diff(y), np.diff(z)).sum() / 1000
    )


def folded_plate(profile: Profile, t: float, length: float, strips: int | None) -> tuple[float, str | None]:
    """The critical force in kN by warpbeam, and the mode's name."""
    stud = {"profile": profile, "t": t, "span": length, "strips": strips, "loads": [{"compression": 1000}]}
    model = warpbeam.Model.from_dict({"materials": {"steel": {"E": E, "nu": NU}}, "folded_plates": {"stud": stud}})
    mode = warpbeam.buckle(model, modes=1).modes[0]
    return mode.factor, mode.assembly


def main() -> int:
    """Prints the comparison."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--strips", type=int, help="in every plate (default: warpbeam's own choice)")
    strips = parser.parse_args().strips
    print(f"warpbeam {version('warpbeam')} against cufsm-rs-py {version('cufsm-rs-py')}; forces in kN")
    worst = 0.0
    for name, (profile, t, lengths) in STUDS.items():
        print(f"\n{name}\n{'length':>8} {'cufsm':>9} {'warpbeam':>9} {'off':>7}  mode")
        for length in lengths:
            theirs, (ours, mode) = finite_strip_load(profile, t, length), folded_plate(profile, t, length, strips)
            worst = max(worst, abs(ours / theirs - 1))
            print(f"{length:8g} {theirs:9.5g} {ours:9.5g} {ours / theirs - 1:+7.2%}  {mode}", flush=True)
    return int(worst > TOLERANCE)


if __name__ == "__main__":
    raise SystemExit(main())
