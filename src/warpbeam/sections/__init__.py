"""Cross-sections: from dimensions, walls or a catalogue name to constants and an outline."""

from warpbeam.sections.centreline import from_centreline
from warpbeam.sections.constants import Constants
from warpbeam.sections.grades import Grade, grade
from warpbeam.sections.profile import Profile, Walls, from_constants

__all__ = ["Constants", "Grade", "Profile", "Walls", "from_centreline", "from_constants", "grade"]
