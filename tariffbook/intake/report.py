"""What became of one filing. This is the JSON of `ingest`, of the log and of the webhook."""

from collections.abc import Iterable
from typing import Literal

from tariffbook.intake.sources.arrival import Arrival, Refusal, printable
from tariffs.schema import Finding, Model


class RecordReport(Model):
    ref: str
    change: Literal["added", "updated", "removed", "unchanged"]
    needs_review: bool
    findings: tuple[str, ...] = ()
    """What waits for review, where this run wrote the record."""


class Report(Model):
    name: str
    source: str
    sha256: str | None = None
    status: Literal["live", "review", "refused", "failed"]
    """`refused` is the file's fault. `failed` is the catalogue's, and is worth trying again."""
    reason: str | None = None
    commit: str | None = None
    """None where nothing was committed, as when the catalogue already held the filing."""
    records: tuple[RecordReport, ...] = ()
    findings: tuple[Finding, ...] = ()
    """About the filing as a whole."""

    @classmethod
    def refusal(cls, item: Arrival | Refusal, reason: str) -> "Report":
        sha256 = item.sha256 if isinstance(item, Arrival) else None
        return cls(
            name=item.name,
            source=item.source,
            sha256=sha256,
            status="refused",
            reason=printable(reason),
        )

    @property
    def stored(self) -> bool:
        return self.status in ("live", "review")


def exit_status(statuses: Iterable[str]) -> int:
    """1 where any file was not stored, else 3 where anything waits for review."""
    seen = set(statuses)
    return 1 if seen & {"refused", "failed"} else 3 if "review" in seen else 0
