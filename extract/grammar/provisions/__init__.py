"""Clauses that price more than one meter's plain usage."""

from extract.grammar.draft import Draft


def read_provisions(draft: Draft) -> None:
    """Runs before the general recognisers, to claim what they would misread."""


def finish_provisions(draft: Draft) -> None:
    """Runs after them."""
