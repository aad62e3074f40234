"""Outcomes as plain text."""

import textwrap
from collections.abc import Sequence

from warpbeam.cards.outcome import CardOutcome, CheckOutcome

_WIDTH = 110


def card_text(card: CardOutcome) -> str:
    """A card's heading and a row for each check."""
    width = max(len("check"), *(len(check.name) for check in card.checks))
    lines = [f"{card.title}  ({card.file.name})", *_wrap(card.source, 2)]
    lines.append(f"  {'check':<{width}}  {'reference':>12}  {'result':>12}  {'difference':>10}  {'allowed':>8}")
    told = card.source
    for check, following in zip(card.checks, [*card.checks[1:], None]):
        result = "none" if check.result is None else f"{check.result:.7g}"
        difference = "" if check.difference is None else f"{check.difference:+z.4%}"
        lines.append(
            f"  {check.name:<{width}}  {check.reference:>12.7g}  {result:>12}  {difference:>10}"
            f"  {100 * check.tolerance:>7.3g}%  {'ok' if check.passed else 'FAILED'}"
        )
        if check.origin != told:
            lines += _wrap(f"reference: {(told := check.origin)}", 6)
        lines += _wrap(check.problem or "", 6)
        # A reason that several rows share stands once, under the last of them.
        lines += _wrap(_beside(check, with_reason=following is None or following.reason != check.reason), 6)
    return "\n".join(lines)


def summary_text(cards: Sequence[CardOutcome]) -> str:
    checks = [check for card in cards for check in card.checks]
    passed = sum(check.passed for check in checks)
    lines = [f"{passed} of {len(checks)} checks passed, in {len(cards)} card{'s' * (len(cards) != 1)}."]
    return "\n".join(lines + [f"FAILED: {card.file}" for card in cards if not card.passed])


def _beside(check: CheckOutcome, with_reason: bool) -> str:
    values = {"printed": check.printed, "the source's formula": check.formula}
    parts = [f"{k} {v:.6g} ({v / check.reference - 1:+z.2%})" for k, v in values.items() if v is not None]
    return "; ".join(parts) + (f": {check.reason}" if with_reason and check.reason else "")


def _wrap(text: str, indent: int) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=" " * indent, subsequent_indent=" " * indent)
