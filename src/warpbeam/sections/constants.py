"""The constants of a cross-section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    """A section's constants in the axes it is drawn in, measured from its centroid.

    Iy = ∫z², Iz = ∫y², Iyz = ∫yz. The axes need not be principal: in any axes the Wagner lengths are those that
    make ∫σ ((y − ys)² + (z − zs)²) dA = N ip² + My beta_y − Mz beta_z + B beta_w, with My = ∫σz and Mz = −∫σy.
    """

    A: float
    Iy: float
    Iz: float
    It: float
    Iw: float = 0.0
    ys: float = 0.0
    zs: float = 0.0
    beta_y: float = 0.0
    beta_z: float = 0.0
    beta_w: float = 0.0
    Iyz: float = 0.0
