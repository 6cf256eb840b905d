"""Readers that turn a PDF page into glyphs and rules."""
