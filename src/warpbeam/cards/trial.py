"""A check made ready to run: its model built and its references worked out."""

import ast
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from warpbeam.cards.card import Card, Check
from warpbeam.cards.expression import Names, evaluate, parse, substitute, uses
from warpbeam.cards.reader import within
from warpbeam.errors import AnalysisError, ModelError, suggestion
from warpbeam.io.reader import load
from warpbeam.model.model import Model


@dataclass(frozen=True)
class Trial:
    name: str
    check: Check
    parameters: Names
    model: Model
    options: dict[str, Any]
    reference: float
    tolerance: float
    printed: float | None
    formula: float | None


def prepare(card: Card, check: Check, folder: Path) -> Trial:
    """Raises ModelError for any mistake that shows without an analysis."""
    if not uses(check.measure, "result", "measure"):
        raise ModelError("measure: must use 'result', or the check says nothing about the analysis")
    try:
        parameters = _parameters(card, check)
        reference, printed, formula = (
            None if (text := getattr(check, key)) is None else number(text, parameters, key)
            for key in ("reference", "printed", "formula")
        )
        options = substitute(dict(check.options), parameters, "options")
        model = _model(card, check, parameters, folder)
    except AnalysisError as error:
        raise ModelError(str(error)) from None
    if not reference:
        raise ModelError("reference: a relative tolerance means nothing at zero; measure a sum or a ratio instead")
    assert check.tolerance is not None  # Card sees to it
    name = check.name or ", ".join(f"{key} = {value}" for key, value in {**check.given, **check.set}.items())
    return Trial(name or card.title, check, parameters, model, options, reference, check.tolerance, printed, formula)


def number(text: str, names: Names, place: str) -> float:
    """The value of an expression that must be one finite number."""
    value = evaluate(text, names, place)
    if value is None:
        raise AnalysisError(f"{text} is null")
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ModelError(f"{place}: must give one finite number, not {str(value)[:60]}")
    return float(value)


def _parameters(card: Card, check: Check) -> Names:
    if "result" in card.parameters:
        raise ModelError("parameters: the name 'result' is kept for the result of the analysis")
    if unknown := [name for name in check.given if name not in card.parameters]:
        raise ModelError(f"given: '{unknown[0]}' is not a parameter{suggestion(unknown[0], card.parameters)}")
    values: dict[str, Any] = {}
    for name, value in {**card.parameters, **check.given}.items():
        values[name] = substitute(value, values, f"{'given' if name in check.given else 'parameters'}.{name}")
    return values


def _model(card: Card, check: Check, parameters: Names, folder: Path) -> Model:
    if isinstance(card.model, str):
        data = load(folder / card.model).to_dict()
    else:
        data = substitute(card.model, parameters, "model")
    for path, value in check.set.items():
        place = f"set.'{path}'"
        _set(data, _steps(parse(path, place), place), substitute(value, parameters, place), place)
    with within("model"):
        return Model.from_dict(data)


def _steps(path: ast.expr, place: str) -> list[Any]:
    match path:
        case ast.Name(id=key):
            return [key]
        case ast.Attribute(value=whole, attr=key):
            return [*_steps(whole, place), key]
        case ast.Subscript(value=whole, slice=ast.Constant(value=index)):
            return [*_steps(whole, place), index]
    raise ModelError(f"{place}: write a path such as loads[0].force or members['A-B'].roll")


def _set(whole: Any, steps: list[Any], value: Any, place: str) -> None:
    """Changes copies on the way down, as a parameter's table may stand in several places."""
    step, *rest = steps
    in_list = isinstance(whole, list) and isinstance(step, int) and step < len(whole)
    if not (in_list or (isinstance(whole, dict) and isinstance(step, str))):
        raise ModelError(f"{place}: the model has no entry {step!r} there")
    if rest:
        part = whole[step] if in_list else whole.get(step, {})
        whole[step] = part.copy() if isinstance(part, dict | list) else part
        _set(whole[step], rest, value, place)
    else:
        whole[step] = value
