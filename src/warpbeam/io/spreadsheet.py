"""CSV in which text stays text when a spreadsheet opens it."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from warpbeam.io.files import AnyPath, write_file


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Numbers in full, None and NaN as empty cells, and an apostrophe before text that would be run as a formula."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_cell, row) for row in (header, *rows))
    return buffer.getvalue()


def write_csv(path: AnyPath, header: Sequence[str], rows: Iterable[Iterable[object]]) -> Path:
    """Text beyond ASCII gets the byte-order mark without which Excel misreads it."""
    text = csv_text(header, rows)
    return write_file(path, text if text.isascii() else "\ufeff" + text)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return None if math.isnan(value) else float(value)
    if value is None or isinstance(value, str):
        risky = value and (value[0] in "\t\r\n" or value.lstrip().startswith(tuple("=+-@＝＋－＠")))
        return f"'{value}" if risky else value
    return value
