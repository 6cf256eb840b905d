"""Finds in a catalogue what an export needs, and holds back what should not go downstream."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from catalog.entry import Entry
from catalog.errors import NotFoundError
from catalog.export.hourly import HourlyPrices, hourly_prices
from catalog.export.prices import last_day
from catalog.export.urdb import UrdbRate, urdb_rate
from catalog.format.layout import PROPOSED
from catalog.snapshot import Snapshot
from tariffbook.analysis.eligibility import is_unmetered
from tariffbook.billing import riders_beside
from tariffs.account import Facts, by_fact_name
from tariffs.engine.shelf import elected_codes
from tariffs.errors import NotBillable
from tariffs.schema import Record
from tariffs.usage.model import Span


class Selection(NamedTuple):
    entries: list[Entry]
    proposed: list[Entry]
    """Left out, as are `unreviewed`."""
    unreviewed: list[Entry]


def select(
    snapshot: Snapshot, ref: str | None, *, all_versions: bool, proposed: bool, unreviewed: bool
) -> Selection:
    """One version, all of a schedule's, or with no ref the whole catalogue."""
    if ref is None:
        entries = snapshot.entries()
    else:
        entries = snapshot.versions(ref) if all_versions else [snapshot.find(ref)]
        proposed = proposed or ref.lower().endswith(PROPOSED)
    found = Selection([], [], [])
    for entry in entries:
        if not (entry.approved or proposed):
            found.proposed.append(entry)
        elif entry.needs_review and not unreviewed:
            found.unreviewed.append(entry)
        else:
            found.entries.append(entry)
    if ref and not found.entries:
        refuse_unreviewed([entry.ref for entry in found.unreviewed])
        raise NotFoundError(f"{entries[-1].ref} is only proposed; add --proposed to export it")
    return found


def refuse_unreviewed(refs: Sequence[str]) -> None:
    if refs:
        raise NotBillable(
            f"{', '.join(refs)} waits for review, and its prices may be wrong; settle it with "
            f"`tariffbook review {refs[0]}`, or add --unreviewed to export it as it is"
        )


def _refuse_unmetered(record: Record, facts: Facts) -> None:
    if is_unmetered(record) and "inventory" not in by_fact_name(facts):
        raise NotBillable(
            f"{record.ref} is priced by the fixture, which this format cannot hold; export it "
            "with --format json or --format csv"
        )


def _riders(snapshot: Snapshot, schedule: Record, days: Span, facts: Facts) -> list[Record]:
    entries = riders_beside(snapshot, schedule, days, elected_codes(facts))
    return [snapshot.record(entry) for entry in entries]


def export_urdb(
    snapshot: Snapshot, entry: Entry, facts: Facts, on: date | None, utility: str | None
) -> UrdbRate:
    """With the riders in force on the day `on`, or else on the version's first day."""
    record = snapshot.record(entry)
    _refuse_unmetered(record, facts)
    day = on or record.effective or snapshot.log()[-1].time.date()
    riders = _riders(snapshot, record, (day, day), facts)
    return urdb_rate(record, day, facts, riders, utility=utility, ends=last_day(snapshot, entry))


def export_hours(
    snapshot: Snapshot, ref: str, days: Span, facts: Facts, monthly_kwh: Decimal | None
) -> HourlyPrices:
    """As in a bill, a ref with no version follows the versions in force."""
    named = snapshot.schedule(ref) is None
    entries = [snapshot.find(ref)] if named else snapshot.in_force(ref, *days)
    records = [snapshot.record(entry) for entry in entries]
    _refuse_unmetered(records[-1], facts)
    versions = records[0] if named or records[0].effective is None else records
    riders = _riders(snapshot, records[-1], days, facts)
    return hourly_prices(versions, *days, facts, riders, monthly_kwh=monthly_kwh)
