"""Validation cards: models held against exact solutions and published values."""

from warpbeam.cards.outcome import CardOutcome, CheckOutcome
from warpbeam.cards.runner import run_cards, validate

__all__ = ["CardOutcome", "CheckOutcome", "run_cards", "validate"]
