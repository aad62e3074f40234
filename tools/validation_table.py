"""Writes the tables of docs/validation.md: python tools/validation_table.py [PATH ...]

It runs the cards in the files and folders named, or all of them. The other cards keep their rows.
"""

import inspect
import re
import sys
from pathlib import Path

from warpbeam.cards.functions import analytic_functions, analytic_modules
from warpbeam.cards.outcome import CardOutcome, CheckOutcome
from warpbeam.cards.reader import find_cards
from warpbeam.cards.runner import run_cards

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "validation.md"
HEADINGS = {
    "cards": ["Card", "Source", "Checks", "Largest difference", "Allowed there"],
    "printed": ["Card", "Check", "Printed", "Reference", "Ours", "Why they differ"],
    "functions": ["Function", "What it gives"],
}


def link(file: Path) -> str:
    return f"(../{file.resolve().relative_to(ROOT).as_posix()})"


def card_rows(card: CardOutcome) -> dict[str, list[str]]:
    """The card's rows in each table."""
    worst = max(card.checks, key=lambda check: (_percent(check), -check.tolerance))
    summary = [card.source, len(card.checks), f"{_percent(worst):.2f}%", f"{100 * worst.tolerance:.3g}%"]
    printed = [
        [check.name, *map(_figure, (check.printed, check.reference)), _figure(check.result, 4), check.reason]
        for check in card.checks
        if check.printed is not None
    ]
    return {
        "cards": [_row(f"[{card.title}]{link(card.file)}", *summary)],
        "printed": [_row(f"[{card.file.parent.name}/{card.file.stem}]{link(card.file)}", *row) for row in printed],
    }


def function_rows() -> list[str]:
    """Each public name of `warpbeam.analytic` with its arguments and the first paragraph of its docstring."""
    return [
        _row(
            f"`{module}.{name}({', '.join(inspect.signature(function).parameters)})`",
            (function.__doc__ or "").split("\n\n")[0],
        )
        for module in analytic_modules()
        for name, function in analytic_functions(module).items()
    ]


def rows_on(page: str, table: str, file: Path | None = None) -> list[str]:
    """The rows that a table has now, or those of one card."""
    rows = _block(table).findall(page)[0].splitlines()[2:]
    return [row for row in rows if file is None or link(file) in row]


def with_rows(page: str, table: str, rows: list[str]) -> str:
    headings = HEADINGS[table]
    lines = [f"<!-- {table} -->", _row(*headings), "|---" * len(headings) + "|", *rows, "<!-- end -->"]
    return _block(table).sub(lambda _: "\n".join(lines), page)


def _block(table: str) -> re.Pattern[str]:
    return re.compile(f"<!-- {table} -->\n(.*?)<!-- end -->", re.DOTALL)


def _row(*cells: object) -> str:
    return "| " + " | ".join(" ".join(str(cell).split()).replace("|", "\\|") for cell in cells) + " |"


def _percent(check: CheckOutcome) -> float:
    return round(100 * abs(check.difference or 0.0), 2)


def _figure(value: float | None, digits: int = 6) -> str:
    return f"{float(f'{value:.{digits}g}'):,.10g}"


def main(paths: list[str]) -> None:
    files = find_cards([ROOT / "validation"])
    cards = list(run_cards(paths or files))
    fresh = {card.file.resolve(): card_rows(card) for card in cards if card.passed}
    page = with_rows(PAGE.read_text(encoding="utf-8"), "functions", function_rows())
    for table in ("cards", "printed"):
        rows = [fresh[file][table] if file in fresh else rows_on(page, table, file) for file in files]
        page = with_rows(page, table, [row for of_card in rows for row in of_card])
    PAGE.write_text(page, encoding="utf-8", newline="\n")
    if failed := [str(card.file) for card in cards if not card.passed]:
        raise SystemExit(f"these cards fail, so their rows were not written: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
