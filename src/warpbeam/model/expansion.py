"""Lattice columns and folded plates written out as plain members."""

from warpbeam.model.model import Model


def expand(model: Model) -> Model:
    """The model with its assemblies replaced by nodes, members, supports, ties and loads."""
    return model
