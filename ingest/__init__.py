"""Bytes to a `Document`: text with its places and marks. Knows no tariffs."""
