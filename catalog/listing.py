"""Versions and prices as the rows that `list --json` and `rates --json` print."""

from typing import Any

from catalog.describe import describe_prices
from catalog.entry import Entry
from tariffs.schema import Record


def version_row(entry: Entry) -> dict[str, Any]:
    days = {
        name: day and day.isoformat()
        for name, day in (("effective", entry.effective), ("ends", entry.ends))
    }
    return {"ref": entry.ref} | entry._asdict() | days


def rate_rows(record: Record) -> list[dict[str, Any]]:
    """Each charge's own fields, with its `number` for `review`, its `key` and a `description`."""
    descriptions = describe_prices(record)
    return [
        {"number": number, "key": key, "description": descriptions[key]}
        | charge.model_dump(mode="json")
        for number, (key, charge) in enumerate(record.prices(), 1)
    ]
