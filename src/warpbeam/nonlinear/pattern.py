"""temporary"""
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

class Tangent:
    def __init__(self, matrix):
        self.matrix = matrix
        try:
            self.lu = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        except RuntimeError:
            raise np.linalg.LinAlgError
        self.negative = int((self.lu.U.diagonal() < 0).sum())
    def solve(self, b):
        x = np.zeros_like(b); x[:-1] = self.lu.solve(b[:-1]); return x

class Pattern:
    def __init__(self, size, *freedoms):
        keys = np.concatenate([np.where((f[:, :, None] < size) & (f[:, None] < size), f[:, :, None] * size + f[:, None], size * size).ravel() for f in freedoms])
        u, self.slot = np.unique(np.append(keys, size * size), return_inverse=True)
        self.slot = self.slot[:-1]
        self.indices = (u[:-1] % size).astype(np.int32); self.indptr = np.searchsorted(u[:-1], size * np.arange(size + 1)).astype(np.int32); self.size = size
    def factorise(self, *blocks):
        data = np.bincount(self.slot, np.concatenate([b.ravel() for b in blocks]), len(self.indices) + 1)[:-1]
        return Tangent(sparse.csc_array((data, self.indices, self.indptr), shape=(self.size,) * 2))
