"""Factorisation and eigenvalues. These see matrices, never members."""
