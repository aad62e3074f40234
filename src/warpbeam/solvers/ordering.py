"""The order in which a sparse symmetric matrix is factorised, and the dense fronts that it falls into."""

from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array

from warpbeam.arrays import Array
from warpbeam.solvers.dissection import candidate_orders
from warpbeam.solvers.matrices import Matrix
from warpbeam.solvers.spare import Spare
from warpbeam.solvers.threads import LARGE

_ZEROS = 3000  # a front costs about as much in calls as this many entries
_CHEAP = 5e3  # multiplications for each unknown, under which no better order is sought
_WIDEST = 256, 1024  # pivots in one front, from a short border to a long one, which is dear to copy


class Front(NamedTuple):
    """Unknowns that are eliminated together."""

    start: int
    stop: int
    border: Array
    """The later unknowns that they are coupled to, ascending."""
    children: int
    """How many of the fronts before it, not yet used, pass their remainder to this one."""
    depth: int

    @property
    def entries(self) -> int:
        """Of its part of the factors."""
        return (self.stop - self.start) * (self.stop - self.start + len(self.border))


class Ordering:
    """An order of groups of unknowns, kept for as long as matrices couple no other groups."""

    def __init__(self, groups: Array) -> None:
        self._group = np.unique(groups, return_inverse=True)[1]
        count = len(groups)
        self._members = csr_array((np.ones(count), self._group, np.arange(count + 1)))
        self._graph: Matrix = None
        self.order: Array = np.arange(count)
        self.fronts: list[Front] = []
        self.operations = 0.0
        self.spare = Spare(lasting=True)

    def fit(self, matrix: Matrix) -> None:
        """Makes `order` and `fronts` suit this matrix."""
        self._fit(self._members.T.tocsr() @ (abs(matrix) @ self._members))

    def fit_blocks(self, block: Array, unknown: Array) -> None:
        """The same for any sum of dense blocks, given as pairs of a block and one of its unknowns."""
        shape = block.max(initial=0) + 1, self._members.shape[1]
        incidence = csr_array((np.ones(len(block)), (block, self._group[unknown])), shape=shape)
        self._fit(incidence.T.tocsr() @ incidence)

    def _fit(self, graph: Matrix) -> None:
        """The diagonal is filled, so that only a new coupling changes the count of entries."""
        graph = graph + eye_array(graph.shape[0])
        graph = graph + graph.T if self._graph is None else graph + graph.T + self._graph
        if self._graph is not None and graph.nnz == self._graph.nnz:
            return
        self._graph = graph
        sizes = np.bincount(self._group)
        candidate, tree = _best_tree(graph, sizes)
        sequence = np.concatenate([node.groups for node in tree])
        self.order = np.argsort(np.argsort(candidate[sequence])[self._group], kind="stable")
        self.fronts = _fronts(tree, np.argsort(sequence), sizes[candidate[sequence]])
        self.operations = sum(front.entries**2.0 / (front.stop - front.start) for front in self.fronts)
        self.spare = Spare(lasting=self.operations <= LARGE)


class Node(NamedTuple):
    """Groups that are eliminated together."""

    groups: list[int]
    border: set[int]
    children: int
    work: float
    """The multiplications that it takes."""


def _best_tree(graph: Matrix, sizes: Array) -> tuple[Array, list[Node]]:
    """The order of the groups that takes the least work, and its tree. Each kind of structure has its own best."""
    tried = []
    for candidate in candidate_orders(graph):
        tree = _merged_tree(graph[candidate][:, candidate], sizes[candidate].tolist())
        tried.append((work := sum(node.work for node in tree), candidate, tree))
        if work < _CHEAP * sizes.sum():
            break
    return min(tried, key=itemgetter(0))[1:]


def _merged_tree(graph: Matrix, sizes: list[int]) -> list[Node]:
    """The elimination tree with children merged into parents where that stores few zeros; children come first."""
    starts, neighbours = graph.indptr.tolist(), graph.indices.tolist()
    groups = [[j] for j in range(len(sizes))]
    children: list[list[int]] = [[] for _ in range(len(sizes) + 1)]  # the last holds the roots
    borders: list[set[int]] = []
    width, reach = list(sizes), []
    for j in range(len(sizes)):
        border = {k for k in neighbours[starts[j] : starts[j + 1]] if k > j}.union(*(borders[c] for c in children[j]))
        border.discard(j)
        borders.append(border)
        reach.append(sum(map(sizes.__getitem__, border)))
        apart = []
        for child in sorted(children[j], key=reach.__getitem__, reverse=True):
            if width[child] * (width[j] + reach[j] - reach[child]) <= max(_ZEROS, width[child] * reach[child] // 20):
                groups[child] += groups[j]
                groups[j], borders[child] = groups[child], set()
                width[j] += width[child]
                apart += children[child]
            else:
                apart.append(child)
        children[j] = apart
        children[min(border, default=-1)].append(j)
    tree, pending = [], list(children[-1])
    while pending:
        j = pending.pop()
        work = width[j] * (width[j] ** 2 / 3 + width[j] * reach[j] + reach[j] ** 2)
        tree.append(Node(groups[j], borders[j], len(children[j]), work))
        pending += children[j]
    return _in_order_of_need(tree[::-1], len(sizes))


def _in_order_of_need(tree: list[Node], count: int) -> list[Node]:
    """Sorts each node's groups by the first border that has them. A border then lies in a few unbroken runs."""
    first = [len(tree)] * count
    for number in reversed(range(len(tree))):
        for group in tree[number].border:
            first[group] = number
    return [node._replace(groups=sorted(node.groups, key=first.__getitem__)) for node in tree]


def _fronts(tree: list[Node], position: Array, sizes: Array) -> list[Front]:
    first = np.concatenate([[0], sizes.cumsum()])
    fronts = []
    for groups, border, children, _ in tree:
        later = np.sort(position[list(border)])
        counts = sizes[later]
        unknowns = np.repeat(first[later] - (counts.cumsum() - counts), counts) + np.arange(counts.sum())
        start, stop = int(first[position[groups[0]]]), int(first[position[groups[-1]] + 1])
        widest = min(max((stop - start + len(unknowns)) // 5, _WIDEST[0]), _WIDEST[1])
        cuts = np.linspace(start, stop, -((start - stop) // widest) + 1).astype(int).tolist()
        for a, b in pairwise(cuts):
            fronts.append(Front(a, b, np.concatenate([np.arange(b, stop), unknowns]), children if a == start else 1, 0))
    depths: list[int] = []
    for i in reversed(range(len(fronts))):
        fronts[i] = fronts[i]._replace(depth=depths.pop() if depths else 0)
        depths += [fronts[i].depth + 1] * fronts[i].children
    return fronts
