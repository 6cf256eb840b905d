"""Gets filings from wherever they arrive into the catalogue."""
