"""The chart of one part of a study."""

from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from warpbeam.io.pictures.figures import STYLE, plain
from warpbeam.studies.interaction import ANGLE
from warpbeam.studies.point import LABEL, Row
from warpbeam.studies.ranges import split_unit
from warpbeam.studies.sheet import Sheet, text_of

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
_MARKERS = ("circle", "square", "diamond", "triangle-up", "x")
_DASHES = ("dash", "dot", "dashdot", "longdash")
_MOST_LINES = 60


def figure(sheet: Sheet) -> go.Figure:
    """One line for each combination of the varied values that are not on an axis."""
    x, ys = _axes(sheet)
    apart = [key for key in _distinguishing(sheet) if key not in (x, *ys)]
    lines: dict[str, list[Row]] = {}
    for row in sheet.rows:
        lines.setdefault(", ".join(_named(key, row.get(key)) for key in apart), []).append(row)
    positions, unit = _positions([row.get(x) for row in sheet.rows])
    chart = go.Figure(layout=_layout(sheet, f"{x} ({unit.strip()})" if unit else x, ys))
    chart.update_xaxes(type="category" if positions is None else "log" if "x" in sheet.part.chart.log else "linear")
    for i, (name, rows) in enumerate(list(lines.items())[:_MOST_LINES]):
        at = [plain(text_of(row.get(x))) if positions is None else positions.get(repr(row.get(x))) for row in rows]
        if positions is not None and x in sheet.varied:
            at, rows = map(list, zip(*sorted(zip(at, rows), key=lambda pair: pair[0] or 0)))
        chart.add_traces(_traces(i, name, at, rows, ys, bars=x == "spring", joined=positions is not None))
    if len(lines) > _MOST_LINES:
        chart.update_layout(legend_title_text=f"The first {_MOST_LINES} of {len(lines)} lines")
    return chart


def _traces(i: int, name: str, x: list[Any], rows: list[Row], ys: list[str], bars: bool, joined: bool) -> list[Any]:
    colour, marker = _COLOURS[i % len(_COLOURS)], _MARKERS[i // len(_COLOURS) % len(_MARKERS)]
    traces = []
    for j, (y, dash) in enumerate(zip(ys, ("solid", *(dash for dash, _ in zip(cycle(_DASHES), ys))))):
        values = [value if isinstance(value := row.get(y), int | float) else None for row in rows]
        label = ": ".join(filter(None, [name, y if len(ys) > 1 else ""])) or y
        notes = [plain(row.get("finding") or row.get("kind") or "") for row in rows]
        common = {"x": x, "y": values, "name": plain(label), "hovertext": notes, "marker_color": colour}
        if bars:
            traces.append(go.Bar(**common))
            continue
        mode = "markers" if not joined or len(rows) == 1 else "lines" if j else "lines+markers"
        line = {"dash": dash, "color": colour, "width": 1.5}
        traces.append(go.Scatter(**common, mode=mode, line=line, marker_symbol=marker + "-open" * bool(j)))
    return traces


def _axes(sheet: Sheet) -> tuple[str, list[str]]:
    part, found = sheet.part, sheet.found
    longest = max(reversed(sheet.varied), key=lambda key: len({repr(row[key]) for row in sheet.rows}), default="")
    if part.interaction:
        x, ys = found[0], found[1:2]
    elif part.derivatives:
        x, ys = longest or "spring", ["gain"]
    else:
        x, ys = longest, found[:1] + [f"factor_{mode}" for mode in range(2, part.modes + 1)]
    return part.chart.x or x, list(part.chart.y) or ys


def _distinguishing(sheet: Sheet) -> list[str]:
    """Values that `points` gives together are told apart by their label, or by the one on the axis."""
    together = {key for point in sheet.part.points for key in point}
    keys = [key for key in sheet.varied if not (sheet.part.interaction and key == ANGLE)]
    if LABEL in together:
        keys = [key for key in keys if key == LABEL or key not in together]
    elif _axes(sheet)[0] in together:
        keys = [key for key in keys if key not in together]
    return keys + ["mode", "spring"] * sheet.part.derivatives


def _named(key: str, value: Any) -> str:
    return text_of(value) if key in (LABEL, "spring") else f"{key} = {text_of(value)}"


def _positions(values: list[Any]) -> tuple[dict[str, float] | None, str]:
    """Where each value lies on a numeric axis, and the unit; None if they are names."""
    given = [value for value in values if value is not None]
    try:
        numbers, unit = split_unit(given)
    except ValueError:
        return None, ""
    return (dict(zip(map(repr, given), numbers)) if given else None), unit


def _layout(sheet: Sheet, x: str, ys: list[str]) -> dict[str, Any]:
    log = "y" in sheet.part.chart.log
    return STYLE | {
        "title": {"text": plain(sheet.part.title), "font": {"size": 16}},
        "xaxis": {"title": {"text": plain(x)}, "showgrid": True, "exponentformat": "e"},
        "yaxis": {
            "title": {"text": plain(ys[0])},
            "showgrid": True,
            "exponentformat": "e",
            "type": "log" if log else "linear",
            "rangemode": "tozero",
        },
        "margin": {"t": 50, "b": 50},
    }
