"""Shows what reading the stored filings again would change."""

from decimal import Decimal

from catalog.describe.figures import counted, describe_price
from tariffbook.cli.output import one_line, say, warn
from tariffbook.intake.reread import RecordRevision, Revision
from tariffbook.intake.wording import describe


def print_revision(revision: Revision) -> None:
    for record in revision.records:
        waits = ", needs review" if record.needs_review else ""
        say(f"{record.ref}: {record.change}{waits}", bold=True)
        for line in _details(record):
            say(f"  {one_line(line)}")
    for note in revision.notes:
        say(one_line(note))
    for report in revision.unreadable:
        warn(f"error: {describe(report)[0]} (its stored reading stands)")


def _details(record: RecordRevision) -> list[str]:
    def price(value: Decimal | None, unit: str) -> str:
        return "none" if value is None else describe_price(value, unit)

    changes = [
        *(f"{p.label}: {price(p.old, p.unit)} -> {price(p.new, p.unit)}" for p in record.prices),
        *(f"{r.topic}, {r.subject}: {r.old or 'none'} -> {r.new or 'none'}" for r in record.rules),
        *(f"new finding: {message}" for message in record.raised),
        *(f"cleared: {message}" for message in record.cleared),
    ]
    return [*changes, f"differs in: {', '.join(record.fields)}"] if record.fields else changes


def print_ending(revision: Revision) -> None:
    read = f"Read {counted(revision.filings, 'filing')} again"
    versions = counted(len(revision.records), "version")
    if revision.commit:
        say(f"{read}: {versions} changed, commit {revision.commit[:10]}.")
    elif revision.differs:
        what = versions if revision.records else "no record, but the stored readings,"
        say(f"{read}: {what} would change. Nothing was committed; add --yes to commit.")
    else:
        say(f"{read}: nothing would change.")
    for warning in revision.warnings:
        warn(f"warning: {warning}")
