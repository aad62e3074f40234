"""A material's constants in the model's units."""

from typing import NamedTuple

from warpbeam.errors import ModelError
from warpbeam.model.material import Material
from warpbeam.model.model import Units
from warpbeam.sections import grade


class Moduli(NamedTuple):
    """`fy` and `density` are None where the model does not give them."""

    E: float
    G: float
    fy: float | None
    density: float | None

    @property
    def nu(self) -> float:
        """Poisson's ratio of the isotropic material with this E and G."""
        return self.E / (2 * self.G) - 1


def moduli(material: Material, units: Units | None) -> Moduli:
    """The material's own values, and its grade's for the rest."""
    E, nu, fy, density = material.E, material.nu, material.fy, material.density
    if material.grade is not None:
        if units is None:
            raise ModelError('a grade needs units, such as units = { length = "mm", force = "N" }')
        steel, pascal = grade(material.grade), units.metres**2 / units.newtons
        E, fy = E or steel.E * pascal, fy or steel.fy * pascal
        nu = steel.nu if nu is None else nu
        density = steel.density * pascal * units.metres**2 if density is None else density
    assert E is not None
    return Moduli(E, material.G or E / (2 * (1 + (nu or 0.0))), fy, density)
