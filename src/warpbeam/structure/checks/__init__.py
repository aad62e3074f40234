"""Warnings about models that are valid but probably not what was meant."""

from warpbeam.structure.checks import assemblies, connections, directions, loading, restraints, values
from warpbeam.structure.structure import Structure


def review(structure: Structure) -> list[str]:
    """The warnings that a result should carry.

    Raises ModelError for what cannot have been meant, and UnstableError for a part that is joined to nothing.
    """
    loading.require_loads(structure)
    joints = [*connections.loose_nodes(structure), *connections.missed_joints(structure)]
    connections.require_supported_parts(structure, joints)
    return [
        *values.materials(structure),
        *values.sections(structure),
        *values.scale(structure),
        *joints,
        *connections.repeated_members(structure),
        *directions.nearly_vertical(structure),
        *directions.slight_kinks(structure),
        *restraints.idle_entries(structure),
        *restraints.close_supports(structure),
        *loading.repeated_loads(structure),
        *loading.unused_cases(structure),
        *loading.nothing_grows(structure),
        *loading.unstated_points(structure),
        *assemblies.folded_plates(structure),
    ]
