"""Materials and sections whose figures are implausible, most often because of a slip in units."""

import math
from collections.abc import Iterator

from warpbeam.errors import ModelError
from warpbeam.model.model import Units
from warpbeam.model.moduli import Moduli, moduli
from warpbeam.sections import Constants
from warpbeam.structure.checks.wording import first_few
from warpbeam.structure.structure import Structure

_E_RANGE = (2e9, 1e12)  # Pa: from plastics to the stiffest fibres
_DENSITY_RANGE = (100, 23_000)  # kg/m³: from balsa to the heaviest metals
_SLOWEST_SOUND = 1800  # m/s, √(E/ρ): over 3,000 in timber, concrete and steel; a weight for the mass divides it by π
_SLENDEREST = 1e4  # the model's size over the largest radius of gyration of its sections
_ABSURD = 1e8  # the same for one member, beyond what any slip in units gives


def materials(structure: Structure) -> Iterator[str]:
    model = structure.source
    for name, material in model.materials.items():
        if material.grade and material.__pydantic_fields_set__ == {"grade"}:
            continue
        steel = moduli(material, model.units)
        causes = [*_in_units(steel, model.units)] if model.units else []
        if not steel.E / 50 <= steel.G <= steel.E:
            causes.append(f"G is {steel.G / steel.E:.3g} times E, and in steel it is 0.38 times; check their units")
        elif material.G and material.nu is not None and abs((1 + steel.nu) / (1 + material.nu) - 1) > 0.05:
            causes.append(f"G is used, and it means nu = {steel.nu:.3g}, not {material.nu:g}; give one of the two")
        if steel.fy and not 1e-5 < steel.fy / steel.E < 0.1:
            causes.append(f"fy is {steel.fy / steel.E:.3g} times E, and in steel about 0.002 times; check their units")
        yield from (f"materials.{name}: {cause}" for cause in causes)


def _in_units(material: Moduli, units: Units) -> Iterator[str]:
    pascals = units.newtons / units.metres**2
    E, density = material.E * pascals, (material.density or 0) * pascals / units.metres**2
    if not _E_RANGE[0] <= E <= _E_RANGE[1]:
        yield (
            f"E = {material.E:g} {units.force}/{units.length}2 is {E / 1e9:.4g} GPa, which is implausible; steel has "
            f'{210e9 / pascals:.6g} in these units, or write E = "210 GPa"'
        )
    elif density and not (_DENSITY_RANGE[0] <= density <= min(_DENSITY_RANGE[1], max(E / _SLOWEST_SOUND**2, 3000))):
        yield (
            f"density = {material.density:g} is a mass of {density:.4g} kg/m3 in the model's units, which is "
            'implausible; give it with its unit, such as "7850 kg/m3" or "78.5 kN/m3"'
        )


def sections(structure: Structure) -> Iterator[str]:
    given = [(name, section) for name, section in structure.source.sections.items() if section.Iy is not None]
    found = [f"sections.{name}: {cause}" for name, section in given for cause in _odd(section.profile(None).constants)]
    found += [
        f"sections.{name}: {key} is null, and is taken as 0; give its value, or leave it out"
        for name, section in given
        for key in ("Iw", "ys", "zs", "beta_y", "beta_z", "beta_w", "Iyz")
        if key in section.model_fields_set and getattr(section, key) is None and "shape" not in section.model_fields_set
    ]
    return first_few(found, str)


def _odd(section: Constants) -> Iterator[str]:
    A, Iy, Iz, It = section.A, section.Iy, section.Iz, section.It
    if Iz > 1.2 * Iy:
        yield (
            f"Iz ({Iz:g}) is larger than Iy ({Iy:g}), so they may be swapped: Iy resists bending in the plane of "
            "the local z, which points up; to lay a section on its side, give its member roll = 90"
        )
    if It > 1.05 * (Iy + Iz):
        yield f"It ({It:g}) exceeds Iy + Iz ({Iy + Iz:g}), which is impossible for a real section; check its unit"
    # A solid ellipse has the least inertia for its area. A large A is a common way to rule out shortening.
    compactness = A * A / (4 * math.pi * math.sqrt(Iy * Iz))
    if compactness > 100:
        yield f"no real section with A = {A:g} has Iy and Iz as small as {Iy:g} and {Iz:g}; check their units"
    elif compactness < 2e-5:
        yield f"no real section with A = {A:g} has Iy and Iz as large as {Iy:g} and {Iz:g}; check their units"
    if section.Iw > 1e3 * max(Iy, Iz) ** 2 / A:
        yield f"Iw ({section.Iw:g}) is far too large for a real section with this Iy and Iz; check its unit"


def scale(structure: Structure) -> Iterator[str]:
    """Coordinates in one unit of length, and sections or points in another."""
    table, xyz = structure.members.table, structure.xyz
    size = math.dist(xyz.min(0).tolist(), xyz.max(0).tolist())
    radii = (table[:, 1] + table[:, 2]) / table[:, 0]
    slenderness = structure.members.length / radii**0.5
    if slenderness.max() > _ABSURD:
        raise ModelError(
            f"members.{structure.members.names[slenderness.argmax()]}: it is {slenderness.max():.2g} times as long as "
            f"its section's radius of gyration, and the limit is {_ABSURD:g}; check its nodes and the units"
        )
    least, most = math.sqrt(radii.min()), math.sqrt(radii.max())
    if least > size or structure.members.length.max() > _SLENDEREST * most:
        yield (
            f"nodes: the structure measures {size:.4g} and a section's radius of gyration is {most:.4g}; "
            "check that the coordinates and the sections are in the same unit of length"
        )
        return
    far = [
        (f"{key}[{number}]", entry.point)
        for key, entries in (("supports", structure.source.supports), ("loads", structure.source.loads))
        for number, entry in enumerate(entries, 1)
        if type(entry.point) is tuple and math.hypot(*entry.point) > max(2 * size, 100 * most)
    ]
    yield from first_few(
        far, lambda entry: f"{entry[0]}: the point {list(entry[1])} lies far outside the structure; check its unit"
    )
