"""What to stiffen: the derivative of each factor with respect to each spring."""

from warpbeam.analysis.buckling import buckle
from warpbeam.errors import ModelError
from warpbeam.model.expansion import expand
from warpbeam.model.paths import value_at
from warpbeam.studies.point import Answer, Point, Row


def spring_rows(point: Point) -> Answer:
    """A row for each mode and spring, the most rewarding spring first. `gain` is d ln(factor) / d ln(stiffness)."""
    modes, model = point.part.modes, point.model
    result = buckle(model, **point.part.options | {"modes": modes + 1})  # one more shows whether the last is repeated
    if not (derivatives := result.spring_derivatives()):
        raise ModelError("derivatives: the model has no springs; one of stiffness 0 shows what a new one would do")
    tables, factors = expand(model).to_dict(), result.factors
    rows: list[Row] = []
    for i, mode in enumerate(result.modes[:modes]):
        repeated = (abs(factors / mode.factor - 1) <= 2 * model.analysis.tolerance).sum() > 1
        notes = [f"mode {i + 1} shares its factor with another, so one spring may raise it by less, or not at all"]
        springs = [(name, value_at(tables, name) or 0.0, float(slopes[i])) for name, slopes in derivatives.items()]
        rows += [
            {"mode": i + 1, "factor": mode.factor, "kind": mode.kind, "spring": name, "stiffness": k}
            | {"derivative": slope, "gain": slope * k / mode.factor, "warnings": notes * int(repeated)}
            for name, k, slope in sorted(springs, key=lambda spring: -spring[1] * spring[2])
        ]
    return rows or [{"factor": None}], result
