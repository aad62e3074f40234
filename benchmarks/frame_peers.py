"""A frame from `frame_models.frame` in other programs, with four elements a member and no warping.

`python benchmarks/frame_peers.py MODEL.json` solves it with pyfe3d and prints the factors.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

PIECES = 4


def _mesh(model: dict[str, Any]) -> tuple[dict[str, int], np.ndarray, np.ndarray, np.ndarray]:
    """The nodes' numbers, every point, each member's chain of points, and its local y."""
    number = {name: i for i, name in enumerate(model["nodes"])}
    xyz = np.array(list(model["nodes"].values()), dtype=float)
    ends = np.array([[number[node] for node in member["nodes"]] for member in model["members"].values()])
    chord = xyz[ends[:, 1]] - xyz[ends[:, 0]]
    inside = xyz[ends[:, :1]] + chord[:, None] * np.arange(1, PIECES)[:, None] / PIECES
    chains = np.column_stack([ends[:, 0], len(xyz) + np.arange(inside.size // 3).reshape(len(ends), -1), ends[:, 1]])
    y = np.where(chord[:, 2:] != 0, [0.0, 1.0, 0.0], np.cross([0, 0, 1], chord))
    return number, np.vstack([xyz, inside.reshape(-1, 3)]), chains, y / np.linalg.norm(y, axis=1, keepdims=True)


def pyfe3d_factors(model: dict[str, Any]) -> list[float]:
    """With the quickest of SciPy's solvers that was found for it."""
    from pyfe3d import INT, BeamC, BeamCData, BeamCProbe
    from pyfe3d.beamprop import BeamProp
    from scipy.sparse import coo_matrix
    from scipy.sparse.linalg import LinearOperator, eigsh, splu

    number, xyz, chains, y = _mesh(model)
    steel, properties = model["materials"]["steel"], {}
    for name, section in model["sections"].items():
        p = properties[name] = BeamProp()
        p.A, p.Iyy, p.Izz, p.E, p.GJ = (
            section["A"],
            section["Iy"],
            section["Iz"],
            steel["E"],
            steel["G"] * section["It"],
        )
        p.G12 = p.G13 = 1e6 * steel["G"]  # no shear deformation, as in ours
    data, probe, flat, size = BeamCData(), BeamCProbe(), xyz.ravel(), 6 * len(xyz)
    count = PIECES * len(chains)
    elastic, geometric = (
        (np.zeros(n * count, INT), np.zeros(n * count, INT), np.zeros(n * count))
        for n in (data.KC0_SPARSE_SIZE, data.KG_SPARSE_SIZE)
    )
    beams = []
    for member, chain, direction in zip(model["members"].values(), chains.tolist(), y.tolist()):
        for k in range(PIECES):
            beam, p = BeamC(probe), properties[member["section"]]
            beam.c1, beam.c2 = 6 * chain[k], 6 * chain[k + 1]
            beam.init_k_KC0, beam.init_k_KG = len(beams) * data.KC0_SPARSE_SIZE, len(beams) * data.KG_SPARSE_SIZE
            beam.update_rotation_matrix(*direction, flat)
            beam.update_probe_xe(flat)
            beam.update_KC0(*elastic, p)
            beams.append((beam, p))
    free, force, u = np.ones((len(xyz), 6), dtype=bool), np.zeros((len(xyz), 6)), np.zeros(size)
    free[[number[support["node"]] for support in model["supports"]]] = False
    for load in model["loads"]:
        force[number[load["node"]], :3] = load["force"]
    free = free.ravel()

    def reduced(rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> Any:
        return coo_matrix((values, (rows, columns)), shape=(size, size)).tocsc()[free][:, free]

    K = reduced(*elastic)
    factors = splu(K, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    u[free] = factors.solve(force.ravel()[free])
    for beam, p in beams:
        beam.update_probe_xe(flat)
        beam.update_probe_ue(u)
        beam.update_KG(*geometric, p)
    inverse = LinearOperator(K.shape, factors.solve)
    return sorted(1 / eigsh(-reduced(*geometric), model["analysis"]["modes"], M=K, Minv=inverse, which="LA")[0])


def calculix_deck(model: dict[str, Any]) -> str:
    """B31 elements take only solid sections, so each is the rectangle with the same two second moments.

    The deck is in metres: in millimetres the solver takes many times as long.
    """
    number, xyz, chains, y = _mesh(model)
    steel = model["materials"]["steel"]
    lines = ["*NODE", *(f"{i},{a},{b},{c}" for i, (a, b, c) in enumerate((xyz / 1000).tolist(), 1))]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", f"{steel['E'] * 1e6},{steel['E'] / (2 * steel['G']) - 1:.5f}"]
    groups: dict[tuple[Any, ...], list[int]] = {}
    for m, member in enumerate(model["members"].values()):
        groups.setdefault((member["section"], *y[m].tolist()), []).append(m)
    for g, ((name, *direction), members) in enumerate(groups.items()):
        Iy, Iz = model["sections"][name]["Iy"], model["sections"][name]["Iz"]
        b, h = (144 * Iz**3 / Iy) ** 0.125, (144 * Iy**3 / Iz) ** 0.125
        lines.append(f"*ELEMENT,TYPE=B31,ELSET=G{g}")
        lines += [
            f"{PIECES * m + k + 1},{chains[m, k] + 1},{chains[m, k + 1] + 1}" for m in members for k in range(PIECES)
        ]
        lines += [
            f"*BEAM SECTION,ELSET=G{g},MATERIAL=STEEL,SECTION=RECT",
            f"{b / 1000:.6f},{h / 1000:.6f}",
            ",".join(map(str, direction)),
        ]
    lines += ["*BOUNDARY", *(f"{number[support['node']] + 1},1,6" for support in model["supports"])]
    lines += ["*STEP", "*BUCKLE", str(model["analysis"]["modes"]), "*CLOAD"]
    lines += [f"{number[load['node']] + 1},3,{load['force'][2]}" for load in model["loads"]]
    return "\n".join([*lines, "*END STEP", ""])


if __name__ == "__main__":
    print(*pyfe3d_factors(json.loads(Path(sys.argv[1]).read_text())))
