"""What differs between utilities, read from one data file for each."""

from extract.utilities.files import load_utilities
from extract.utilities.model import Utilities, Utility

__all__ = ["Utilities", "Utility", "load_utilities"]
