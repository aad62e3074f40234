"""The closed forms, against limiting cases and solutions by another method."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import airy, jv

from warpbeam.analytic import classical, massonnet
from warpbeam.errors import ModelError

PI2 = math.pi**2
ENDS = {"pinned": PI2, "clamped": 4 * PI2, "clamped-free": PI2 / 4, "clamped-pinned": 20.190729}


@pytest.mark.parametrize(("ends", "k"), ENDS.items())
def test_euler_by_formula_and_by_collocation(ends, k):
    assert classical.euler(3, 2, ends) == pytest.approx(k * 3 / 4)
    assert classical.heavy_column_head_load(3, 2, 0, ends) == pytest.approx(k * 3 / 4)


def test_greenhills_column_is_a_zero_of_a_bessel_function():
    zero = brentq(lambda x: jv(-1 / 3, x), 1, 3)
    assert classical.heavy_column(1, 1) == pytest.approx(9 / 4 * zero**2, rel=1e-9)


@pytest.mark.parametrize("weight", [1, 7, 30, 500])
def test_a_heavy_cantilever_with_a_head_load_solves_airys_equation(weight):
    def determinant(load):
        at_head, at_foot = (airy(-N / weight ** (2 / 3)) for N in (load, load + weight))
        return at_head[1] * at_foot[2] - at_head[3] * at_foot[0]

    load = classical.heavy_column_head_load(1, 1, weight)
    signs = np.sign([determinant(P) for P in [*np.linspace(-weight, load - 1e-6, 50), load + 1e-6]])
    assert np.flatnonzero(np.diff(signs)).tolist() == [49]


def test_a_brace_leads_from_one_half_wave_to_two():
    loads = [classical.braced_column(1, 1, k) for k in (1e-9, 16 * PI2 * (1 - 1e-9), 1e9)]
    assert loads == pytest.approx([PI2, 4 * PI2, 4 * PI2])


@pytest.mark.parametrize("k", [1e-6, 4 * PI2**2, 1e3, 1e7])
def test_a_bedded_column_takes_the_worst_wave(k):
    q = (np.arange(1, 100) * math.pi) ** 2
    assert classical.bedded_column(1, 1, k) == pytest.approx(min(q + k / q))


@pytest.mark.parametrize(
    ("feet", "beam", "k"), [("pinned", 1e9, PI2 / 4), ("clamped", 1e9, PI2), ("clamped", 1e-9, PI2 / 4)]
)
def test_a_portal_with_a_rigid_or_limp_beam(feet, beam, k):
    assert classical.sway_portal(1, 1, beam, 2, feet) == pytest.approx(k)


def test_vlasovs_cubic_gives_the_angle_of_code_aster_ssll103():
    E, ys = 210000, -41.012
    bar = (E * 4167339, E * 1045547, E / 2.6 * 39595, E * 44398819, 1200, math.sqrt(5212886 / 1856 + ys**2))
    loads = [
        classical.flexural_torsional(*bar, centre=(ys, 0), beta=(0, 163.2717985), point=point)
        for point in [(0, 0), (ys, 0), (0, 41.012)]
    ]
    assert loads == pytest.approx([692531.7, 1504873.9, 572260.8], rel=1e-5)


def test_a_far_eccentric_force_is_a_uniform_moment():
    force = classical.flexural_torsional(1e3, 1, 2, 0.3, 4, 0.5, beta=(-0.7, 0), point=(0, 1e8))
    assert force * 1e8 == pytest.approx(classical.uniform_moment(1, 2, 0.3, 4, beta_y=-0.7))


def test_sheeting_from_none_to_an_enforced_axis_on_the_tension_flange():
    assert classical.restrained_moment(1, 2, 0.3, 4, -0.5, 0) == pytest.approx(classical.uniform_moment(1, 2, 0.3, 4))
    enforced = (2 + (0.3 + 0.5**2) * PI2 / 16) / (2 * 0.5)
    assert classical.restrained_moment(1, 2, 0.3, 4, -0.5, 1e8) == pytest.approx(enforced)


def test_restrained_torsion_from_saint_venant_to_pure_warping():
    assert classical.restrained_torsion(2, 1e-16, 3, 5)["twist"] == pytest.approx(5 * 3 / 2)
    assert classical.restrained_torsion(1e-7, 2, 3, 5) == pytest.approx(
        {"twist": 5 * 27 / 6, "bimoment": -15}, rel=1e-5
    )


def test_massonnets_example_with_his_rounded_radius():
    """Section 8 prints 93,250 and 89,965 kgf."""
    column = (4 * 2150000 * 421.9 * 50**2, 850000 * 134.2, 36.8, 2700)
    assert massonnet.twisting_load(*column) == pytest.approx(93250, rel=6e-4)
    assert massonnet.twisting_load_estimate(*column, "pinned", 6210) == pytest.approx(89965, rel=6e-4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: classical.euler(-1, 1), "EI: must be positive"),
        (lambda: classical.euler(1, math.nan), "L: must be positive"),
        (lambda: classical.euler(1, 1, "hinged"), "'hinged' is not one of pinned"),
        (lambda: classical.euler(1, 1, mode=1.5), "mode: must be a whole number"),
        (lambda: classical.heavy_column_head_load(1, 1, -1), "weight"),
        (lambda: classical.restrained_moment(1, 1, 1, 1, 0, 0, 1e60), "half waves"),
    ],
)
def test_impossible_arguments_are_refused(call, message):
    with pytest.raises(ModelError, match=message):
        call()
