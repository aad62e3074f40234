"""Other descriptions of the same structure. Each takes a model's dict and returns a new one."""

import random
from copy import deepcopy

import numpy as np

from reference.layout import ENDS, line_of
from reference.links import FREEDOMS, NAMED

ACTIONS = ("force", "moment", "bimoment")
LENGTH_POWERS = {"A": 2, "Iy": 4, "Iz": 4, "It": 4, "Iw": 6, "beta_w": 0}


def _times(value, factor):
    return (np.array(value) * factor).tolist()


def _places(model):
    return [*model["supports"], *model["loads"], *(tie[side] for tie in model["ties"] for side in "ab")]


def _actions(load, names=ACTIONS):
    return [key for name in names for key in (name, f"{name}_end") if key in load]


def _fixed(entry):
    return NAMED[entry["fix"]] if isinstance(entry["fix"], str) else entry["fix"]


def _plain(model):
    """A copy with every station as a distance, every member's z as its `up`, and every load's end value."""
    model = deepcopy(model)
    lines = {name: line_of(model, name) for name in model["members"]}
    for name, member in model["members"].items():
        member |= {"up": lines[name].axes[2].tolist(), "roll": 0.0}
    for place in _places(model):
        if "member" in place:
            x = lines[place["member"]].stations(place)
            place |= {"at": x[0]} if "at" in place else {"along": x}
        if "along" in place:
            place |= {f"{key}_end": place.get(f"{key}_end", place[key]) for key in ACTIONS if key in place}
    return model, lines


def with_local_supports(model):
    """Another structure, whose supports all turn with it."""
    model = deepcopy(model)
    for support in model["supports"]:
        if "node" in support and not {*_fixed(support)} >= {*FREEDOMS[:6]}:
            node = support.pop("node")
            name = next(name for name, member in model["members"].items() if node in member["nodes"])
            support |= {"member": name, "at": ENDS[model["members"][name]["nodes"].index(node)]}
        if "member" in support:
            support["axes"] = "local"
    return model


def moved(model, rotation, shift=(0, 0, 0)):
    """Supports in global axes must hold all or nothing, unless the rotation only exchanges the axes."""
    model, _ = _plain(model)
    model["nodes"] = {name: (rotation @ position + shift).tolist() for name, position in model["nodes"].items()}
    for member in model["members"].values():
        member["up"] = (rotation @ member["up"]).tolist()
    for load in (load for load in model["loads"] if load.get("axes") != "local"):
        load |= {key: (rotation @ load[key]).tolist() for key in _actions(load, ("force", "moment", "gravity"))}
    if np.isin(rotation, (-1, 0, 1)).all():
        axis = np.abs(rotation).argmax(0)
        new = dict(zip(FREEDOMS, [FREEDOMS[i] for i in (*axis, *(3 + axis), 6)]))
        for support in (support for support in model["supports"] if support.get("axes") != "local"):
            support["fix"] = [new[freedom] for freedom in _fixed(support)]
            support["springs"] = {new[freedom]: k for freedom, k in support.get("springs", {}).items()}
    return model


def renumbered(model, seed):
    model, draw = deepcopy(model), random.Random(seed)
    for table in ("nodes", "members", "sections"):
        model[table] = dict(draw.sample(list(model[table].items()), len(model[table])))
    for table in ("supports", "ties", "loads"):
        draw.shuffle(model[table])
    return model


def with_growing_loads_times(model, factor):
    model = deepcopy(model)
    for load in (load for load in model["loads"] if load["case"] not in model["analysis"].get("hold", ())):
        load |= {key: _times(load[key], factor) for key in _actions(load, (*ACTIONS, "gravity"))}
    return model


def in_other_units(model, length, force):
    """Every length is multiplied by `length`, and every force by `force`."""
    model, _ = _plain(model)

    def springs(table, along):
        return {f: k * force * length ** ({"u": -1, "r": 1, "w": 3}[f[0]] - along) for f, k in table.items()}

    for material in model["materials"].values():
        material |= {
            k: material[k] * force / length**p for k, p in (("E", 2), ("G", 2), ("density", 4)) if k in material
        }
    for section in model["sections"].values():
        section |= {key: _times(value, length ** LENGTH_POWERS.get(key, 1)) for key, value in section.items()}
    model["nodes"] = {name: _times(position, length) for name, position in model["nodes"].items()}
    for member in model["members"].values():
        member |= {key: springs(member[key], False) for key in ("springs_start", "springs_end") if key in member}
    for entry in (*model["supports"], *model["ties"]):
        entry["springs"] = springs(entry.get("springs", {}), "along" in entry.get("a", entry))
    for place in _places(model):
        lengths = [key for key in ("at", "along", "point", "gravity") if not isinstance(place.get(key, ""), str)]
        place |= {key: _times(place[key], length) for key in lengths}
        for power, name in enumerate(ACTIONS):
            size = force * length ** (power - ("along" in place))
            place |= {key: _times(place[key], size) for key in _actions(place, [name])}
        if "shear_panel" in place:
            place["shear_panel"] *= force
    return model


def with_member_reversed(model, name):
    """Its z stays, so its x and y turn round and its section is drawn mirrored."""
    model, lines = _plain(model)
    old, length = model["members"][name], lines[name].length
    swap = {f"{key}_{a}": f"{key}_{b}" for key in ("release", "springs") for a, b in (ENDS, ENDS[::-1])}
    mirror = {"ys": -1, "beta_z": -1, "beta_w": -1, "centreline": [-1, 1]}
    section = {key: _times(value, mirror.get(key, 1)) for key, value in model["sections"][old["section"]].items()}
    model["sections"][f"mirror of {name}"] = section
    model["members"][name] = {swap.get(key, key): value for key, value in old.items()}
    model["members"][name] |= {"nodes": old["nodes"][::-1], "section": f"mirror of {name}"}
    for place in (place for place in _places(model) if place.get("member") == name):
        place |= (
            {"at": length - place["at"]} if "at" in place else {"along": [length - x for x in place["along"][::-1]]}
        )
        if not isinstance(place.get("point", ""), str):
            place["point"] = _times(place["point"], [-1, 1])
        if place.get("axes") == "local":
            place |= {key: _times(place[key], [-1, -1, 1]) for key in _actions(place, ACTIONS[:2])}
        for key in (key for key in ACTIONS if f"{key}_end" in place):
            place[key], place[f"{key}_end"] = place[f"{key}_end"], place[key]
    return model


def with_member_split(model, name, fraction):
    """Into two members at a new node. The place must be at no station."""
    model, lines = _plain(model)
    old, cut, second = model["members"][name], fraction * lines[name].length, f"rest of {name}"
    joint = lines[name].position(cut)
    model["nodes"]["joint"], model["joints"]["joint"] = joint.tolist(), {"warping": "straight"}
    for part, end, nodes in (
        (name, "_end", [old["nodes"][0], "joint"]),
        (second, "_start", ["joint", old["nodes"][1]]),
    ):
        model["members"][part] = {key: value for key, value in old.items() if not key.endswith(end)} | {"nodes": nodes}

    def crosses(place):
        return place.get("member") == name and "along" in place and place["along"][0] < cut < place["along"][1]

    def halves(place):
        """In the order in which the member that is split meets them."""
        line, (a, b) = lines[place["member"]], place["along"]
        x = line.coordinates(joint)[0]
        ends = {k: (place[k], place[f"{k}_end"]) for k in ACTIONS if k in place}
        middle = {k: (np.array([b - x, x - a]) @ pair / (b - a)).tolist() for k, pair in ends.items()}
        parts = [
            place | {"along": [a, x]} | {f"{k}_end": v for k, v in middle.items()},
            place | {"along": [x, b]} | middle,
        ]
        return parts if line.axes[0] @ lines[name].axes[0] > 0 else parts[::-1]

    def tie_halves(tie):
        if not (crosses(tie["a"]) or crosses(tie["b"])):
            return [tie]
        return [tie | {"a": a, "b": b} for a, b in zip(halves(tie["a"]), halves(tie["b"]))]

    for table in ("supports", "loads"):
        model[table] = [part for place in model[table] for part in (halves(place) if crosses(place) else [place])]
    model["ties"] = [part for tie in model["ties"] for part in tie_halves(tie)]
    for place in (place for place in _places(model) if place.get("member") == name):
        key = "at" if "at" in place else "along"
        if np.mean(place[key]) > cut:
            place |= {"member": second, key: np.maximum(np.array(place[key]) - cut, 0).tolist()}
    return model
