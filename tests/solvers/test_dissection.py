"""The orders of elimination, and an analysis without METIS, as on Windows."""

import math
import sys
from itertools import product

import numpy as np
import pytest
from scipy import sparse

import warpbeam
from warpbeam.solvers.dissection import candidate_orders
from warpbeam.solvers.ordering import Ordering


@pytest.fixture(autouse=True)
def without_metis(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymetis", None)


def grid(*sides):
    paths = [sparse.diags([1.0, 1.0], [-1, 1], shape=(n, n)) for n in sides]
    return sparse.csr_array(sparse.kronsum(sparse.kronsum(paths[0], paths[1]), paths[2]))


def wheel(spokes):
    hub = sparse.coo_array((np.ones(spokes), (np.zeros(spokes, int), np.arange(1, spokes + 1))), (spokes + 1,) * 2)
    rim = sparse.eye(spokes + 1, k=1)
    return sparse.csr_array(hub + hub.T + rim + rim.T)


@pytest.mark.parametrize(
    "graph",
    [grid(5, 4, 3), wheel(40), sparse.block_diag([grid(3, 3, 2), [[1.0]], wheel(6)]), np.ones((9, 9)), np.eye(3)],
    ids=["grid", "wheel", "in parts", "complete", "no edges"],
)
def test_every_order_has_each_vertex_once(graph):
    for order in candidate_orders(sparse.csr_array(graph)):
        assert sorted(order) == list(range(graph.shape[0]))


def test_a_cube_takes_far_less_work_than_its_band():
    """Taken floor by floor, n³ joints of 6 unknowns have a band of 6 n², and so (6 n³) (6 n²)² operations."""
    n = 14
    ordering = Ordering(np.arange(6 * n**3) // 6)
    ordering.fit(sparse.csr_array(sparse.kron(grid(n, n, n) + sparse.eye(n**3), np.ones((6, 6)))))
    assert ordering.operations < 6 * n**3 * (6 * n**2) ** 2 / 3


def test_a_tree_is_ordered_with_little_fill():
    """From its leaves inwards a tree fills nothing, but a cut at one distance from a leaf holds half of its joints."""
    child = np.arange(1, 1023)
    tree = sparse.coo_array((np.ones(1022), (child, (child - 1) // 2)), (1023, 1023))
    ordering = Ordering(np.arange(40 * 1023) // 40)
    ordering.fit(sparse.csr_array(sparse.kron(tree + tree.T + sparse.eye(1023), np.ones((40, 40)))))
    assert max(len(front.border) for front in ordering.fronts) == 40


def tower():
    """Floors so stiff that each of the three storeys sways as a clamped and guided column of Euler."""
    name = "n{}_{}_{}".format
    points = list(product(range(4), range(4), range(4)))
    members = {}
    for i, j, k in points:
        for section, far in (("column", (i, j, k + 1)), ("floor", (i + 1, j, k)), ("floor", (i, j + 1, k))):
            if max(far) < 4 and far[2]:
                members[f"m{len(members)}"] = {"nodes": [name(i, j, k), name(*far)], "section": section}
    return {
        "materials": {"steel": {"E": 2e8, "G": 8e7}},
        "sections": {
            "column": {"A": 1.0, "Iy": 2e-5, "Iz": 1e-5, "It": 1.0},
            "floor": {"A": 10.0, "Iy": 10.0, "Iz": 10.0, "It": 10.0},
        },
        "nodes": {name(i, j, k): [5 * i, 5 * j, 3 * k] for i, j, k in points},
        "members": members,
        "supports": [{"node": name(i, j, k), "fix": "fixed"} for i, j, k in points if k == 0],
        "loads": [{"node": name(i, j, k), "force": [0, 0, -100]} for i, j, k in points if k == 3],
    }


def test_a_frame_has_its_factors_without_metis():
    result = warpbeam.buckle(warpbeam.Model.from_dict(tower()), modes=3)
    assert result.unknowns > 600
    assert result.factors == pytest.approx(math.pi**2 * 2e8 * 1e-5 / 3**2 / 100, rel=2e-4)
