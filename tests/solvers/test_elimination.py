"""Elimination of redundant constraints against the singular value decomposition."""

import numpy as np
import pytest
from scipy import sparse

from warpbeam.solvers.elimination import Sharing, eliminate


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("seed", range(5))
def test_null_space_and_least_forces(seed, form):
    random = np.random.default_rng(seed)
    C = random.standard_normal((25, 40)) * (random.random((25, 40)) < 0.1)
    C = np.vstack([C, C[:5] - 2 * C[5:10], C[:1]])
    C /= np.maximum(abs(C).max(axis=1, keepdims=True), 1e-300)
    ones = np.ones(40)
    reduction = eliminate(form(C), ones, ones < 0)
    T = reduction.T @ np.eye(len(reduction.kept))
    assert np.linalg.matrix_rank(T) == T.shape[1] == 40 - np.linalg.matrix_rank(C)
    assert abs(C @ T).max() < 1e-12
    residual = random.standard_normal(len(C)) @ C
    forces = Sharing(form(C), reduction, np.ones(len(C))).forces(residual)
    np.testing.assert_allclose(forces, np.linalg.pinv(C.T) @ residual, atol=1e-8)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_a_repeated_row_has_no_pivot(form):
    reduction = eliminate(form([[1.0, 0, 0], [0, 2, 0], [3, 0, 0]]), np.ones(3))
    assert sorted(reduction.pivots) == [0, 1, 1]
    assert reduction.self_stressed().tolist() == [0, 2]


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_rows_that_each_hold_one_unknown(form):
    C = np.array([[0, 0, -2.0, 0], [5.0, 0, 0, 0]])
    reduction = eliminate(form(C), np.array([3.0, 1.0, 0.5, 7.0]))
    assert reduction.kept.tolist() == [1, 3]
    assert (reduction.T @ np.eye(2)).tolist() == [[0, 0], [1, 0], [0, 0], [0, 7]]
    assert reduction.forces(np.array([4.0, -1.0]) @ C) == pytest.approx([4, -1])
    assert reduction.motion(np.array([6.0, 10.0])) == pytest.approx([2, 0, -3, 0])
    assert not len(reduction.self_stressed())
