"""Reads stored filings again, as after an upgrade, and says what the new readings would change."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.derive.draft import VersionChange
from catalog.diff import PriceChange, RuleChange, diff_records
from catalog.format.notes import Filing
from catalog.snapshot import Snapshot
from catalog.store import Catalog
from catalog.submission import Submission
from extract.utilities import load_utilities
from tariffbook.intake import stored
from tariffbook.intake.dispatch import Dispatcher, Ticket
from tariffbook.intake.pipeline import with_earlier
from tariffbook.intake.report import RecordReport, Report, not_stored, record_report
from tariffbook.intake.sources.arrival import Arrival
from tariffbook.intake.study import Job
from tariffs.schema import Model, Record


class RecordRevision(RecordReport):
    prices: tuple[PriceChange, ...] = ()
    rules: tuple[RuleChange, ...] = ()
    fields: tuple[str, ...] = ()
    """The names of the record's fields that differ."""
    raised: tuple[str, ...] = ()
    """The findings that are new."""
    cleared: tuple[str, ...] = ()


class Revision(Model):
    """What reading again changes. `commit` is None until it is committed."""

    filings: int
    differs: bool
    commit: str | None
    needs_review: bool
    records: tuple[RecordRevision, ...]
    notes: tuple[str, ...]
    """What changes in the findings about whole filings."""
    unreadable: tuple[Report, ...]
    """Filings that can no longer be read. Their stored readings stand."""
    warnings: tuple[str, ...]


class Rereading(NamedTuple):
    catalog: Catalog
    submissions: list[Submission]
    unreadable: list[Report]

    def revise(self, *, commit: bool) -> Revision:
        before = self.catalog.snapshot()
        outcome = self.catalog.replace_readings(self.submissions, commit=commit)
        return Revision(
            filings=len(self.submissions),
            differs=outcome.differs,
            commit=outcome.commit,
            needs_review=outcome.needs_review,
            records=tuple(_revision(c) for c in outcome.changes if c.state != "same"),
            notes=tuple(note for filing in outcome.filings for note in _notes(before, filing)),
            unreadable=tuple(self.unreadable),
            warnings=tuple(outcome.warnings),
        )


def read_again(
    catalog: Catalog, names: Sequence[str], dispatcher: Dispatcher[Arrival]
) -> Rereading:
    """All the filings, or those named by file name or hash. Nothing is committed."""
    snapshot, utilities = catalog.snapshot(), load_utilities(catalog.utilities_folder)
    filings = {
        f.sha256: f for f in (map(snapshot.find_filing, names) if names else snapshot.filings())
    }

    def tickets() -> Iterator[Ticket[Arrival]]:
        for filing in filings.values():
            arrival = stored.arrival_of(snapshot, filing)
            yield Ticket(
                arrival, Job(filing.name, arrival.data, stored.hints_of(filing), utilities)
            )

    rereading = Rereading(catalog, [], [])
    for ticket in dispatcher.run(tickets()):
        arrival, job, study = ticket.tag, ticket.job, ticket.study
        assert job and study
        if fuller := with_earlier(catalog, arrival, ticket):
            dispatcher.add(Ticket(arrival, fuller))
        elif study.error:
            rereading.unreadable.append(not_stored(arrival, study.error))
        else:
            rereading.submissions.append(stored.submission_of(arrival, job.hints, study))
    return rereading


def _revision(change: VersionChange) -> RecordRevision:
    report, before, after = record_report(change), change.before, change.after
    if before is None or after is None:
        return RecordRevision(**dict(report), raised=report.findings)
    diff = diff_records(before, after, text=False)
    were = [finding.message for finding in before.findings if finding.accepted is None]
    return RecordRevision(
        **dict(report),
        prices=diff.prices,
        rules=diff.rules,
        fields=tuple(n for n in Record.model_fields if getattr(before, n) != getattr(after, n)),
        raised=tuple(message for message in report.findings if message not in were),
        cleared=tuple(message for message in were if message not in report.findings),
    )


def _notes(before: Snapshot, filing: Filing) -> list[str]:
    old = [finding.message for finding in before.find_filing(filing.sha256).findings]
    new = [finding.message for finding in filing.findings]
    return [
        *(f"{filing.name}: new finding: {message}" for message in new if message not in old),
        *(f"{filing.name}: cleared: {message}" for message in old if message not in new),
    ]
