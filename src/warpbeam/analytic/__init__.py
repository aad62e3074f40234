"""Exact and classical solutions. These share no code with the elements."""
