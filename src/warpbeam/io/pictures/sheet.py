"""A parallel projection of points in space onto an SVG drawing."""

from collections.abc import Iterable
from html import escape

import numpy as np

from warpbeam.arrays import Array
from warpbeam.io.tables.table import printable
from warpbeam.vectors import cross, norm

INK, FAINT = "#1f2933", "#9aa5b1"
_MARGIN = np.array([38, 26])
_LETTER, _LINE = 6.3, 12  # the room that a label takes


def view_from(eye: Iterable[float]) -> Array:
    """Rows: the directions to the right, up the page and towards the viewer, who looks from `eye` with Z up."""
    towards = np.array(eye, dtype=float)
    towards /= norm(towards)
    right = cross(np.array([0.0, 0.0, 1.0]), towards) if towards[:2].any() else np.array([1.0, 0.0, 0.0])
    right /= norm(right)
    return np.array([right, cross(towards, right), towards])


def oblique(points: Array) -> Array:
    """A view from above that faces the structure's longer side."""
    along_x, along_y, _ = np.ptp(points, axis=0)
    return view_from((1.0, -0.62, 0.55) if along_y > 1.5 * along_x else (0.62, -1.0, 0.55))


def square_on(points: Array) -> Array:
    """An elevation or a plan if the points lie in such a plane, or else the oblique view."""
    extent = np.ptp(points, axis=0)
    for axis, eye in ((1, (0, -1, 0)), (0, (1, 0, 0)), (2, (0, 0, 1))):
        if extent[axis] <= 1e-6 * extent.max():
            return view_from(eye)
    return oblique(points)


class Sheet:
    """A drawing of this width, no higher than it needs to be, that shows all of `points`."""

    def __init__(self, view: Array, points: Array, width: int, height: int, border: float = 0) -> None:
        self.view = view
        flat = points @ view[:2].T
        low, high = flat.min(axis=0), flat.max(axis=0)
        self._middle, margin = (low + high) / 2, _MARGIN + border
        self._scale = 1 / (((high - low) / ([width, height] - 2 * margin)).max() or 1.0)
        self._size = np.array([width, round(self._scale * (high - low)[1] + 2 * margin[1])])
        self._parts: list[str] = []
        self._taken: list[tuple[Array, float]] = []

    def at(self, points: Array) -> Array:
        """(…, 2): where points in space lie on the page."""
        return (points @ self.view[:2].T - self._middle) * [self._scale, -self._scale] + self._size / 2

    def lines(self, lines: Iterable[Array], colour: str, width: float = 1.0) -> None:
        """Open lines through points on the page."""
        if path := "".join(_path(line) for line in lines if len(line) > 1):
            self._parts.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>')

    def area(self, corners: Array, colour: str, opacity: float = 1.0) -> None:
        """A filled polygon, stroked too so that no hairline shows between neighbours."""
        faded = f' fill-opacity="{opacity}"' if opacity < 1 else ""
        self._parts.append(f'<path d="{_path(corners)}Z" fill="{colour}" stroke="{colour}"{faded}/>')

    def dots(self, points: Iterable[Array], colour: str) -> None:
        """Small discs."""
        self.lines((np.array([point, point]) for point in points), colour, 4.5)

    def label(self, point: Array, text: str, colour: str = INK, towards: Iterable[float] = (0, -1)) -> None:
        """Text beside a point: on the side `towards` if that is free of other labels, or else the nearest that is."""
        half = np.array([_LETTER * len(text), _LINE]) / 2
        right, down = towards
        angles = np.arctan2(down, right) + np.pi / 4 * np.array([0, 1, -1, 2, -2, 3, -3, 4])
        ways = np.column_stack([np.cos(angles), np.sin(angles)])
        tries = np.clip(np.vstack([point + ways * (half + gap) for gap in (4, 16)]), half, self._size - half)
        free = (p for p in tries if all((abs(p - q) > [half[0] + w, _LINE - 1]).any() for q, w in self._taken))
        x, y = spot = next(free, tries[0])
        self._taken.append((spot, half[0]))
        self._parts.append(f'<text x="{x:.1f}" y="{y + 4:.1f}" fill="{colour}">{escape(printable(text))}</text>')

    def triad(self) -> None:
        """The global axes, in the bottom left corner."""
        origin = np.array([24, self._size[1] - 24])
        for name, arm in zip("XYZ", self.view[:2].T * [16, -16]):
            if norm(arm) > 1:
                self.lines([np.array([origin, origin + arm])], FAINT)
                self.label(origin + 0.8 * arm, name, FAINT, arm)

    def svg(self, description: str) -> str:
        """The finished element."""
        return (
            f'<svg class="sheet" viewBox="0 0 {self._size[0]} {self._size[1]}" role="img" '
            f'aria-label="{escape(printable(description))}">{"".join(self._parts)}</svg>'
        )


def _path(points: Array) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())
