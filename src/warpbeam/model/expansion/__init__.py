"""Lattice columns and folded plates written out as plain members."""

from typing import Any

from warpbeam.errors import ModelError
from warpbeam.model.base import FrozenDict
from warpbeam.model.expansion.lattice import write_lattice
from warpbeam.model.expansion.parts import Parts
from warpbeam.model.expansion.strips import write_folded_plate
from warpbeam.model.model import Model


def expand(model: Model) -> Model:
    """The model with its assemblies replaced by nodes, members, supports, ties and loads, which follow its own."""
    if not model.lattices and not model.folded_plates:
        return model
    tables = {key: dict(getattr(model, key)) for key in ("sections", "nodes", "members")}
    lists = {key: list(getattr(model, key)) for key in ("supports", "ties", "loads")}
    problems = [
        f"folded_plates.{name}: a lattice has the same name; rename one"
        for name in model.folded_plates
        if name in model.lattices
    ]
    writers: dict[str, Any] = {"lattices": write_lattice, "folded_plates": write_folded_plate}
    for kind, write in writers.items():
        for name, assembly in getattr(model, kind).items():
            try:
                parts = Parts(model, kind, name, assembly, len(tables["members"]))
                write(assembly, parts)
            except ModelError as error:
                problems += error.problems
                continue
            for key, table in tables.items():
                if taken := next((made for made in getattr(parts, key) if made in table), None):
                    problems.append(f"{parts.place}: it makes '{taken}', but [{key}] has that name already; rename one")
                table.update(getattr(parts, key))
            for key, entries in lists.items():
                entries += getattr(parts, key)
    if problems:
        raise ModelError(*problems)
    written: dict[str, Any] = {key: FrozenDict(table) for key, table in tables.items()}
    written |= {key: tuple(entries) for key, entries in lists.items()}
    return model.model_copy(update=written | dict.fromkeys(writers, FrozenDict()))
