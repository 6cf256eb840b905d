"""What reading a filing needs from the catalogue: its hints, and the versions that it amends."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import date

from catalog.format.notes import Filing
from catalog.snapshot import Snapshot
from catalog.submission import Submission
from extract.hints import Hints
from tariffbook.intake.sources.arrival import Arrival
from tariffbook.intake.study import Study, Version
from tariffs.schema import Record


def as_text(hints: Hints) -> dict[str, str]:
    return {name: str(value) for name, value in asdict(hints).items() if value}


def hints_of(filing: Filing, over: Hints | None = None) -> Hints:
    """The hints that a filing was read with, except those that are given anew."""
    given = filing.hints | (as_text(over) if over else {})
    effective = date.fromisoformat(given["effective"]) if "effective" in given else None
    return Hints(given.get("utility"), given.get("schedule"), effective)


def arrival_of(snapshot: Snapshot, filing: Filing) -> Arrival:
    return Arrival(filing.name, filing.address or filing.name, snapshot.filing_bytes(filing.sha256))


def submission_of(arrival: Arrival, hints: Hints, study: Study) -> Submission:
    return Submission(
        sha256=arrival.sha256,
        name=arrival.name,
        records=study.records,
        findings=study.findings,
        hints=as_text(hints),
        awaits=study.awaits,
        address=arrival.source,
    )


def available(snapshot: Snapshot, sha256: str, wanted: Iterable[Version]) -> dict[Version, Record]:
    """Those of the versions that another filing gave: a redline is not split against itself."""
    return {
        version: record
        for version in wanted
        if (record := snapshot.get(*version))
        and any(origin.filing != sha256 for origin in record.origins)
    }
