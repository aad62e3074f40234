"""Warnings about models that are valid but probably not what was meant."""

from warpbeam.structure.structure import Structure


def review(structure: Structure) -> list[str]:
    """The warnings that a result should carry. Raises ModelError for what cannot have been meant."""
    return []
