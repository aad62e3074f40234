"""The sparse factorisation against LAPACK's dense solution and eigenvalues."""

import numpy as np
import pytest
from scipy import sparse

from warpbeam.solvers.multifrontal import Multifrontal
from warpbeam.solvers.ordering import Ordering

GROUP = 5


def grid_matrix(sides, seed):
    """Random blocks on the edges of a grid, of which the last face is cut off from the rest."""
    paths = [sparse.diags([1.0, 1.0], [-1, 1], shape=(n, n)).tolil() for n in sides]
    paths[0][-1, -2] = paths[0][-2, -1] = 0
    graph = sparse.kronsum(sparse.kronsum(paths[0], paths[1]), paths[2]) + sparse.eye(np.prod(sides))
    pattern = sparse.kron(graph, np.ones((GROUP, GROUP))).toarray()
    values = pattern * np.random.default_rng(seed).standard_normal(pattern.shape)
    return values + values.T


@pytest.mark.parametrize("widest", [512, 20])
@pytest.mark.parametrize("shift", [40.0, 14.0, 0.0])
@pytest.mark.parametrize("run", [1, 1000], ids=["added by rectangles", "entry by entry"])
def test_solution_and_negative_pivots(shift, widest, run, monkeypatch):
    monkeypatch.setattr("warpbeam.solvers.multifrontal._RUN", run)
    monkeypatch.setattr("warpbeam.solvers.ordering._WIDEST", (widest, widest))
    matrix = grid_matrix((7, 6, 5), 1)
    matrix += shift * np.eye(len(matrix))
    ordering, right = Ordering(np.arange(len(matrix)) // GROUP), np.sin(np.arange(len(matrix)))
    ordering.fit(sparse.csr_array(np.eye(len(matrix))))  # a sparser matrix first must not fix the order
    ordering.fit(sparse.csr_array(matrix))
    factors = Multifrontal(sparse.csr_array(matrix), ordering)
    np.testing.assert_allclose(factors.solve(right), np.linalg.solve(matrix, right), atol=1e-7)
    negatives = (np.linalg.eigvalsh(matrix) < 0).sum()
    assert factors.negatives == Multifrontal(sparse.csr_array(matrix), ordering, keep=False).negatives == negatives
    assert (negatives == 0) == (shift == 40)


def test_memory_is_used_again_only_once_its_factors_are_gone():
    matrices = [grid_matrix((5, 4, 4), seed) + 40 * np.eye(400) for seed in range(3)]
    ordering, right = Ordering(np.arange(400) // GROUP), np.sin(np.arange(400))
    ordering.fit(sparse.csr_array(matrices[0]))
    kept, dropped = (Multifrontal(sparse.csr_array(matrix), ordering) for matrix in matrices[:2])
    del dropped
    spare = len(ordering.spare._arrays)
    last = Multifrontal(sparse.csr_array(matrices[2]), ordering)
    assert len(ordering.spare._arrays) == spare - 1
    for factors, matrix in ((kept, matrices[0]), (last, matrices[2])):
        np.testing.assert_allclose(factors.solve(right), np.linalg.solve(matrix, right), atol=1e-10)
