"""Seeded random members and frames, in N and mm, with every kind of restraint and load."""

import random
from itertools import pairwise

import numpy as np

from reference.layout import ENDS, line_of, warping_groups
from reference.links import FREEDOMS

LENGTH = 4000.0
DEPTH = 150.0


def random_model(seed):
    """The dict of a valid model. Some are mechanisms, and some have held loads past critical."""
    draw = _Draw(seed)
    shapes = [draw.single] * 3 + [draw.continuous, draw.portal, draw.chain, draw.star, draw.pair, draw.pair, draw.cross]
    draw.choice(shapes)()
    for add, most in ((draw.soften_end, 2), (draw.restrain, 3)):
        for _ in range(draw.randint(0, most)):
            add()
    draw.choose_warping()
    for _ in range(draw.choice([1, 2, 2, 3, 3])):
        draw.load("live", 1.0)
    if draw.chance(0.3):
        draw.load("dead", draw.spread(0.02, 2))
        draw.model["analysis"]["hold"] = ["dead"]
    return draw.model


class _Draw(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.model = {
            "title": f"Random model {seed}",
            "materials": {
                "steel": {"E": 210000.0, "G": 81000.0, "density": 7.85e-9},
                "alloy": {"E": 70000.0, "nu": 0.33, "density": 2.7e-9},
            },
            **{table: {} for table in ("sections", "nodes", "members", "joints")},
            **{table: [] for table in ("supports", "ties", "loads")},
            "analysis": {"modes": self.randint(1, 5)},
        }
        self.lines = {}
        self.axes = np.linalg.qr(self.vector(9).reshape(3, 3))[0] if self.chance(0.3) else np.eye(3)

    def chance(self, probability):
        return self.random() < probability

    def spread(self, low, high):
        return low * (high / low) ** self.random()

    def vector(self, size=3):
        return np.array([self.uniform(-1, 1) for _ in range(size)])

    def some(self, items, most):
        return self.sample(items, self.randint(1, min(most, len(items))))

    def span(self):
        return LENGTH * self.spread(0.5, 2)

    def section(self):
        h, b, t = 2 * DEPTH * self.spread(0.6, 1.3), DEPTH * self.spread(0.5, 1.3), self.spread(4, 14)
        kind = self.choice(["I", "I", "mono", "wall", "wall", "any", "no warping", "thin layer", "box"])
        if kind == "wall":
            top, bottom = self.choice([-b, b]) * self.uniform(0.4, 1), b * self.uniform(0.4, 1)
            return {"centreline": [[top, 0.8 * h], [top, h], [0, h], [0, 0], [bottom, 0]], "t": t}
        A, Iy, Iz = (2 * b + h) * t, t * h * h * (b / 2 + h / 12), t * b**3 / 6
        section = {"A": A, "Iy": Iy, "Iz": Iz, "It": A * t * t / 3, "Iw": Iz * h * h / 4}
        if kind == "box":
            return section | {"Iz": Iy * self.choice([1, 0.4]), "It": Iy, "Iw": 0.0}
        if kind != "I":
            section |= {"zs": h * self.uniform(-0.3, 0.3), "beta_y": h * self.uniform(-0.7, 0.7)}
        if kind not in ("I", "mono"):
            section |= {"ys": b * self.uniform(-0.4, 0.4), "beta_z": b * self.uniform(-1, 1)}
            section["Iw"] *= {"any": 1, "no warping": 0, "thin layer": self.spread(1e-7, 1e-2)}[kind]
            section["It"] *= 1 if kind == "any" else self.spread(1, 20)
        return section | ({"beta_w": self.uniform(-1, 1)} if kind == "any" else {})

    def node(self, *position):
        name = f"n{len(self.model['nodes'])}"
        self.model["nodes"][name] = (self.axes @ position).tolist()
        return name

    def member(self, *nodes):
        name, sections = f"m{len(self.lines)}", self.model["sections"]
        if not sections or self.chance(0.5):
            sections[f"s{len(sections)}"] = self.section()
        member = {"nodes": list(nodes)[:: self.choice([1, 1, -1])], "section": self.choice(list(sections))}
        member["material"] = self.choice(["steel"] * 4 + ["alloy"])
        if self.chance(0.2):
            member["roll"] = self.choice([90.0, 180.0, self.uniform(-180, 180)])
        if self.chance(0.15):
            member["up"] = self.vector().tolist()
        self.model["members"][name] = member
        self.lines[name] = line_of(self.model, name)
        return name

    def clamp(self, node):
        self.model["supports"].append({"node": node, "fix": self.choice(["fixed", list(FREEDOMS[:6])])})

    def hold_span(self, first, last):
        """Supports that make a straight run of members stable."""
        if self.chance(0.4):
            self.clamp(first)
            if self.chance(0.5):
                self.model["supports"].append({"node": last, "fix": self.some(FREEDOMS, 5)})
            return
        for node, more in ((first, ["ux"]), (last, [])):
            name = next(n for n, m in self.model["members"].items() if node in m["nodes"])
            place = self.pointed({"member": name, "at": ENDS[self.model["members"][name]["nodes"].index(node)]}, 0.3)
            self.model["supports"].append(place | {"axes": "local", "fix": [*more, "uy", "uz", "rx"]})

    def single(self, offset=(0.0, 0.0, 0.0), length=None):
        direction = self.choice([0, 0, 2]) if length is None else 0
        ends = self.node(*offset), self.node(*(offset + (length or self.span()) * np.eye(3)[direction]))
        name = self.member(*ends)
        self.hold_span(*ends)
        return name

    def continuous(self):
        nodes = [self.node(x, 0, 0) for x in np.cumsum([self.span() * 0.7 for _ in range(self.randint(3, 4))])]
        for pair in pairwise(nodes):
            self.member(*pair)
        self.hold_span(nodes[0], nodes[-1])

    def portal(self):
        width, height = 1.5 * self.span(), self.span()
        corners = [(0, 0), (0, height), (width, height * self.choice([1, 1.2])), (width, 0)]
        nodes = [self.node(x, 0, z) for x, z in corners]
        for pair in pairwise(nodes):
            self.member(*pair)
        self.clamp(nodes[0])
        self.model["supports"].append({"node": nodes[-1], "fix": self.choice(["fixed", "pinned"])})

    def chain(self):
        nodes = [self.node(*p) for p in np.cumsum([self.leg() for _ in range(self.randint(3, 4))], 0)]
        for pair in pairwise(nodes + nodes[:1] * (len(nodes) == 3 and self.chance(0.4))):
            self.member(*pair)
        self.clamp(nodes[0])
        if self.chance(0.7):
            self.model["supports"].append({"node": nodes[-1], "fix": self.some(FREEDOMS, 7)})

    def leg(self):
        direction = self.vector()
        return direction / np.linalg.norm(direction) * self.span() * 0.7

    def star(self):
        hub, hinged = self.node(0, 0, 0), self.chance(0.4)
        for _ in range(3):
            foot = self.node(*self.leg())
            member = self.model["members"][self.member(hub, foot)]
            if hinged:
                member[f"release_{ENDS[member['nodes'].index(hub)]}"] = ["rx", "ry", "rz", "warp"]
            self.clamp(foot)

    def pair(self):
        """Two parallel members tied at stations or along a stretch."""
        length, gap = self.span(), DEPTH * self.choice([np.array([0, 2.0, 0]), 2 * self.vector() * [0, 1, 1]])
        a, b = self.single(np.zeros(3), length), self.single(gap, length)
        for _ in range(self.randint(1, 2)):
            place = self.stretch(a) if self.chance(0.5) else self.station(a)
            self.tie(place | {"point": self.lines[a].coordinates(self.axes @ gap / 2)[1:].tolist()}, b)

    def cross(self):
        """A member that passes over another, or hangs from it by a node."""
        length = self.span()
        a, x = self.single(np.zeros(3), length), length * self.uniform(0.2, 0.8)
        hung = self.chance(0.5)
        ends = self.node(x, 0 if hung else -self.span() / 2, 2 * DEPTH), self.node(x, self.span() / 2, 2 * DEPTH)
        b = self.member(*ends)
        self.clamp(ends[1])
        at, *point = self.lines[a].coordinates(self.axes @ [x, 0, DEPTH * (1 + hung)]).tolist()
        self.tie({"member": a, "at": at, "point": point}, b, ends[0] if hung else None)

    def tie(self, a, member, node=None):
        line, other = self.lines[a["member"]], self.lines[member]
        places = [other.coordinates(line.position(x, a["point"])) for x in line.stations(a)]
        x = sorted(float(np.clip(place[0], 0, other.length)) for place in places)
        b = {"member": member, "point": places[0][1:].tolist()} | ({"along": x} if "along" in a else {"at": x[0]})
        freedoms = FREEDOMS[: 4 if "along" in a and self.chance(0.8) else 6 if node else 7]
        self.model["ties"].append({"a": a, "b": {"node": node} if node else b} | self.restraint(a, freedoms, 4))

    def station(self, name):
        at = self.uniform(0.03, 0.97)
        inside = self.choice(["50%", f"{100 * at}%", at * self.lines[name].length])
        return {"member": name, "at": inside if self.chance(0.7) else self.choice(ENDS)}

    def stretch(self, name):
        first, last = self.uniform(0.03, 0.45), self.uniform(0.55, 0.97)
        part = [self.choice(["start", f"{100 * first}%"]), self.choice(["end", last * self.lines[name].length])]
        return {"member": name, "along": self.choice(["all", part])}

    def pointed(self, place, probability):
        if self.chance(probability):
            level = [0.0, self.choice([-DEPTH, DEPTH])]
            return place | {"point": self.choice(["shear_centre", level, level, (DEPTH * self.vector(2)).tolist()])}
        return place

    def place(self):
        if self.chance(0.15):
            return {"node": self.choice(list(self.model["nodes"]))}
        place = self.choice([self.station, self.stretch])(self.choice(list(self.lines)))
        return self.pointed(place, 0.6) | {"axes": self.choice(["global", "local"])}

    def line_at(self, place):
        """A member at the place, to size things by."""
        if "member" in place:
            return self.lines[place["member"]]
        return next(self.lines[name] for name, m in self.model["members"].items() if place["node"] in m["nodes"])

    def spring(self, place, freedom):
        line = self.line_at(place)
        bending, twisting = line.E * line.c.Iz / line.length, line.G * line.c.It / line.length
        size = {"u": 10 * bending / line.length**2, "r": bending, "w": bending * DEPTH**2}[freedom[0]]
        size = 3 * twisting if freedom == "rx" and self.chance(0.7) else size
        return size * (self.spread(0.1, 300) / line.length if "along" in place else self.spread(0.03, 1000))

    def restraint(self, place, freedoms, most):
        chosen = self.some(freedoms, most)
        # Between two supports that hold twist, a rigid `warp` along a stretch leaves the torque indeterminate.
        fix = [freedom for freedom in chosen if self.chance(0.1 if freedom == "warp" and "along" in place else 0.45)]
        return {"fix": fix, "springs": {f: self.spring(place, f) for f in chosen if f not in fix}}

    def restrain(self):
        place = self.place()
        support = place | self.restraint(
            place, FREEDOMS + ("uy", "rx") * ("along" in place), 2 + ("along" not in place)
        )
        support["fix"] = sorted(set(support["fix"]))
        if "along" in place and self.chance(0.3):
            line = self.line_at(place)
            support["shear_panel"] = line.E * line.c.Iz / line.length**2 * self.spread(0.3, 300)
        self.model["supports"].append(support)

    def soften_end(self):
        name, end = self.choice(list(self.lines)), self.choice(ENDS)
        member = self.model["members"][name]
        if f"release_{end}" not in member and f"springs_{end}" not in member:
            chosen = self.some(FREEDOMS[3:] if self.chance(0.7) else FREEDOMS, 3)
            shared = sum(member["nodes"][ENDS.index(end)] in m["nodes"] for m in self.model["members"].values()) > 1
            released = [f for f in chosen if f == "warp" or ((shared or f[0] == "r") and self.chance(0.4))]
            member[f"release_{end}"] = released
            member[f"springs_{end}"] = {f: self.spring({"member": name}, f) for f in chosen if f not in released}

    def choose_warping(self):
        if self.chance(0.2):
            self.model["analysis"]["warping"] = self.choice(["continuous", "independent"])
        if self.chance(0.2):
            rule = self.choice(["straight", "continuous", "independent"])
            self.model["joints"][self.choice(list(self.model["nodes"]))] = {"warping": rule}

    def load(self, case, size):
        if self.chance(0.05):
            gravity = 9810 * size * self.vector()
            self.model["loads"].append({"self_weight": True, "gravity": gravity.tolist(), "case": case})
            return
        place = self.place()
        line = self.line_at(place)
        force = size * np.sqrt(line.E * line.c.Iz * line.G * line.c.It) / line.length ** (2 + ("along" in place))
        values = {"force": lambda: (force * self.sparse() * [5, 1, 3]).tolist()}
        if self.chance(0.3):
            values["moment"] = lambda: (force * line.length * self.sparse() * [0.1, 0.5, 0.2]).tolist()
        warps = len(warping_groups(self.model, self.lines, place["node"])) == 1 if "node" in place else line.c.Iw > 0
        if warps and self.chance(0.15):
            values["bimoment"] = lambda: force * np.sqrt(line.c.Iw / line.c.Iz) * line.length * self.uniform(-0.2, 0.2)
        keys = self.some(list(values), 3)
        load = {key: values[key]() for key in keys}
        ends = {f"{key}_end": values[key]() for key in keys if "along" in place and self.chance(0.4)}
        self.model["loads"].append(place | load | ends | {"case": case})

    def sparse(self):
        return self.vector() * np.isin(range(3), self.some(range(3), 3))
