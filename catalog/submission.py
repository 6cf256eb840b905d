"""What is handed to the catalogue for one filing, and what came of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tariffs.schema import Finding, Record

if TYPE_CHECKING:
    from catalog.derive.draft import VersionChange
    from catalog.format.notes import Filing


@dataclass(frozen=True)
class Submission:
    """One reading of one filing. The fields after `records` are those of `Filing`."""

    sha256: str
    name: str
    records: Sequence[Record] = ()
    findings: Sequence[Finding] = ()
    hints: Mapping[str, str] = field(default_factory=dict)
    awaits: Sequence[tuple[str, str, str]] = ()
    address: str | None = None


@dataclass(frozen=True)
class Outcome:
    commit: str | None
    """None where nothing differed, or where it was only a preview."""
    differs: bool
    changes: Sequence["VersionChange"] = ()
    """Each version that was read or corrected, and each neighbour whose findings changed."""
    filings: Sequence["Filing"] = ()
    warnings: Sequence[str] = ()

    @property
    def needs_review(self) -> bool:
        records = (change.after for change in self.changes if change.after)
        return any(r.needs_review for r in records) or any(f.needs_review for f in self.filings)
