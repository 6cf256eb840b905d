"""The read-only server: a JSON API and pages. The printable redline shares its templates."""
