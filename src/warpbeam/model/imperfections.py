"""Departures from the perfect shape, for the nonlinear analyses."""

from warpbeam.model.base import Entry


class Imperfection(Entry):
    """One imperfection."""
