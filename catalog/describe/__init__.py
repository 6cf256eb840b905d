"""The parts of a record in plain words, for terminals, pages and redlines."""

from catalog.describe.figures import describe_price as describe_price
