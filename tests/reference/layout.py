"""The geometry of a model's dict: axes, places, where to cut the members, and which ends warp together."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from warpbeam import sections

ENDS = ("start", "end")


@dataclass
class Line:
    """A member before it is cut. The rows of `axes` are its x, y and z."""

    start: np.ndarray
    length: float
    axes: np.ndarray
    E: float
    G: float
    density: float
    profile: sections.Profile

    @property
    def c(self):
        return self.profile.constants

    def station(self, at):
        if isinstance(at, str):
            return self.length * (ENDS.index(at) if at in ENDS else float(at.removesuffix("%")) / 100)
        return at

    def stations(self, place):
        """One distance for a station, two for a stretch."""
        if "at" in place:
            return [self.station(place["at"])]
        return [self.station(at) for at in (ENDS if place["along"] == "all" else place["along"])]

    def point(self, place):
        point = place.get("point", "centroid")
        named = {"centroid": (0, 0), "shear_centre": (self.c.ys, self.c.zs), **self.profile.points}
        return named[point] if isinstance(point, str) else point

    def position(self, x, point=(0, 0)):
        return self.start + self.axes.T @ [x, *point]

    def coordinates(self, position):
        return self.axes @ (position - self.start)


def profile_of(section):
    if "centreline" in section:
        return sections.from_centreline(section["centreline"], section["t"])
    if "shape" in section:
        return sections.from_shape(section["shape"], {k: v for k, v in section.items() if k != "shape"})
    return sections.from_constants(sections.Constants(**section))


def line_of(model, name):
    member = model["members"][name]
    if "section_end" in member:
        raise NotImplementedError("the reference solver has no tapers")
    start, end = (np.array(model["nodes"][node], float) for node in member["nodes"])
    length = np.linalg.norm(end - start)
    x = (end - start) / length
    y = np.cross(member.get("up", [0, 0, 1]), x)
    y = y / np.linalg.norm(y) if np.linalg.norm(y) > 1e-12 else np.array([0.0, 1, 0])
    roll = np.radians(member.get("roll", 0))
    y = np.cos(roll) * y + np.sin(roll) * np.cross(x, y)
    material = model["materials"][member.get("material", next(iter(model["materials"])))]
    G = material.get("G") or material["E"] / (2 + 2 * material["nu"])
    profile = profile_of(model["sections"][member["section"]])
    return Line(start, length, np.array([x, y, np.cross(x, y)]), material["E"], G, material.get("density", 0), profile)


def _layers(model, name, line):
    """The lengths over which warping dies away, and bending where a rigid stretch at a slant couples it to u."""
    yield np.sqrt(line.E * line.c.Iw / (line.G * line.c.It))
    for support in model.get("supports", ()):
        if support.get("member") == name and "along" in support and support.get("axes") != "local":
            axial = np.linalg.norm(line.axes[0] * [key in support.get("fix", ()) for key in ("ux", "uy", "uz")])
            if 1e-6 < axial < 0.99:
                yield np.sqrt(np.sqrt(line.c.Iy * line.c.Iz) / line.c.A) * axial / np.sqrt(1 - axial**2)


def cuts_of(model, lines, more):
    """Cuts at every station and beside it for thin layers, and `more`. Tied stretches are cut alike."""
    cuts = {name: [0.0, line.length] for name, line in lines.items()}

    def add(name, x):
        new = min(abs(x - cut) for cut in cuts[name]) > 1e-9 * lines[name].length
        cuts[name] += [x] * bool(new)
        return new

    def copy(source, target):
        low, high = sorted(lines[source["member"]].stations(source))
        inside = [lines[source["member"]].position(x) for x in cuts[source["member"]] if low < x < high]
        return sum(add(target["member"], lines[target["member"]].coordinates(p)[0]) for p in inside)

    def match():
        pairs = [(tie["a"], tie["b"]) for tie in model.get("ties", ()) if "along" in tie["a"]]
        while sum(copy(a, b) + copy(b, a) for a, b in pairs):
            pass

    sides = [tie[side] for tie in model.get("ties", ()) for side in "ab"]
    for place in (*model.get("supports", ()), *model.get("loads", ()), *sides):
        if "at" in place or "along" in place:
            for x in lines[place["member"]].stations(place):
                add(place["member"], x)
    match()
    depths = (7, 18) if any("bimoment" in load for load in model.get("loads", ())) else (7,)  # its tail then counts
    for name, line in lines.items():
        for (a, b), layer, depth in product(pairwise(sorted(cuts[name])), _layers(model, name, line), depths):
            if 0 < 4 * depth * layer < b - a:
                add(name, a + depth * layer)
                add(name, b - depth * layer)
    for name, x in more:
        add(name, x)
    match()
    return {name: np.sort(x) for name, x in cuts.items()}


def warping_groups(model, lines, node):
    """The lists of ends, as (member, "start" or "end"), that share a warping unknown of this node."""
    rule = model.get("joints", {}).get(node, model.get("analysis", {})).get("warping", "straight")

    def share(a, b):
        straight = abs(lines[a].axes[0] @ lines[b].axes[0]) > np.cos(np.radians(0.5))
        return rule == "continuous" or (rule == "straight" and straight)

    groups = []
    for name, member in model["members"].items():
        for end, at in zip(ENDS, member["nodes"]):
            if at == node and lines[name].c.Iw and "warp" not in member.get(f"release_{end}", ()):
                group = next((g for g in groups if share(g[0][0], name)), None)
                if group is None:
                    groups.append(group := [])
                group.append((name, end))
    return groups
