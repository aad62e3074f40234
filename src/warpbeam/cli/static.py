"""`warpbeam static`."""

from argparse import ArgumentParser, Namespace

from warpbeam.analysis.static import static
from warpbeam.cli.printing import add_model, add_outputs, deliver
from warpbeam.io.reader import load
from warpbeam.io.tables.static import THEORIES, static_tables


def configure(parser: ArgumentParser) -> None:
    """Declares the arguments."""
    add_model(parser)
    parser.add_argument(
        "--theory",
        choices=THEORIES,
        type=str.lower,
        default="first",
        help="first order (the default), second order or large displacements",
    )
    add_outputs(parser)


def run(arguments: Namespace) -> int:
    """Prints displacements, reactions and member forces, for each combination."""
    result = static(load(arguments.model), arguments.theory, combination=arguments.combination)
    each = result.combinations.values() or [result]
    deliver(result, lambda: (table for one in each for table in static_tables(one)), arguments)
    return 0
