"""Bills every record of some filings, and prints what each one lacks as a Markdown table.

    python -m benchmarks.coverage ../shared/filings/pdf/* ../shared/filings/text/*

Each record gets a month of made-up 15-minute usage, and each fact that its bill asks for.
"""

import csv
import shlex
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from catalog.snapshot import Snapshot
from catalog.store import Catalog
from extract.hints import Hints
from tariffbook.billing import bill
from tariffbook.intake.run import ingest
from tariffs.bill import Bill
from tariffs.errors import FactNeeded, TariffError
from tariffs.facts import facts_accepted
from tariffs.provisions.inputs import Event, HourlyPrices
from tariffs.schema import Record
from tariffs.usage.model import Intervals

UNDATED = date(2018, 1, 1)
NUMBERS = {"contract_kw": 1500, "standby_kw": 400, "firm_kw": 300, "capacity_factor": 70}
ANY_NUMBER = 500
_ABSENT_RIDER = ": not in the catalogue for these days"


@dataclass(frozen=True)
class Outcome:
    record: Record
    asked: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    refusal: str = ""
    note: str = ""


def _month(record: Record, scale: float = 1) -> Intervals:
    """The first whole month in force: a load that peaks by day, and exports around noon."""
    first = ((record.effective or UNDATED) - timedelta(1)).replace(day=1) + timedelta(31)
    days = (first.replace(day=1), (first.replace(day=1) + timedelta(31)).replace(day=1))
    start, end = (datetime.combine(day, time(), ZoneInfo(record.timezone)) for day in days)
    starts = np.arange(int(start.timestamp()), int(end.timestamp()), 900)
    quarter = np.arange(len(starts)) % 96
    kwh = (200 + 120 * np.sin(np.pi * quarter / 96)) * scale
    sent = np.where(abs(quarter - 48) < 4, 20, 0)
    return Intervals.from_kwh(starts, kwh, minutes=15, received_kwh=sent, kvarh=kwh / 2, decimals=3)


def _plain_schedule(snapshot: Snapshot, record: Record) -> Record:
    """A large general schedule of about the same date, to go with a rider or a baseline."""
    entries = [
        entry
        for entry in snapshot.entries()
        if (entry.utility, entry.kind, entry.status) == (record.utility, "schedule", record.status)
        and "large general" in entry.title.lower()
    ]
    day = record.effective or UNDATED
    nearest = min(entries, key=lambda e: (len(e.code), abs((e.effective or UNDATED) - day)))
    return snapshot.record(nearest)


def _answer(snapshot: Snapshot, record: Record, name: str) -> object:
    usage = _month(record)
    at = datetime.fromtimestamp(int(usage.starts[96 * 9 + 56]), ZoneInfo(record.timezone))
    figures = {"forecast_kw": Decimal(1300), "price": Decimal("0.2"), "adder": Decimal("0.01")}
    match name:
        case "baseline":
            return _month(record, 0.9)
        case "baseline_schedule":
            return _plain_schedule(snapshot, record).ref
        case "hourly_prices":
            return HourlyPrices(dict.fromkeys(usage.starts[::4].tolist(), Decimal("0.04")))
        case "events":
            return [Event(at, at + timedelta(hours=2), None, **figures)]
        case "inventory":
            items = (charge for charge in record.charges if charge.item and not charge.when)
            return {charge.item: 2 for charge in items}
    fact = facts_accepted(record)[name]
    return "no" if fact.kind == "flag" else next(iter(fact.choices), NUMBERS.get(name, ANY_NUMBER))


def _bill(snapshot: Snapshot, record: Record, ref: str, facts: dict[str, object]) -> Bill:
    """Answers whatever the bill asks for, by adding to `facts`."""
    while True:
        try:
            return bill(snapshot, ref, _month(record), facts)[0]
        except FactNeeded as needed:
            if needed.fact in facts:
                raise
            facts[needed.fact] = _answer(snapshot, record, needed.fact)


def outcome_of(snapshot: Snapshot, record: Record) -> Outcome:
    """A rider is billed with a schedule, and answers only for what it adds to the lacks."""
    if not record.charges and any(limit.on == "closed" for limit in record.availability):
        return Outcome(record, missing=("Every price: the sheet is closed and prints none",))
    is_rider = record.kind == "rider"
    schedule = _plain_schedule(snapshot, record) if is_rider else record
    day = max(each.effective or UNDATED for each in (record, schedule))
    dated = record.model_copy(update={"effective": day})
    facts: dict[str, object] = {"riders": record.code} if record.applies == "elected" else {}
    try:
        known = _bill(snapshot, dated, schedule.ref, {}).missing if is_rider else ()
        made = _bill(snapshot, dated, schedule.ref, facts)
    except TariffError as error:
        return Outcome(record, refusal=str(error))
    if record.ref in made.refs:
        missing = tuple(entry for entry in made.missing if entry not in known)
        return Outcome(record, tuple(sorted(facts.keys() - {"riders"})), missing)
    if any(use.code == record.code and use.treatment == "included" for use in schedule.riders):
        return Outcome(record, note="within the schedules' prices")
    return Outcome(record, refusal=f"it does not reach a bill on {schedule.ref}")


def outcomes(snapshot: Snapshot) -> list[Outcome]:
    entries = sorted(
        snapshot.entries(), key=lambda e: (e.schedule, not e.approved, e.effective or date.max)
    )
    return [outcome_of(snapshot, snapshot.record(entry)) for entry in entries]


def catalogue_of(filings: Iterable[Path], folder: Path) -> Snapshot:
    """Filings are given the hints that an `expected/hints.tsv` two folders up lists for them."""
    catalog = Catalog.create(folder)
    for path in filings:
        listing, options = path.parents[2] / "expected" / "hints.tsv", []
        if listing.exists():
            rows = csv.DictReader(listing.read_text().splitlines(), delimiter="\t")
            options = next((shlex.split(r["args"]) for r in rows if r["filing"] == path.name), [])
        given = dict(zip(options[::2], options[1::2], strict=True))
        day = date.fromisoformat(given["--effective"]) if "--effective" in given else None
        hints = Hints(given.get("--utility"), given.get("--schedule"), day)
        for report in ingest(catalog, [str(path)], hints=hints):
            if not report.stored:
                raise TariffError(f"{report.name}: {report.reason}")
    return catalog.snapshot()


def _lacks(outcome: Outcome, short: dict[str, str]) -> str:
    if outcome.refusal:
        return f"**Does not bill:** {outcome.refusal}"
    riders = [entry for entry in outcome.missing if entry.endswith(_ABSENT_RIDER)]
    lacks = [entry.partition("; give")[0] for entry in outcome.missing if entry not in riders]
    if names := {short[entry.removesuffix(_ABSENT_RIDER)] for entry in riders}:
        ordered = sorted(names, key=lambda name: (len(name), name))
        lacks.append(f"Unfiled riders: {', '.join(ordered)}")
    return ". ".join(lacks) or f"Billed in full {outcome.note}".strip()


def table(found: Sequence[Outcome]) -> Iterator[str]:
    """Riders go by their leaf numbers where they have them."""
    uses = (use for outcome in found for use in outcome.record.riders)
    short = {use.label: use.leaf or use.code or use.label for use in uses}
    yield "| Record | Facts asked for | Billed in full, or what it lacks |"
    yield "| --- | --- | --- |"
    rows = groupby(found, lambda each: (each.record.schedule, each.asked, _lacks(each, short)))
    for (name, asked, lacks), same in rows:
        versions = ", ".join(outcome.record.ref.removeprefix(name) for outcome in same)
        yield f"| {name} {versions} | {', '.join(f'`{fact}`' for fact in asked)} | {lacks} |"


def main() -> None:
    filings = [Path(name).resolve() for name in sys.argv[1:]]
    if not filings:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        print("\n".join(table(outcomes(catalogue_of(filings, Path(folder) / "catalog")))))


if __name__ == "__main__":
    main()
