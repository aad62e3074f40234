"""Orders of a graph's vertices in which eliminating them fills in little.

METIS is good on any graph, but optional, as it has no wheel for Windows. Two more come from SciPy's own routines: a
dissection at levels of distance, which suits buildings and long beams, and minimum degree, which suits halls, towers
and folded plates.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, diags_array

from warpbeam.arrays import Array
from warpbeam.solvers.matrices import Matrix

_IMBALANCE = 500  # in thousandths; uneven halves with smaller separators save a third of the work on frames
_LEAF = 4  # vertices of a part that is not cut again


def candidate_orders(graph: Matrix) -> Iterator[Array]:
    """Orders to try."""
    listed = graph.tocoo()
    off = listed.row != listed.col
    edges = csr_array((np.ones(off.sum()), (listed.row[off], listed.col[off])), shape=graph.shape)
    if not edges.nnz:
        yield np.arange(graph.shape[0])
        return
    if (order := _by_metis(edges)) is not None:
        yield order
    yield _by_levels(edges)
    yield _by_minimum_degree(edges)


def _by_metis(edges: Matrix) -> Array | None:
    try:
        import pymetis
    except ImportError:
        return None
    adjacency = pymetis.CSRAdjacency(edges.indptr.astype(np.int64), edges.indices.astype(np.int64))
    options = pymetis.Options(ufactor=_IMBALANCE, nseps=4)  # the best of four separators at each level
    return np.array(pymetis.nested_dissection(adjacency, options=options)[0])


def _by_minimum_degree(edges: Matrix) -> Array:
    """SuperLU gives its order only with a factorisation, so it is asked for one that drops all it can."""
    from scipy.sparse.linalg import spilu

    dominant = _with_short_indices((diags_array(edges.sum(axis=1) + 1.0) - edges).tocsc())
    options = {"SymmetricMode": True}
    return np.argsort(spilu(dominant, 1.0, 1, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).perm_c)


def _by_levels(edges: Matrix) -> Array:
    """George's nested dissection: all parts are cut at once, again and again, and the first cuts come last."""
    from scipy.sparse.csgraph import connected_components

    left, cuts = np.arange(edges.shape[0]), []
    while len(left):
        graph = _with_short_indices(edges[left][:, left])
        part = connected_components(graph, directed=False)[1]
        cut = _separators(graph, part) | (np.bincount(part)[part] <= _LEAF)
        cuts.append(left[cut])
        left = left[~cut]
    return np.concatenate(cuts[::-1])


def _separators(graph: Matrix, part: Array) -> Array:
    """In each part, the vertices at one distance from a far corner: the fewest for the size of the sides they leave."""
    from scipy.sparse.csgraph import dijkstra

    level = np.zeros(len(part), dtype=int)
    for _ in range(3):  # the farthest vertex from the farthest is a corner
        level = dijkstra(graph, indices=_least_in_each(part, -level), unweighted=True, min_only=True).astype(int)
    keys, position, counts = np.unique(part * np.int64(len(part)) + level, return_inverse=True, return_counts=True)
    owner, sizes = keys // len(part), np.bincount(part)
    before = counts.cumsum() - counts - (sizes.cumsum() - sizes)[owner]
    after = sizes[owner] - before - counts
    return np.isin(position, _least_in_each(owner, counts / ((before + 1e-3) * (after + 1e-3))))


def _least_in_each(part: Array, values: Array) -> Array:
    order = np.lexsort((values, part))
    return order[part[order].searchsorted(np.arange(part.max() + 1))]


def _with_short_indices(matrix: Matrix) -> Matrix:
    """SuperLU and the graph routines take only 32-bit indices."""
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    return matrix
