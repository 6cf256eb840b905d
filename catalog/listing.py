"""Versions, prices and account facts as `list`, `rates` and `show` give them."""

from datetime import date
from typing import Any

from catalog.describe.charges import describe_prices
from catalog.entry import Entry
from catalog.snapshot import Snapshot
from tariffs.facts import STANDARD, facts_mentioned, facts_taken
from tariffs.schema import Fact, Record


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


def account_facts(snapshot: Snapshot, record: Record) -> list[Fact]:
    """What a bill on this record takes, with the riders that a customer could elect beside it."""
    if record.kind == "rider":
        return [fact for fact in facts_taken(record) if fact.name in facts_mentioned(record)]
    riders = snapshot.riders(record.utility, record.effective or date.min)
    facts = facts_taken(record)
    if codes := sorted({rider.code for rider in riders if rider.applies == "elected"}):
        words = (
            f"The riders that the customer elected, of {', '.join(codes)}; each has its own facts."
        )
        facts = [fact for fact in facts if fact.name != "riders"]
        facts.append(STANDARD["riders"].model_copy(update={"description": words}))
    return facts
