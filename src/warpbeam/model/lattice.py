"""A lattice column, described in a few lines."""

from warpbeam.model.base import Entry


class Lattice(Entry):
    """A lattice column."""
