import math

import pytest

from warpbeam.cards.expression import evaluate, parameter_values, substitute
from warpbeam.cards.functions import NoValue
from warpbeam.errors import ModelError

NAMES = {
    "h": 300,
    "result": {
        "modes": [{"factor": 2.0, "kind": "flexural"}, {"factor": 5.0, "kind": "torsional"}],
        "nodes": {"A 1": {"displacement": [1.0, -4.0, 3.0]}},
        "rows": [[1, 2], [3, 4]],
        "limit": None,
    },
}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-h / 2 + 2**3", -142),
        ("= h", 300),
        ("[0, h / 2] * 2", [0, 300]),
        ("{'uy': h}", {"uy": 300}),
        ("degrees(atan(1)) + sqrt(4) * cos(pi)", 43),
        ("result.modes[-1].factor", 5),
        ("result.modes.factor", [2, 5]),
        ("max(abs(result.nodes['A 1'].displacement))", 4),
        ("min(3, 1, 2) + sum([1, 2])", 4),
        ("result.rows[:, 1]", [2, 4]),
        ("first(result.modes, kind='torsional').factor", 5),
        ("interpolate(3, [0, 2, 4, 0], [0, 10, 30, 99])", 20),
        ("classical.euler(EI=4, L=2)", math.pi**2),
        ("mateescu.End(a=0.5).a", 0.5),
    ],
)
def test_values(text, value):
    assert evaluate(text, NAMES, "here") == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("h +", "cannot read"),
        ("H", "did you mean 'h'"),
        ("h ^ 2", r"use \*\* for a power"),
        ("1 / (h - 300)", "divide by zero"),
        ("sqrt(-h)", "invalid value"),
        ("9 ** 9 ** 9", "overflow"),
        ("'a' * 3", "expected a number"),
        ("result.mode", "did you mean 'modes'"),
        ("classical.eulr(1, 1)", "did you mean 'euler'"),
        ("classical.euler(1)", "missing 1 required"),
        ("mateescu.critical(1, 1, 0, foot=3)", "lateral"),
        ("open('x')", "unknown name 'open'"),
        ("h.__class__", "unknown name '__class__'"),
        ("classical.brentq(1)", "has no function 'brentq'"),
        ("classical._tan_root(1)", "has no function '_tan_root'"),
        ("classical.np.load('x')", "is not a function"),
        ("[x for x in [1]]", "is not allowed"),
        ("lambda: 1", "is not allowed"),
        ("(" * 5000 + "1" + ")" * 5000, "cannot read"),
    ],
    ids=lambda value: value[:30],
)
def test_mistakes_name_their_place_and_cause(text, message):
    with pytest.raises(ModelError, match=f"^here: .*{message}"):
        evaluate(text, NAMES, "here")


@pytest.mark.parametrize(
    "text",
    ["result.modes[2]", "result.limit * 2", "first(result.modes, kind='local')", "interpolate(9, [0, 1], [0, 1])"],
)
def test_what_one_result_lacks_is_no_mistake_in_the_card(text):
    with pytest.raises(NoValue):
        evaluate(text, NAMES, "here")


def test_only_strings_that_start_with_an_equals_sign_are_worked_out():
    assert substitute({"a": ["h", "= h", 1]}, NAMES, "model") == {"a": ["h", 300, 1]}
    with pytest.raises(ModelError, match=r"^model\.a\[2\]: unknown name 'b'"):
        substitute({"a": [0, "= b"]}, NAMES, "model")


def test_a_given_value_reaches_the_parameters_below_it():
    assert parameter_values({"a": 1, "b": "= 2 * a"}, {"a": 5}) == {"a": 5, "b": 10}


@pytest.mark.parametrize("repeat", ["= [" + "{0}, " * 100 + "]", ["= {0}"] * 100])
def test_lists_that_multiply_are_refused(repeat):
    def copies(name):
        return repeat.format(name) if isinstance(repeat, str) else [item.format(name) for item in repeat]

    with pytest.raises(ModelError, match="the limit is"):
        parameter_values({"p0": 1} | {f"p{i + 1}": copies(f"p{i}") for i in range(9)}, {})


def test_arithmetic_that_multiplies_lists_is_refused():
    with pytest.raises(ModelError, match="the limit is"):
        evaluate("row + column", {"row": [0] * 10**5, "column": [[0]] * 10**5}, "here")
