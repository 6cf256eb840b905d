"""Glyphs and rules to lines and cells, whichever reader found them."""
