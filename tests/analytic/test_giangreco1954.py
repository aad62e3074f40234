import math

import numpy as np
import pytest

from warpbeam.analytic import classical
from warpbeam.analytic import giangreco1954 as paper
from warpbeam.errors import AnalysisError, ModelError

BAR = paper.Bar(B=170.0, C=330.0, rho=0.29, l=2.0)
NF, NT = math.pi**2 * BAR.B / BAR.l**2, BAR.C / BAR.rho**2
CASES = ["midspan", "uniform", "cantilever"]


@pytest.mark.parametrize("ratio", [0, 0.5, 1, 2, -10])
def test_the_eccentric_loads_are_the_roots_of_equation_8(ratio):
    roots = np.roots([1 - ratio**2, -(NF + NT), NF * NT])
    assert paper.eccentric_compression(BAR, ratio * BAR.rho) == pytest.approx(min(roots[roots > 0]))
    assert paper.eccentric_tension(BAR, ratio * BAR.rho) == pytest.approx(min(-roots[roots < 0], default=math.inf))


def test_opposed_forces_are_a_uniform_moment():
    assert 2 * 0.4 * paper.opposed_forces(BAR, 0.4) == pytest.approx(classical.uniform_moment(BAR.B, BAR.C, 0, BAR.l))


@pytest.mark.parametrize(
    ("case", "printed", "exact"),
    [
        ("midspan", 8 * math.pi**3 / (4 + math.pi**2), classical.prandtl(1, 1, 1, "midspan")),
        ("uniform", 12 * math.pi**3 / (3 + math.pi**2), 28.31496),  # Prandtl's 28.3
        ("cantilever", math.pi**2 / 2, classical.prandtl(1, 1, 1)),
    ],
)
def test_transverse_load_alone(case, printed, exact):
    unit = paper.Bar(1, 1, 1, 1)
    assert paper.ritz_transverse(unit, case) == pytest.approx(printed)
    assert paper.exact_transverse(unit, case) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("ratio", [0, 1, -2])
def test_the_differential_equations_without_transverse_load_give_equation_8(ratio):
    e = ratio * BAR.rho
    assert paper.exact_axial(BAR, "uniform", e=e) == pytest.approx(paper.eccentric_compression(BAR, e), rel=1e-9)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("ratio", [-2, -1, 0, 1, 2])
@pytest.mark.parametrize("N", [-60, 30, 80])
def test_one_ritz_term_is_an_upper_bound(case, ratio, N):
    """This pins the sign of e: with the wrong one the estimate falls below the exact value."""
    e = ratio * BAR.rho
    assert paper.ritz_transverse(BAR, case, N, e) > paper.exact_transverse(BAR, case, N, e)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("e", [0, BAR.rho, 0.7])
def test_holding_either_load_gives_the_same_curve(case, e):
    assert paper.ritz_axial(BAR, case, paper.ritz_transverse(BAR, case, 50, e), e) == pytest.approx(50)
    assert paper.exact_axial(BAR, case, paper.exact_transverse(BAR, case, 50, e), e) == pytest.approx(50)


@pytest.mark.parametrize("load", [paper.ritz_transverse, paper.ritz_axial, paper.exact_transverse, paper.exact_axial])
def test_a_held_load_past_critical_is_refused(load):
    with pytest.raises(AnalysisError, match="alone buckles"):
        load(BAR, "midspan", 1e5)


def test_an_unknown_case_lists_the_known_ones():
    with pytest.raises(ModelError, match="midspan, uniform, cantilever"):
        paper.exact_transverse(BAR, "tip")
