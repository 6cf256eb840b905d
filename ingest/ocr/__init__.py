"""Scanned pages to glyphs and rules, through Tesseract."""
