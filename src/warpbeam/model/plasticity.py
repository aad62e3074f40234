"""How a material yields."""

from warpbeam.model.base import Number, Stress

Curve = tuple[tuple[Number, Stress], ...]
