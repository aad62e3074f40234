"""Measures warpbeam beside its peers, and prints each ratio against its target: `python benchmarks/speed.py`.

It needs Linux, `pip install pyfe3d`, and CalculiX's `ccx` on the path. Every time is the wall time of a whole process,
the least of several runs taken in turn with those it is compared to.
"""

import argparse
import compileall
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from assembly_models import mast, vault
from frame_models import continuous_beam, frame, restrained_beam
from frame_peers import calculix_deck

import warpbeam

HERE = Path(__file__).resolve().parent
THOUSAND = (
    "import warpbeam; from frame_models import restrained_beam as beam\n"
    "for k in range(1000): warpbeam.buckle(warpbeam.Model.from_dict(beam(100.0 + k))).factors"
)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(command: list[str], folder: Path) -> Cost:
    """The cost of one process, which must succeed."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        environment = os.environ | {"PYTHONPATH": str(HERE)}
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        if status or b"*ERROR" in output.read():
            output.seek(0)
            raise SystemExit(f"{' '.join(command)} failed:\n{output.read()[-2000:].decode()}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def commands(folder: Path, everything: bool) -> dict[str, tuple[list[str], int]]:
    """Each thing to measure, with how often."""

    def ours(name: str, model: dict[str, Any]) -> list[str]:
        (folder / f"{name}.json").write_text(json.dumps(model))
        return [str(Path(sys.executable).with_name("warpbeam")), "buckle", f"{name}.json", "--json"]

    runs = {
        "frame": (ours("frame", frame()), 5),
        "pyfe3d": ([sys.executable, str(HERE / "frame_peers.py"), "frame.json"], 5),
        "crowded": (ours("crowded", frame(beam_loads=True)), 3),
        "mast": (ours("mast", mast(200)), 3),
        "long mast": (ours("long-mast", mast(2000)), 3),
        "vault": (ours("vault", vault()), 3),
        "spans": (ours("spans", continuous_beam(1000)), 3),
        "more spans": (ours("more-spans", continuous_beam(10000)), 3),
        "thousand": ([sys.executable, "-c", THOUSAND], 5),
        "beam": (ours("beam", restrained_beam()), 9),
        "import": ([sys.executable, "-c", "import scipy.sparse.linalg"], 9),
    }
    if everything:
        (folder / "deck.inp").write_text(calculix_deck(frame()))
        runs |= {"large": (ours("large", frame(28, 20)), 3), "CalculiX": (["ccx", "deck"], 3)}
    return runs


def rows(costs: dict[str, Cost]) -> Iterator[tuple[str, float, float]]:
    """What is compared, its value and its target."""
    for what, a, b, target in [
        ("5,115-member frame / pyfe3d", "frame", "pyfe3d", 0.8),
        ("5,115-member frame / CalculiX B31", "frame", "CalculiX", 0.15),
        ("Frame with loads on its beams / frame", "crowded", "frame", 2),
        ("49,300-member frame / frame", "large", "frame", 20),
        ("Mast of 2,000 bays / 200 bays", "long mast", "mast", 12),
        ("Beam of 10,000 spans / 1,000 spans", "more spans", "spans", 12),
        ("Mast of 200 bays / frame", "mast", "frame", 1),
        ("Vault in 18 strips / frame", "vault", "frame", 1),
        ("1,000 restrained beams in Python / pyfe3d's frame", "thousand", "pyfe3d", 1),
        ("One beam / `import scipy.sparse.linalg`", "beam", "import", 1.6),
    ]:
        if a in costs and b in costs:
            yield (
                f"{what} ({costs[a].seconds:.2f} s / {costs[b].seconds:.2f} s)",
                costs[a].seconds / costs[b].seconds,
                target,
            )
    for what, a, b in [("mast", "long mast", "mast"), ("beam", "more spans", "spans")]:
        yield f"Memory of the longer {what} / the shorter", costs[a].megabytes / costs[b].megabytes, 12
    for what, name, target in [("5,115", "frame", 500), ("49,300", "large", 4000)]:
        if name in costs:
            yield f"Memory of the {what}-member frame, MB", costs[name].megabytes, target


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out CalculiX and the largest frame")
    compileall.compile_dir(warpbeam.__path__[0], quiet=1)  # as pip does for the peers
    costs: dict[str, Cost] = {}
    with tempfile.TemporaryDirectory() as name:
        runs = commands(Path(name), not parser.parse_args().quick)
        for turn in range(max(times for _, times in runs.values())):
            for key, (command, times) in runs.items():
                if turn < times:
                    cost = run(command, Path(name))
                    costs[key] = min(costs.get(key, cost), cost)
                    print(f"{key}: {cost.seconds:.2f} s, {cost.megabytes:.0f} MB", file=sys.stderr)
    packages = ", ".join(f"{package} {version(package)}" for package in ("numpy", "scipy", "pyfe3d"))
    print(f"Python {platform.python_version()}, {packages}; {os.cpu_count()} cores\n")
    print("| Work | Measured | Target |\n|---|---|---|")
    measured = list(rows(costs))
    for what, value, target in measured:
        print(f"| {what} | {value:.{0 if value > 100 else 2}f} | {target:g}{' (missed)' * (value > target)} |")
    return int(any(value > target for _, value, target in measured))


if __name__ == "__main__":
    sys.exit(main())
