"""The parts of a record in plain words, for terminals, pages and redlines."""
