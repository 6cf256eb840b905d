"""What comes of a filing. Kept apart so that a caller can hold one without loading the grammar."""

from dataclasses import dataclass

from extract.sheet import Amount
from tariffs.schema import Finding, Record


@dataclass(frozen=True)
class Extraction:
    records: tuple[Record, ...] = ()
    """One for each version in the filing, however many copies show it."""
    findings: tuple[Finding, ...] = ()
    """About the filing as a whole. Those about a sheet are on its record."""
    amounts: tuple[Amount, ...] = ()
    """Every amount on the copies that the records were read from, and what became of it."""
