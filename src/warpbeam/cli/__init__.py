"""The `warpbeam` command. Each subcommand is a module with `configure(parser)` and `run(arguments) -> status`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from warpbeam.errors import AnalysisError, ModelError
from warpbeam.version import __version__

COMMANDS = {
    "buckle": "find the lowest buckling factors and modes",
    "static": "find displacements, reactions and member forces",
    "path": "follow the load-displacement path to the limit load",
    "report": "write a self-contained HTML report",
    "study": "vary values of a model and tabulate the factors",
    "section": "print or draw a section's constants",
    "expand": "print a model with its lattices and folded plates written out",
    "example": "list the example models, or copy one out",
    "schema": "print the JSON Schema of model files",
    "validate": "run validation cards",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="warpbeam", description="Buckling of thin-walled beams and frames.")
    parser.add_argument("--version", action="version", version=f"warpbeam {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if words[:1] == [name]:  # only the chosen command is imported, to keep the start quick
            module = import_module(f"warpbeam.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    try:
        return int(arguments.run(arguments))
    except (ModelError, AnalysisError) as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        return 2 if isinstance(error, ModelError) else 3
