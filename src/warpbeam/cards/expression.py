"""The expressions of cards and studies. Python parses them, but only the few forms below are ever worked out."""

import ast
import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from warpbeam.cards.functions import BUILT_IN, NoValue, analytic_function, numbers
from warpbeam.errors import ModelError, suggestion
from warpbeam.limits import MAX_ENTRIES, within_limit

CONSTANTS = {"pi": math.pi, "inf": math.inf}
_OPERATORS: dict[type, Any] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_WRONG_ARGUMENTS = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)

Names = Mapping[str, Any]


def evaluate(text: str, names: Names, place: str) -> Any:
    """The value of `text`, given the values of `names`. `place` opens any message."""
    try:
        with np.errstate(divide="raise", invalid="raise", over="raise"):
            return _value(parse(text, place), {**CONSTANTS, **names})
    except (ModelError, *_WRONG_ARGUMENTS) as error:
        raise ModelError(f"{place}: {error}") from None


def substitute(data: Any, names: Names, place: str) -> Any:
    """A copy of `data` with every string that starts with "=" replaced by its value."""
    if isinstance(data, dict):
        return {key: substitute(value, names, f"{place}.{key}") for key, value in data.items()}
    if isinstance(data, list):
        return [substitute(value, names, f"{place}[{index}]") for index, value in enumerate(data, 1)]
    if isinstance(data, str) and data.startswith("="):
        return evaluate(data, names, place)
    return data


def parameter_values(parameters: Names, given: Names) -> dict[str, Any]:
    """The value of each parameter, which may use those above it. `given` replaces some of them."""
    if "result" in parameters:
        raise ModelError("parameters: the name 'result' is kept for the result of the analysis")
    if unknown := [name for name in given if name not in parameters]:
        raise ModelError(f"given: '{unknown[0]}' is not a parameter{suggestion(unknown[0], parameters)}")
    values: dict[str, Any] = {}
    for name, value in {**parameters, **given}.items():
        place = f"{'given' if name in given else 'parameters'}.{name}"
        values[name] = _bounded(substitute(value, values, place), place)
    return values


def parse(text: str, place: str) -> ast.expr:
    try:
        return ast.parse(" ".join(text.strip().removeprefix("=").strip().splitlines()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ModelError(f"{place}: cannot read the expression {text[:80]!r}") from None


def uses(text: str, name: str, place: str) -> bool:
    return any(isinstance(node, ast.Name) and node.id == name for node in ast.walk(parse(text, place)))


def _value(node: ast.expr | None, names: Names) -> Any:
    match node:
        case None:
            return None
        case ast.Constant(value=int() | float() | str() as value):
            return value
        case ast.Name(id=name):
            return _entry(names, name)
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return _bounded([_value(item, names) for item in items], "a list")
        case ast.Dict(keys=keys, values=values) if all(keys):
            return {_value(key, names): _value(value, names) for key, value in zip(keys, values)}
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return _operate(op, _value(operand, names))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _operate(op, _value(left, names), _value(right, names))
        case ast.Attribute(value=whole, attr=key):
            return _entry(_value(whole, names), key)
        case ast.Subscript(value=whole, slice=index):
            return _item(_value(whole, names), _index(index, names))
        case ast.Call(func=function, args=args, keywords=keywords):
            given = {str(keyword.arg): _value(keyword.value, names) for keyword in keywords}
            return _plain(_function(function)(*[_value(arg, names) for arg in args], **given))
    raise ModelError(
        f"'{ast.unparse(node)}' is not allowed in an expression" + (": use ** for a power" * _is_caret(node))
    )


def _bounded(value: Any, place: str) -> Any:
    """Refuses a value that is too large when written out, as lists that repeat each other soon are."""
    level, count = [value], 0
    while level := [
        part.values() if isinstance(part, dict) else part for part in level if isinstance(part, dict | list)
    ]:
        count += sum(map(len, level))
        within_limit(count, MAX_ENTRIES, place, "values or more")
        level = [item for part in level for item in part]
    return value


def _is_caret(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitXor)


def _operate(op: ast.AST, *operands: Any) -> Any:
    """Arithmetic in floating point, so that nothing grows without bound. Counts stay integers."""
    arrays = [numbers(operand) for operand in operands]
    within_limit(np.broadcast(*arrays).size, MAX_ENTRIES, "a list", "values")
    value = _OPERATORS[type(op)](*arrays).tolist()
    whole = all(isinstance(operand, int) for operand in operands) and value.is_integer() and abs(value) < 2**53
    return int(value) if whole else value


def _function(node: ast.expr) -> Any:
    match node:
        case ast.Name(id=name):
            return _entry(BUILT_IN, name)
        case ast.Attribute(value=ast.Name(id=module), attr=name):
            return analytic_function(module, name)
    raise ModelError(f"'{ast.unparse(node)}' is not a function that an expression may call")


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _entry(whole: Any, key: str) -> Any:
    """A key of a table or a field of a record, never an attribute of a Python object."""
    if whole is None:
        raise NoValue(f"the result has no '{key}'")
    if isinstance(whole, list):
        return [_entry(item, key) for item in whole]
    if dataclasses.is_dataclass(whole):
        whole = {field.name: getattr(whole, field.name) for field in dataclasses.fields(whole)}
    elif isinstance(whole, tuple) and hasattr(whole, "_asdict"):
        whole = whole._asdict()
    known = [str(name) for name in whole] if isinstance(whole, Mapping) else []
    if key not in known:
        hint = suggestion(key, known) or (f"; there are {', '.join(known[:20])}" if known else "")
        raise ModelError(f"unknown name '{key}'{hint}")
    return _plain(whole[key])


def _index(node: ast.expr, names: Names) -> Any:
    if isinstance(node, ast.Slice):
        return slice(_value(node.lower, names), _value(node.upper, names), _value(node.step, names))
    if isinstance(node, ast.Tuple):
        return tuple(_index(part, names) for part in node.elts)
    return _value(node, names)


def _item(whole: Any, index: Any) -> Any:
    if isinstance(index, str) or isinstance(whole, Mapping | None):
        return _entry(whole, str(index))
    try:
        return _plain(numbers(whole)[index] if isinstance(index, tuple) else whole[index])
    except IndexError:
        raise NoValue(f"a list of {len(whole)} has no entry {index}") from None
