"""What became of one filing. This is the JSON of `ingest`, of the log and of the webhook."""

from collections.abc import Iterable
from typing import Literal

from catalog.derive.draft import VersionChange
from catalog.format.notes import Filing
from catalog.snapshot import Snapshot
from catalog.submission import Outcome
from tariffbook.intake.sources.arrival import Arrival, Refusal
from tariffbook.printable import printable
from tariffs.schema import Finding, Model, Record

Change = Literal["added", "updated", "removed", "unchanged"]
_CHANGES: dict[str, Change] = {
    "added": "added",
    "changed": "updated",
    "removed": "removed",
    "same": "unchanged",
}


class RecordReport(Model):
    ref: str
    change: Change
    needs_review: bool
    findings: tuple[str, ...] = ()
    """The messages of its open findings."""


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
    awaits: tuple[str, ...] = ()
    """The versions whose arrival will have it read again."""
    warnings: tuple[str, ...] = ()

    @property
    def stored(self) -> bool:
        return self.status in ("live", "review")


def not_stored(
    item: Arrival | Refusal,
    reason: str,
    findings: Iterable[Finding] = (),
    status: Literal["refused", "failed"] = "refused",
) -> Report:
    return Report(
        name=item.name,
        source=item.source,
        sha256=item.sha256 if isinstance(item, Arrival) else None,
        status=status,
        reason=printable(reason),
        findings=tuple(findings),
    )


def committed(arrival: Arrival, outcome: Outcome) -> Report:
    report = _stored(arrival, outcome.filings[0], tuple(map(record_report, outcome.changes)))
    return report.model_copy(update={"commit": outcome.commit, "warnings": tuple(outcome.warnings)})


def already_held(arrival: Arrival, filing: Filing, snapshot: Snapshot) -> Report:
    records = (
        RecordReport(
            ref=entry.ref,
            change="unchanged",
            needs_review=entry.needs_review,
            findings=_open_findings(snapshot.record(entry)) if entry.needs_review else (),
        )
        for entry in map(snapshot.find, filing.refs)
    )
    return _stored(arrival, filing, tuple(records))


def record_report(change: VersionChange) -> RecordReport:
    findings = _open_findings(change.after) if change.after else ()
    return RecordReport(
        ref=change.ref,
        change=_CHANGES[change.state],
        needs_review=bool(findings),
        findings=findings,
    )


def _open_findings(record: Record) -> tuple[str, ...]:
    return tuple(finding.message for finding in record.findings if finding.accepted is None)


def _stored(arrival: Arrival, filing: Filing, records: tuple[RecordReport, ...]) -> Report:
    waits = filing.needs_review or not records or any(record.needs_review for record in records)
    awaited = ("{}/{}@{}".format(*version) for version in filing.awaits)
    return Report(
        name=arrival.name,
        source=arrival.source,
        sha256=arrival.sha256,
        status="review" if waits else "live",
        records=records,
        findings=tuple(finding for finding in filing.findings if finding.accepted is None),
        awaits=tuple(ref for ref in awaited if ref not in filing.refs),
    )
