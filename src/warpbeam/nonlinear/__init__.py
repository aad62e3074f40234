"""Finite rotations and yielding: rod elements, what is attached to them, and the following of a path."""
