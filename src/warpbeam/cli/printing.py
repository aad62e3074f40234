"""What the analysing commands share: their arguments, and how a result reaches the terminal."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable

from pydantic_core import to_json

from warpbeam.io.tables.table import Table, as_text, printable
from warpbeam.results.common import Result


def add_model(parser: ArgumentParser) -> None:
    """The model file and the choice of one combination."""
    parser.add_argument("model", metavar="MODEL", help="a TOML or JSON model file")
    parser.add_argument("--combination", metavar="NAME", help="analyse this combination of load cases alone")


def add_outputs(parser: ArgumentParser) -> None:
    """`--json` and `--vtk`, which `deliver` obeys."""
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")
    parser.add_argument("--vtk", metavar="DIR", help="write files for ParaView into this folder")


def warn(warnings: Iterable[str]) -> None:
    """Prints each warning once, on standard error."""
    for warning in dict.fromkeys(warnings):
        print(f"warning: {printable(warning)}", file=sys.stderr)


def deliver(result: Result, tables: Callable[[], Iterable[Table]], arguments: Namespace) -> None:
    """Prints the warnings, writes the files and prints the result. Nothing is printed if the files cannot be written."""
    warn(result.warnings)
    if arguments.vtk is not None:
        from warpbeam.io.vtk import write_vtk

        print(f"Open {write_vtk(result, arguments.vtk)} in ParaView.", file=sys.stderr)
    if arguments.json:
        print(_json_text(result))
        return
    heading = [printable(result._structure.model.title)]
    if result.units:
        heading.append("Units: {length} and {force}".format_map(result.units))
    print("\n\n".join(filter(None, ["\n".join(filter(None, heading)), *map(as_text, tables())])))


def _json_text(result: Result) -> str:
    """Strict JSON in ASCII, which every console and every reader takes."""
    text = to_json(result.to_dict(), inf_nan_mode="null").decode()  # type: ignore[attr-defined]
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]+", lambda run: json.dumps(run[0])[1:-1], text)
