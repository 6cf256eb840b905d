"""What an analyst asks for, in the words that they type."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tariffs.errors import TariffError


class ReviewError(TariffError):
    """A decision that cannot be committed as it stands."""


@dataclass(frozen=True)
class Decision:
    by: str
    reason: str
    accept: Sequence[str] = ()
    """The ids of findings to settle."""
    charge: str | None = None
    """A charge's number in `rates`, its key, or words that fit one charge alone."""
    values: Mapping[str, str] = field(default_factory=dict)
    """New values by field: of the charge named or added, or else of the record."""
    add: bool = False
    remove: bool = False
    pick: str | None = None
    undo: int | None = None
