"""Ranks the schedules that are open to a customer, on their own usage."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from catalog.errors import NotFoundError
from catalog.snapshot import Snapshot
from catalog.store import Catalog, snapshot_of
from tariffbook.analysis.eligibility import Customer, eligibility, load_of
from tariffbook.analysis.notes import dated_notes
from tariffbook.billing import CatalogBiller
from tariffbook.outdated import LONGEST_QUIET
from tariffs.account import Account, Facts, by_fact_name, suggestion
from tariffs.bill import Bill
from tariffs.errors import FactError, FactNeeded, TariffError
from tariffs.facts import STANDARD, facts_accepted
from tariffs.numbers import NO_DOLLARS
from tariffs.schema import Record
from tariffs.usage.model import Span, Usage

Status = Literal["available", "conditional", "not-billed", "not-available"]
_ORDER: tuple[Status, ...] = ("available", "conditional", "not-billed", "not-available")


@dataclass
class Choice:
    """One schedule. It is `conditional` where it needs a use that only the customer can confirm."""

    ref: str
    title: str
    status: Status
    needs_review: bool = False
    is_current: bool = False
    bills: list[Bill] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    """Why it is not available, or could not be billed."""
    confirm: list[str] = field(default_factory=list)

    @property
    def total(self) -> Decimal:
        return sum((bill.total for bill in self.bills), NO_DOLLARS)

    @property
    def missing(self) -> list[str]:
        return list(dict.fromkeys(entry for bill in self.bills for entry in bill.missing))

    def to_json(self) -> dict[str, object]:
        return {
            "ref": self.ref,
            "title": self.title,
            "status": self.status,
            "current": self.is_current,
            "total": f"{self.total:f}" if self.bills else None,
            "reasons": self.reasons,
            "confirm": self.confirm,
            "missing": self.missing,
            "needs_review": self.needs_review,
            "bills": [
                {"from": str(bill.first), "to": str(bill.last), "total": f"{bill.total:f}"}
                for bill in self.bills
            ],
        }


@dataclass
class Comparison:
    first: date
    last: date
    choices: list[Choice]
    """By status, and the cheapest first."""
    notes: list[str]
    commit: str

    @property
    def needs_review(self) -> bool:
        return any(choice.needs_review for choice in self.choices if choice.bills)

    def to_json(self) -> dict[str, object]:
        return {
            "from": str(self.first),
            "to": str(self.last),
            "schedules": [choice.to_json() for choice in self.choices],
            "notes": self.notes,
            "needs_review": self.needs_review,
            "commit": self.commit,
        }


def schedules_named(snapshot: Snapshot, names: Sequence[str]) -> list[str]:
    """Refs for a mix of utilities and refs. With none, the catalogue's only utility."""
    utilities = snapshot.utilities()
    if not names and len(utilities) != 1:
        raise NotFoundError(f"name the utility to compare; {suggestion('', utilities)}")
    refs: list[str] = []
    for name in names or utilities:
        if name.lower() in utilities:
            entries = snapshot.entries_of(name)
            refs += [e.schedule for e in entries if e.kind == "schedule" and e.approved]
        else:
            refs.append(snapshot.schedule(name) or snapshot.find(name).ref)
    if not refs:
        raise NotFoundError(
            "there is no approved schedule to compare; ingest one, or name a proposal"
        )
    return list(dict.fromkeys(refs))


def zone_of(snapshot: Snapshot, refs: Sequence[str]) -> str:
    return CatalogBiller(snapshot, refs[0]).timezone


def compare(
    catalog: Catalog | Snapshot,
    names: Sequence[str],
    usage: Usage,
    facts: Facts | None = None,
    *,
    current: str | None = None,
    on: date | None = None,
    read_files: bool = False,
) -> Comparison:
    """Bill the usage on each schedule of a utility, or on each one named.

    Versions are those in force on the days billed, or on the day `on`. `current` is the customer's
    own schedule, which stays open to them where it is closed to others.
    """
    snapshot = snapshot_of(catalog)
    own = schedules_named(snapshot, [current]) if current else []
    refs = list(dict.fromkeys(schedules_named(snapshot, names) + own))
    load = load_of(usage, zone_of(snapshot, refs))
    days = load.spans[0][0], load.spans[-1][1]
    versions, notes = _versions(snapshot, refs, own, days, on)
    records = {ref: record for ref, (_, record) in versions.items()}
    facts = by_fact_name(facts)
    _refuse_unknown(snapshot, facts, list(records.values()))
    facts["class"] = facts.get("class") or _class_of(records[ref] for ref in own or refs)
    standard = {name: facts.get(name) for name in ("class", "contract_kw")}
    account = Account(STANDARD, standard, "compare")
    customer = Customer(str(account.get("class")), account.number("contract_kw"), load)
    choices = {}
    for ref, (billed, record) in versions.items():
        against, only_if, unchecked = eligibility(record, customer, is_current=ref in own)
        status: Status = "not-available" if against else "conditional" if only_if else "available"
        choice = Choice(record.ref, record.title, status, record.needs_review, ref in own)
        choice.reasons, choice.confirm = against, [] if against else only_if + unchecked
        if choice.is_current or not against:
            biller = CatalogBiller(snapshot, billed, facts, read_files=read_files, spare_facts=True)
            try:
                choice.bills = biller.bill(usage)
            except TariffError as error:
                choice.status, choice.reasons = "not-billed", [*against, str(error)]
            choice.needs_review |= any(bill.needs_review for bill in choice.bills)
        choices[ref] = choice
    ranked = sorted(choices.values(), key=lambda c: (_ORDER.index(c.status), c.total, c.ref))
    notes += dated_notes([bill for choice in ranked for bill in choice.bills])
    notes += _unlike_dates(records[ref] for ref, c in choices.items() if c.bills)
    if (days[1] - days[0]).days < 360:
        notes.append("The usage covers less than a year, so other seasons may rank differently.")
    return Comparison(*days, ranked, notes, snapshot.commit)


def _versions(
    snapshot: Snapshot, refs: list[str], own: list[str], days: Span, on: date | None
) -> tuple[dict[str, tuple[str, Record]], list[str]]:
    """For each ref, what to bill on, and the version whose limits of availability count."""
    unpinned = [ref for ref in refs if snapshot.schedule(ref)]
    held = {ref: [e for e in snapshot.versions(ref) if e.approved] for ref in unpinned}
    starts = {ref: next((e.effective for e in held[ref] if e.effective), None) for ref in held}
    late = {ref: start > days[0] for ref, start in starts.items() if start}
    too_early = on is None and (2 * sum(late.values()) > len(late) or any(map(late.get, own)))
    versions = {}
    for ref in refs:
        billed = f"{ref}@{on}" if on and ref in held else ref
        if ref not in held or not held[ref]:
            entry = snapshot.find(ref)
        elif too_early:
            entry = held[ref][-1]
            billed = entry.ref
        else:
            begun = [e for e in held[ref] if (e.effective or date.min) <= (on or days[1])]
            entry = (begun or held[ref][:1])[-1]
        versions[ref] = billed, snapshot.record(entry)
    note = "The usage starts before the versions held, so each schedule's newest was used."
    return versions, [note] * too_early


def _unlike_dates(records: Iterable[Record]) -> list[str]:
    """A schedule looks cheap when the catalogue has only its older prices."""
    dated = sorted((record.effective, record.ref) for record in records if record.effective)
    if not dated or dated[-1][0] - dated[0][0] <= LONGEST_QUIET:
        return []
    oldest, newest = (f"{ref} ({day})" for day, ref in (dated[0], dated[-1]))
    return [f"The prices are of different years, from {oldest} to {newest}; check the older ones."]


def _class_of(records: Iterable[Record]) -> str:
    kinds = {record.residential for record in records}
    if len(kinds) > 1:
        raise FactNeeded(
            "what is available depends on the kind of customer. Give it with "
            "--set class=residential|commercial|industrial, or name their schedule with --current",
            "class",
        )
    return "residential" if True in kinds else "commercial"


def _refuse_unknown(snapshot: Snapshot, facts: Facts, records: list[Record]) -> None:
    """A fact need not apply to every schedule, but one that applies to none is a mistake."""
    accepted = facts_accepted(records[0], records)
    if facts.keys() - accepted.keys():
        utilities = {record.utility for record in records}
        riders = [snapshot.record(e) for utility in utilities for e in snapshot.riders(utility)]
        accepted = facts_accepted(records[0], [*records, *riders])
    for name in sorted(facts.keys() - accepted.keys()):
        raise FactError(f"no schedule takes the fact {name!r}; {suggestion(name, accepted)}")
    Account(accepted, {name: facts[name] for name in facts.keys() & STANDARD.keys()}, "compare")
