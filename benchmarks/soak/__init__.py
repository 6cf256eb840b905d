"""Tries to make intake lose something: `python -m benchmarks.soak --help`."""
