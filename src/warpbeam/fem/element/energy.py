"""The elastic and the geometric energy of the Vlasov element, as `docs/theory.md` writes them.

Each function gives twice the energy of a unit of length. A prime is a derivative along the member.
"""

from functools import lru_cache
from typing import NamedTuple

from warpbeam.arrays import Array
from warpbeam.fem.element.basis import PHI, U, V, W
from warpbeam.fem.element.forms import Energy, Field, cross, dot
from warpbeam.structure.taper import SectionValues

u, v, w, phi = map(Field.numbered, (U, V, W, PHI))
Rotation = tuple[Field, Field, Field]


class Strains(NamedTuple):
    """What deforms a slice of the member."""

    stretch: Field
    kappa_y: Field
    kappa_z: Field
    twist: Field
    warping: Field


PRISMATIC = Strains(
    stretch=u.prime, kappa_y=-w.prime.prime, kappa_z=v.prime.prime, twist=phi.prime, warping=phi.prime.prime
)
THETA: Rotation = phi, -w.prime, v.prime


def elastic_energy(strains: Strains, E: Array, G: Array, s: SectionValues) -> Energy:
    """The theory page, "One member"."""
    stretch, kappa_y, kappa_z, twist, warping = strains
    return (
        E * s.A * stretch**2  # axial: EA u′²
        + E * s.Iy * kappa_y**2  # bending about y: E Iy w″²
        - 2 * E * s.Iyz * (kappa_y * kappa_z)  # axes that are not principal: 2 E Iyz v″ w″
        + E * s.Iz * kappa_z**2  # bending about z: E Iz v″²
        + G * s.It * twist**2  # St Venant's torsion: G It φ′²
        + E * s.Iw * warping**2  # warping torsion: E Iw φ″²
    )


def geometric_energy(theta: Rotation, N: Array, Vy: Array, Vz: Array, Ms: Array, W: Array) -> Energy:
    """The theory page, "One member"; `Ms` is (..., 3)."""
    phi, theta_y, theta_z = theta
    return (
        N * (theta_y**2 + theta_z**2)  # flexural buckling
        - phi * (Vy * theta_y + Vz * theta_z)  # the shears turn with the twist
        - dot(Ms, _cross_with_rate(theta))  # lateral-torsional buckling: Ms · (θ × θ′)
        + W * phi.prime**2  # Wagner's term: torsional buckling, and unequal flanges
    )


@lru_cache(maxsize=1)  # all prismatic members have the same θ
def _cross_with_rate(theta: Rotation) -> tuple[Energy, Energy, Energy]:
    """θ × θ′"""
    return cross(theta, [part.prime for part in theta])


def wagner(s: SectionValues, N: Array, Ms: Array, B: Array) -> Array:
    """Wagner's W: the normal stress times the square of its distance from the shear centre, over the section."""
    My, Mz = Ms[..., 1] + N * s.zs, Ms[..., 2] - N * s.ys  # about the centroid
    ip_squared = (s.Iy + s.Iz) / s.A + s.ys**2 + s.zs**2
    return N * ip_squared + My * s.beta_y - Mz * s.beta_z + B * s.beta_w


def arm_energy(theta: Rotation, P: Array) -> Energy:
    """−F · θ × (θ × r), summed over forces F at arms r, from P = Σ F ⊗ r (..., 3, 3).

    The theory page, "What is attached to it". This is the effect of a load's height, and of a restraint's.
    """
    x, y, z = theta
    return (
        P[..., 0, 0] * (y**2 + z**2)  # a force along its arm resists turning about the other two axes
        + P[..., 1, 1] * (z**2 + x**2)
        + P[..., 2, 2] * (x**2 + y**2)
        - (P[..., 0, 1] + P[..., 1, 0]) * (x * y)  # a force across its arm is a moment, which turns with it
        - (P[..., 0, 2] + P[..., 2, 0]) * (x * z)
        - (P[..., 1, 2] + P[..., 2, 1]) * (y * z)
    )


def tapered_strains(s: SectionValues, centre: Array, slope: Array) -> Strains:
    """`docs/tapers.md`, "Strains".

    There v and w are on the line between the nodes. Here they are on the element's straight line of shear centres,
    which lies at `centre` from it and has this `slope`.
    """
    rate, warping = PRISMATIC.twist, PRISMATIC.warping
    stray_y, stray_z = s.ys - centre[..., 1], s.zs + s.zc - centre[..., 2]  # of the true shear centre from that line
    kappa_y = PRISMATIC.kappa_y - stray_y * warping - 2 * (s.drift_y - slope[..., 1]) * rate
    kappa_z = PRISMATIC.kappa_z - stray_z * warping - 2 * (s.drift_z - slope[..., 2]) * rate
    return Strains(u.prime + s.zc * kappa_y + s.stretch * rate, kappa_y, kappa_z, rate, warping + s.flare * rate)


def tapered_rotation(slope: Array) -> Rotation:
    """θ where the line of shear centres has this `slope`: twist about it also turns the section about y and z."""
    return phi, THETA[1] + slope[..., 1] * phi, THETA[2] + slope[..., 2] * phi
