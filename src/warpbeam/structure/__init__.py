"""A model resolved into arrays: geometry, sections, restraints and loads, with every name looked up."""

from warpbeam.structure.structure import Structure, resolve

__all__ = ["Structure", "resolve"]
