"""A folded plate, described in a few lines."""

from warpbeam.model.base import Entry


class FoldedPlate(Entry):
    """A folded plate."""
