"""Linear algebra: elimination, factorisation and eigenvalues. It sees matrices, never members."""
