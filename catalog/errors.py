"""The catalogue's errors."""

from tariffs.errors import TariffError


class CatalogError(TariffError):
    """The catalogue is missing, damaged, too new, or cannot be written."""


class NotFoundError(TariffError):
    """A name fits nothing in the catalogue, or more than one thing."""
