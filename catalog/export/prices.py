"""Records as JSON, and their prices as one flat table."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Any

from catalog.describe.charges import describe_prices
from catalog.describe.figures import describe_conditions
from catalog.entry import Entry
from catalog.export.cells import Cell
from catalog.jsonschema import record_schema
from catalog.snapshot import Snapshot

PRICE_COLUMNS = (
    *("ref", "utility", "code", "version", "kind", "status", "from", "to", "basis"),
    *("description", "price", "unit", "role", "period", "season", "blocks", "conditions"),
    *("rate_class", "schedules", "label", "key", "needs_review", "dockets"),
    *("filing", "page", "line", "quote", "commit"),
)


def records_json(snapshot: Snapshot, entries: Iterable[Entry]) -> dict[str, Any]:
    records = [snapshot.record(entry).model_dump(mode="json") for entry in entries]
    return {"commit": snapshot.commit, "records": records, "schema": record_schema()}


def last_day(snapshot: Snapshot, entry: Entry) -> date | None:
    """The day that it ends or gives way to the next version held; None while there is neither."""
    following = snapshot.successor(entry) if entry.approved else None
    replaced = following.effective - timedelta(1) if following and following.effective else None
    return min(filter(None, (entry.ends, replaced)), default=None)


def price_rows(snapshot: Snapshot, entries: Iterable[Entry]) -> Iterator[list[Cell]]:
    """One row of `PRICE_COLUMNS` for each price."""
    for entry in entries:
        record, ends = snapshot.record(entry), last_day(snapshot, entry)
        descriptions = describe_prices(record)
        for key, charge in record.prices():
            successors = (
                other.effective - timedelta(1)
                for other in record.charges
                if other.effective and (other.rider, other.key) == (charge.rider, key)
                if other.effective > (charge.effective or date.min)
            )
            in_minimum = key != charge.key
            yield [
                *(record.ref, record.utility, record.code, record.version),
                *(record.kind, record.status),
                max(filter(None, (record.effective, charge.effective)), default=None),
                min(filter(None, (ends, *successors)), default=None),
                record.basis,
                *(descriptions[key], charge.price, charge.unit),
                "minimum" if in_minimum else charge.role,
                *(charge.period, charge.season, " ".join(map(str, charge.blocks))),
                describe_conditions(charge.when),
                *(charge.rate_class, " ".join(charge.schedules), charge.label, key),
                *(record.needs_review, "; ".join(record.dockets)),
                *(charge.source.filing, charge.source.page, charge.source.line),
                *(charge.source.quote, snapshot.commit),
            ]
