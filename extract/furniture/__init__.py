"""Tells a sheet's body from what surrounds it: titles, headers, footers and stamps."""
