"""Seeded random models against the reference solver. `tools/random_check.py` makes the long run."""

from collections import Counter
from dataclasses import replace

import pytest
from reference.comparison import compare
from reference.generator import random_model
from reference.simple import PUSH, beam, on

import warpbeam

SEEDS = range(60)


def test_random_models_agree_with_the_reference():
    outcomes = {seed: compare(random_model(seed)) for seed in SEEDS}
    assert {seed: outcome.misses for seed, outcome in outcomes.items() if outcome.misses} == {}
    assert Counter(outcome.verdict for outcome in outcomes.values())["compared"] > 0.8 * len(SEEDS)


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(183, id="the reaction of a skew rigid line converges slowly"),
        pytest.param(271, id="isolating the stiff rows would lose more digits than it saves"),
    ],
)
def test_a_model_that_is_hard_to_get_right(seed):
    outcome = compare(random_model(seed))
    assert (outcome.verdict, outcome.misses) == ("compared", [])


def _shifted(result, by, error):
    return replace(result, modes=tuple(replace(m, factor=m.factor * (1 + by), error=error) for m in result.modes))


@pytest.mark.parametrize(
    ("analysis", "spoil", "words"),
    [
        ("buckle", lambda result: replace(result, modes=result.modes[1:]), "factor 1 is"),
        ("buckle", lambda result: replace(result, modes=()), "expected"),
        ("buckle", lambda result: _shifted(result, 3e-4, 1e-3), "off by"),
        ("buckle", lambda result: _shifted(result, 3e-5, 1e-7), "its error is given as"),
        ("static", lambda result: replace(result, rotations=result.rotations * 1.001), "node motion"),
        ("static", lambda result: replace(result, forces=result.forces * 1.01), "member force"),
        ("static", lambda result: replace(result, reactions=result.reactions[::-1]), "reaction"),
    ],
)
def test_the_comparison_notices_a_spoilt_result(monkeypatch, analysis, spoil, words):
    sound = getattr(warpbeam, analysis)
    monkeypatch.setattr(warpbeam, analysis, lambda model: spoil(sound(model)))
    bent = beam(loads=[PUSH, on("50%", force=[0, 0, -0.1])])
    assert any(words in miss for miss in compare(bent).misses)
