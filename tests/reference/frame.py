"""A model's dict as parts, links and loads."""

import numpy as np

from reference.layout import ENDS, cuts_of, line_of, warping_groups
from reference.links import Link, end_stiffness, stiffness_of
from reference.parts import Bar, Node, Rule

GLOBAL = np.eye(3)
WARP = np.arange(7) == 6


class Frame:
    """`loads` holds (link, load on each sample, whether it is held); `centres` the point of each owner's moment."""

    def __init__(self, model, terms, more_cuts=()):
        self.model, self.size = model, 0
        self.lines = {name: line_of(model, name) for name in model["members"]}
        self.groups = {name: warping_groups(model, self.lines, name) for name in model["nodes"]}
        self.bars, self.nodes, self.links, self.loads, self.centres = {}, {}, [], [], {}
        rule = Rule(terms)
        for name, cuts in cuts_of(model, self.lines, more_cuts).items():
            self.bars[name] = Bar(self.lines[name], cuts, rule, self.size)
            self.size += self.bars[name].size
        for name, position in model["nodes"].items():
            self.nodes[name] = Node(np.array(position, float), len(self.groups[name]), self.size)
            self.size += self.nodes[name].size
        for name, member in model["members"].items():
            self._add_ends(name, member)
        for i, support in enumerate(model.get("supports", ())):
            self._add_support(("supports", i), support)
        for i, tie in enumerate(model.get("ties", ())):
            self._add_tie(("ties", i), tie)
        for load in model.get("loads", ()):
            for each in self._weights(load) if load.get("self_weight") else [load]:
                self._add_load(each)

    def _motion(self, place, restraint, stations=None):
        if "node" in place:
            return self.nodes[place["node"]].motion(0 if self.groups[place["node"]] else None)
        bar = self.bars[place["member"]]
        samples = bar.samples(*(stations or bar.line.stations(place)))
        return bar.motion(samples, bar.line.point(place), restraint and "point" in place and bar.line.c.Iw > 0)

    def _position(self, place):
        if "node" in place:
            return self.nodes[place["node"]].position
        line = self.lines[place["member"]]
        return line.position(line.stations(place)[0], line.point(place))

    def _axes(self, entry):
        return self.lines[entry["member"]].axes if entry.get("axes") == "local" else GLOBAL

    def _add_ends(self, name, member):
        for end, node in zip(ENDS, member["nodes"]):
            group = next((i for i, ends in enumerate(self.groups[node]) if (name, end) in ends), None)
            stiffness = np.where(WARP & (group is None), 0, end_stiffness(member, end))
            own = self._motion({"member": name, "at": end}, False)
            self.links.append(Link(own, self.lines[name].axes, stiffness, self.nodes[node].motion(group)))

    def _add_support(self, owner, support):
        self.centres[owner] = self._position(support)
        stiffness, motion = stiffness_of(support), self._motion(support, True)
        self.links.append(Link(motion, self._axes(support), stiffness, owner=owner))
        for group in range(1, len(self.groups.get(support.get("node"), ()))):
            self.links.append(Link(motion.part.motion(group), GLOBAL, np.where(WARP, stiffness, 0), owner=owner))
        if "shear_panel" in support:
            bar = motion.part
            fibre = bar.motion(motion.samples, bar.line.point(support), fibre=True)
            self.links.append(Link(fibre, bar.line.axes, support["shear_panel"] * np.eye(7)[5], None, owner, True))

    def _add_tie(self, owner, tie):
        a, b, stations = tie["a"], tie["b"], None
        self.centres[owner] = self._position(a)
        if "along" in a:
            first, second = self.lines[a["member"]], self.lines[b["member"]]
            stations = [second.coordinates(first.position(x))[0] for x in first.stations(a)]
        side_a, side_b = self._motion(a, True), self._motion(b, True, stations)
        both_warp = side_a.seven[:, 6].any() and side_b.seven[:, 6].any()
        axes = self.lines[a["member"]].axes if "member" in a else GLOBAL
        self.links.append(Link(side_b, axes, np.where(WARP & ~both_warp, 0, stiffness_of(tie)), side_a, owner))

    def _weights(self, load):
        for name in [load["member"]] if "member" in load else self.lines:
            force = self.lines[name].density * self.lines[name].c.A * np.array(load["gravity"])
            yield load | {"member": name, "along": "all", "force": force}

    def _add_load(self, load):
        link = Link(self._motion(load, False), self._axes(load))
        keys = {"force": [0, 0, 0], "moment": [0, 0, 0], "bimoment": 0}
        start = np.hstack([load.get(key, zero) for key, zero in keys.items()])
        end = np.hstack([load.get(f"{key}_end", load.get(key, zero)) for key, zero in keys.items()])
        x = link.b.part.x[link.b.samples] if link.along else np.zeros(1)
        fraction = (x - x[0]) / (x[-1] - x[0]) if link.along else x
        held = load.get("case", "default") in self.model.get("analysis", {}).get("hold", ())
        self.loads.append((link, link.weights[:, None] * (start + np.outer(fraction, end - start)), held))
