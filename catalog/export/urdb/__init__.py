"""A schedule in version 8 of OpenEI's Utility Rate Database format."""

from catalog.export.urdb.record import UrdbRate, urdb_rate

__all__ = ["UrdbRate", "urdb_rate"]
