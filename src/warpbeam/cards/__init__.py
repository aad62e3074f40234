"""Validation cards: models held against exact solutions and published values."""
