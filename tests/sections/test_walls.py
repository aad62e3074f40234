"""Drawn walls against the closed forms of thin-wall theory, and the signs of every unsymmetric constant."""

import cmath
import math
from dataclasses import astuple

import numpy as np
import pytest

from warpbeam.errors import ModelError
from warpbeam.sections import from_centreline, from_shape, from_walls, omega_at

BOX = [(0, 0), (100, 0), (100, 200), (0, 200), (0, 0)]
ODD = [(50, -40), (50, -70), (0, -70), (10, 90), (80, 90)]


def test_channel():
    h, b, t = 200, 80, 2
    c = from_centreline([(b, 0), (0, 0), (0, h), (b, h)], t).constants
    centroid = b**2 / (h + 2 * b)
    assert c.Iy == pytest.approx(t * h**2 * (h + 6 * b) / 12)
    assert c.It == pytest.approx((h + 2 * b) * t**3 / 3)
    assert c.ys == pytest.approx(-centroid - 3 * b**2 / (h + 6 * b))
    assert c.Iw == pytest.approx(t * b**3 * h**2 * (3 * b + 2 * h) / (12 * (6 * b + h)))
    assert (c.zs, c.beta_y, c.beta_w, c.Iyz) == (0, 0, 0, 0)


def test_pilkeys_channel():
    """Pilkey 2002, by solid elements, via robbievanleeuwen/section-properties."""
    solid = from_shape("channel", dict(h=19, b=8.5, tf=1, tw=1))
    c = solid.constants
    assert (c.A, c.Iy, c.Iz) == pytest.approx((34, 1787.83, 223.30), rel=2e-5)
    assert (c.It, c.Iw, solid.points["web"][0] - c.ys) == pytest.approx((11.289, 12763, 2.868), rel=3e-3)
    thin = from_centreline([(8, -9), (0, -9), (0, 9), (8, 9)], 1).constants
    assert (thin.Iy, thin.Iz, thin.It, thin.Iw) == pytest.approx((1787.83, 223.30, 11.289, 12763), rel=0.02)


def test_signs_of_an_i_with_the_larger_flange_on_top():
    h, top, bottom, t = 400, 200, 100, 2
    walls = [[(-top / 2, h), (top / 2, h)], [(0, h), (0, 0)], [(-bottom / 2, 0), (bottom / 2, 0)]]
    down = (bottom * h + h**2 / 2) / (top + bottom + h)  # from the top flange to the centroid
    up = h - down
    Iy = top * down**2 + bottom * up**2 + (down**3 + up**3) / 3
    third = down * (top**3 / 12 + top * down**2) - up * (bottom**3 / 12 + bottom * up**2) + (down**4 - up**4) / 4
    zs = down - h * bottom**3 / (top**3 + bottom**3)
    Iw = t * h**2 / 12 * top**3 * bottom**3 / (top**3 + bottom**3)
    expected = (zs, third / Iy - 2 * zs, Iw)
    assert zs > 0 > expected[1]
    drawn = from_walls([(wall, t) for wall in walls]).constants
    shape = from_shape("I", dict(h=h + t, b_top=top, b_bottom=bottom, tf=t, tw=t)).constants
    assert (drawn.zs, drawn.beta_y, drawn.Iw) == pytest.approx(expected)
    assert (shape.zs, shape.beta_y, shape.Iw) == pytest.approx(expected, rel=5e-3)


def test_signs_of_an_unequal_angle():
    h, b, t = 150, 90, 1
    yc, zc = b**2 / (2 * (h + b)), h**2 / (2 * (h + b))
    drawn = from_centreline([(0, h), (0, 0), (b, 0)], t).constants
    assert (drawn.ys, drawn.zs, drawn.Iyz, drawn.Iw) == pytest.approx((-yc, -zc, -(h + b) * t * yc * zc, 0))
    assert 0 < drawn.principal[2] < 45

    # The Wagner lengths by their definition: the sum of σ r² about the heel, under any bending stress.
    s = (np.arange(2400) + 0.5) / 10 - h
    y, z, area = np.maximum(s, 0), np.maximum(-s, 0), 0.1 * t
    for stress in (y - yc, z - zc):
        My, Mz = area * stress @ (z - zc), -area * stress @ (y - yc)
        assert My * drawn.beta_y - Mz * drawn.beta_z == pytest.approx(area * stress @ (y**2 + z**2), rel=1e-5)
    assert drawn.beta_y > 0 and drawn.beta_z > 0

    shape = from_shape("angle", dict(h=h + t / 2, b=b + t / 2, t=t)).constants
    for key in ("ys", "zs", "Iyz", "beta_y", "beta_z"):
        assert getattr(shape, key) == pytest.approx(getattr(drawn, key), rel=2e-3)


def test_signs_of_a_z_with_its_top_flange_towards_y():
    h, b, t = 200, 70, 1
    web = b**2 * h / (2 * (h + 2 * b))  # dω = −z dy along the top flange, and the mean is zero
    Iw = t * b**3 * h**2 * (b + 2 * h) / (12 * (2 * b + h))
    omega_r2 = t * (web * (h**3 / 12 + 2 * b**3 / 3 + b * h**2 / 2) - h * (b**4 / 4 + b**2 * h**2 / 8))
    expected = (t * h * b**2 / 2, Iw, omega_r2 / Iw)
    drawn = from_centreline([(-b, -h / 2), (0, -h / 2), (0, h / 2), (b, h / 2)], t)
    shape = from_shape("Z", dict(h=h + t, b=b + t / 2, tf=t, tw=t))
    for profile, rel in ((drawn, 1e-9), (shape, 2e-3)):
        c = profile.constants
        assert (c.Iyz, c.Iw, c.beta_w) == pytest.approx(expected, rel=rel)
        assert (c.ys, c.zs, c.beta_y, c.beta_z) == (0, 0, 0, 0)
        assert c.principal[2] < 0 and c.beta_w < 0
        omega = omega_at(profile, np.array([0.0, b]), np.array([0.0, h / 2]))
        assert omega == pytest.approx([web, web - b * h / 2], rel=rel)


def test_closed_cell():
    b, h, t = 100, 200, 2
    c = from_centreline(BOX, t).constants
    assert c.It == pytest.approx(2 * t * (b * h) ** 2 / (b + h) + 2 * (b + h) * t**3 / 3)  # Bredt
    assert c.Iw == pytest.approx(t * (b * h * (h - b)) ** 2 / (24 * (b + h)))
    with_idle_web = from_walls([(BOX, t), ([(50, 0), (50, 200)], t)]).constants
    assert with_idle_web.It == pytest.approx(c.It + h * t**3 / 3)


def test_slit_tube():
    R, t = 50, 1
    angles = np.linspace(1e-4, 2 * math.pi - 1e-4, 201)
    c = from_centreline(list(zip(R * np.cos(angles), R * np.sin(angles))), t).constants
    assert (c.ys, c.Iw) == pytest.approx((-2 * R, 2 * math.pi * t * R**5 * (math.pi**2 / 3 - 2)), rel=1e-3)


def test_flat_plate_keeps_its_own_bending_stiffness():
    c = from_centreline([(0, 0), (30, 40), (60, 80)], 4).constants
    assert (*c.principal[:2], c.Iw, c.ys, c.zs) == pytest.approx((4 * 100**3 / 12, 100 * 4**3 / 12, 0, 0, 0))


def test_a_stocky_angle_has_the_inertias_of_its_mid_lines():
    b, t = 90, 15
    major, minor, _ = from_centreline([(0, b), (0, 0), (b, 0)], t).constants.principal
    assert (major, minor) == pytest.approx((t * b**3 / 3, t * b**3 / 12))


def test_separate_walls_join_where_they_cross():
    c = from_walls([([(-50, 0), (50, 0)], 1), ([(0, -20), (0, 80)], 1)]).constants
    assert (c.zs, c.Iw) == pytest.approx((-15, 0))


def test_origin_order_and_extra_points_change_nothing():
    expected = pytest.approx(astuple(from_centreline(ODD, 2).constants), rel=1e-7)
    for points in (ODD[::-1], [(y + 1e7, z - 3e6) for y, z in ODD], [*ODD[:3], (5, 10), *ODD[3:]]):
        assert astuple(from_centreline(points, 2).constants) == expected


def test_turning_the_drawing_turns_the_constants():
    turn = cmath.rect(1, math.radians(25))
    a = from_centreline(ODD, 2).constants
    b = from_centreline([((complex(*p) * turn).real, (complex(*p) * turn).imag) for p in ODD], 2).constants
    assert (*b.principal, b.Iw, b.beta_w) == pytest.approx((*a.principal[:2], a.principal[2] + 25, a.Iw, a.beta_w))
    assert complex(b.ys, b.zs) == pytest.approx(complex(a.ys, a.zs) * turn)
    assert complex(b.beta_z, b.beta_y) == pytest.approx(complex(a.beta_z, a.beta_y) * turn)


def test_named_points_are_given_in_the_coordinates_of_the_walls():
    points = from_centreline(BOX, 2, {"seat": (100, 150)}).points
    assert (*points["seat"], *points["top"]) == pytest.approx((50, 50, 0, 101))


@pytest.mark.parametrize(
    ("walls", "message"),
    [
        ([([(0, 0)], 1)], "at least two points"),
        ([([(0, 0), (0, 0)], 1)], "no size"),
        ([([(0, 0), (0, 50), (0, 50), (40, 50)], 1)], r"\[0, 50\] repeats"),
        ([([(0, 0), (0, 50), (0, 20)], 1)], "drawn twice"),
        ([([(0, 0), (50, 50), (50, 0), (0, 50)], 1)], r"crosses itself at \[25, 25\]"),
        ([([(0, 0), (0, 50)], 1), ([(20, 0), (20, 50)], 1)], "not joined"),
        ([([(-50, 0), (50, 0)], 10), ([(0, 5), (0, 90)], 6)], "off its mid-line"),
        ([([(0, 0), (0, 0.2), (0.1, 0.2)], 2)], "check its unit"),
        ([([(i, i % 2) for i in range(600)], 0.1)], "limit is 500"),
    ],
)
def test_impossible_walls(walls, message):
    with pytest.raises(ModelError, match=message):
        from_walls(walls)
