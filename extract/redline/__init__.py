"""Splits a redline into the two versions that it shows."""
