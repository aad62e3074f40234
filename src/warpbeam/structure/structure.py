"""The resolved model."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.arrays import Array
from warpbeam.errors import ModelError
from warpbeam.model.axes import UPRIGHT
from warpbeam.model.expansion import expand
from warpbeam.model.model import Model
from warpbeam.model.parsing.messages import capped, each
from warpbeam.model.parsing.spelling import look_up
from warpbeam.structure.forks import in_one_set_of_axes, mixes_axes
from warpbeam.structure.given_members import GivenMembers, given_members
from warpbeam.structure.loads import Loads, resolve_loads, unknown_cases
from warpbeam.structure.members import Members
from warpbeam.structure.pieces import in_pieces, inner_nodes
from warpbeam.structure.restraints import Restraints, resolve_restraints
from warpbeam.structure.sites import NO_SITES, Mistakes, Sites, count_on_pieces, find_sites
from warpbeam.structure.stiffeners import Stiffeners, resolve_stiffeners
from warpbeam.structure.ties import paired
from warpbeam.structure.webs import Webs


@dataclass(frozen=True, eq=False)
class Structure:
    """Everything in a model that does not depend on a mesh."""

    source: Model
    """The model as given."""
    model: Model
    """The same with its assemblies written out and each support in one set of axes."""
    node_names: tuple[str, ...]
    xyz: Array
    members: Members
    restraints: Restraints
    loads: Loads
    stiffeners: Stiffeners

    @cached_property
    def webs(self) -> Webs:
        """The plates of the I members."""
        return Webs(self.members)

    @property
    def has_webs(self) -> bool:
        """Whether any member is an I."""
        return self.members.has_walls and bool(self.webs.is_I.any())

    @property
    def upright(self) -> Array:
        """(3, 3): the rows are X, the horizontal square to it, and up. With Z vertical it is the identity."""
        return UPRIGHT[self.model.vertical]

    @property
    def given_nodes(self) -> tuple[str, ...]:
        """The model's nodes. In `node_names` they are followed by those between the pieces of a member."""
        return self.node_names[: len(self.model.nodes)]

    def multipliers(self, combination: str | None = None) -> Array:
        """(2, cases): what multiplies each load case in the held loads and in the growing loads."""
        cases, hold = self.loads.cases, self.model.analysis.hold
        if combination is None:
            factors = dict.fromkeys(cases, 1.0)
        else:
            factors = dict(look_up(combination, self.model.combinations, "combination"))
        return np.array([[factors.get(c, 0.0) * ((c in hold) == held) for c in cases] for held in (True, False)])


def resolve(source: Model) -> Structure:
    """Looks up every name in a model. Raises ModelError with the mistakes found."""
    if not isinstance(source, Model):
        raise TypeError(f"a Model is needed, from warpbeam.load or Model.from_dict, not a {type(source).__name__}")
    model = expand(source)
    node_index = {name: i for i, name in enumerate(model.nodes)}
    xyz = np.array(list(model.nodes.values())).reshape(-1, 3)
    given = given_members(model, node_index, xyz)
    held, tied, loaded = _sites(model, node_index, given)
    named, node_names = [held, *tied, loaded], tuple(model.nodes)
    members = in_pieces(given, len(xyz), named, model.analysis.tolerance)
    if not members.undivided:
        for table, sites in zip(("supports", "ties", "ties", "loads"), named):
            count_on_pieces(sites, members, table)
        inner_names, inner_xyz = inner_nodes(members)
        node_names, xyz = node_names + inner_names, np.concatenate([xyz, inner_xyz])
    if any(map(mixes_axes, model.supports)):
        model = model.model_copy(update={"supports": in_one_set_of_axes(model.supports, members)})
        held = find_sites(model.supports, node_index, given, Mistakes("supports"))
    problems: list[str] = []
    restraints = resolve_restraints(model, held, tied, xyz, members, problems)
    stiffeners = resolve_stiffeners(model, members, problems)
    loads = resolve_loads(model, loaded, members, restraints, problems)
    return Structure(source, model, node_names, xyz, members, restraints, loads, stiffeners)


def _sites(
    model: Model, node_index: Mapping[str, int], given: GivenMembers
) -> tuple[Sites, tuple[Sites, Sites], Sites]:
    """Those of the supports, the ties' two sides and the loads. Raises ModelError with all the names that are wrong."""
    problems: list[str] = []
    each(zip(model.joints, model.joints), "joints.{}", lambda name: look_up(name, node_index, "node"), problems)
    supports, ties, loads = Mistakes("supports"), Mistakes("ties"), Mistakes("loads")
    held = find_sites(model.supports, node_index, given, supports)
    tied = NO_SITES, NO_SITES
    if model.ties:
        a = find_sites([tie.a for tie in model.ties], node_index, given, ties)
        b = find_sites([tie.b for tie in model.ties], node_index, given, ties)
        tied = paired(a, b, len(model.ties), ties)
    loaded = find_sites(model.loads, node_index, given, loads)
    if problems := problems + supports.problems() + ties.problems() + loads.problems() + unknown_cases(model):
        raise ModelError(*capped(problems))
    return held, tied, loaded
