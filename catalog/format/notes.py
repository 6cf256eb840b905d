"""What the catalogue keeps beside the records: a note on each filing, and the corrections."""

from datetime import datetime
from typing import Any, Literal

from pydantic import Field

from tariffs.schema import Charge, Exact, Finding, Model


class Filing(Model):
    """One stored file, and what came of reading it."""

    sha256: str
    name: str
    """The name that it first came under."""
    medium: Literal["pdf", "text"]
    address: str | None = None
    """Where it first came from."""
    hints: dict[str, str] = Field(default_factory=dict)
    dockets: tuple[str, ...] = ()
    refs: tuple[str, ...] = ()
    """The versions that it holds a copy of."""
    awaits: tuple[tuple[str, str, str], ...] = ()
    """The utility, code and version of each record that would let it be read in full."""
    findings: tuple[Finding, ...] = ()
    """Those about the filing as a whole."""

    @property
    def extension(self) -> str:
        return "pdf" if self.medium == "pdf" else "txt"

    @property
    def needs_review(self) -> bool:
        return any(finding.accepted is None for finding in self.findings)


class Copy(Model):
    """One copy of a sheet in a filing. Of two on the same side, the nearer to `first` is meant."""

    filing: str
    side: str
    first: int


class Target(Model):
    """A charge, as it stood when it was corrected."""

    key: str
    price: Exact
    unit: str
    nth: int = 0
    """Which of them, where several have this key and price."""


class Edit(Model):
    field: str
    """A dotted path into the charge, where the correction names one, or else into the record."""
    was: Any
    value: Any


class Correction(Model):
    """One decision of an analyst's, laid over what was extracted."""

    by: str
    at: datetime
    reason: str
    pick: Copy | None = None
    """The copy that stands, where the copies disagree."""
    charge: Target | None = None
    edits: tuple[Edit, ...] = ()
    remove: bool = False
    add: Charge | None = None
    alike: int = 0
    """How many other charges had the price and unit of the one added or removed. More than that
    means that a later reading has the same charge under another key."""
    accepts: tuple[str, ...] = ()
    """The ids of the findings that it settles."""

    @property
    def signature(self) -> str:
        return f"{self.by}: {self.reason}"
