"""Bills from a catalogue: finds the records for a ref and some days, and runs the engine."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import cached_property

from catalog.entry import Entry
from catalog.snapshot import Snapshot
from catalog.store import Catalog, snapshot_of
from tariffbook.outdated import outdated_notes
from tariffs.account import Facts, by_fact_name
from tariffs.engine import Bill, Biller, Versions
from tariffs.engine.shelf import elected_codes
from tariffs.errors import FactError, UsageError
from tariffs.facts import OPT_OUTS, facts_accepted
from tariffs.riders import is_rider
from tariffs.schema import Record
from tariffs.usage.model import Intervals, Span, Usage

MOST_BILLERS = 64


class CatalogBiller:
    """One ref and one account's facts at one commit. Reuse it for many customers' usage.

    With `read_files`, a fact may name a file on this computer, so a server must leave it off.
    With `spare_facts`, a fact that the schedule does not take is passed over.
    """

    def __init__(
        self,
        catalog: Catalog | Snapshot,
        ref: str,
        facts: Facts | None = None,
        *,
        read_files: bool = False,
        spare_facts: bool = False,
    ) -> None:
        self.snapshot = snapshot_of(catalog)
        self.ref = ref
        self._facts = by_fact_name(facts)
        self._read_files, self._spare_facts = read_files, spare_facts
        self._records: dict[Entry, Record] = {}
        self._billers: dict[Span, Biller] = {}
        self._outdated: dict[tuple[tuple[str, ...], date], tuple[str, ...]] = {}

    @cached_property
    def _named(self) -> bool:
        """Whether the ref gives a version or a day."""
        return self.snapshot.schedule(self.ref) is None

    @cached_property
    def timezone(self) -> str:
        """The utility's zone, in which to read a usage file."""
        snapshot = self.snapshot
        entry = snapshot.find(self.ref) if self._named else snapshot.versions(self.ref)[-1]
        return self._record(entry).timezone

    def bill(self, usage: Usage) -> list[Bill]:
        days = self._days(usage)
        if days not in self._billers:
            if len(self._billers) >= MOST_BILLERS:
                self._billers.clear()
                self._outdated.clear()
            try:
                self._billers[days] = self._biller(days, every_rider=False)
            except FactError:
                # The fact may be one that only a rider left unread takes, or can explain.
                self._billers[days] = self._biller(days, every_rider=True)
        return [self._noted(bill) for bill in self._billers[days].bill(usage)]

    def _noted(self, bill: Bill) -> Bill:
        key = bill.refs, bill.last
        if (notes := self._outdated.get(key)) is None:
            notes = self._outdated[key] = outdated_notes(self.snapshot, *key, named=self._named)
        if not notes:
            return bill
        return bill._replace(notes=tuple(dict.fromkeys(bill.notes + notes)))

    def _days(self, usage: Usage) -> Span:
        spans = usage.reads if isinstance(usage, Intervals) else [(r.first, r.last) for r in usage]
        if spans:
            return min(first for first, _ in spans), max(last for _, last in spans)
        if not isinstance(usage, Intervals):
            raise UsageError("there are no meter reads to bill; check the usage")
        from zoneinfo import ZoneInfo

        zone = ZoneInfo(self.timezone)
        first, last = (datetime.fromtimestamp(int(usage.starts[n]), zone) for n in (0, -1))
        return first.date(), last.date()

    def _record(self, entry: Entry) -> Record:
        if entry not in self._records:
            self._records[entry] = self.snapshot.record(entry)
        return self._records[entry]

    def _versions(self, ref: str, days: Span) -> Versions:
        if self.snapshot.schedule(ref) is None:
            return self._record(self.snapshot.find(ref))
        entries = self.snapshot.in_force(ref, *days)
        if entries[0].effective is None:
            return self._record(entries[0])
        return [self._record(entry) for entry in entries]

    def _biller(self, days: Span, *, every_rider: bool) -> Biller:
        versions = self._versions(self.ref, days)
        schedules = [versions] if isinstance(versions, Record) else versions
        entries = riders_beside(self.snapshot, schedules[-1], days, elected_codes(self._facts))
        riders = [
            self._record(e) for e in (entries if every_rider else self._of(schedules, entries))
        ]
        facts = self._facts
        if self._read_files and facts:
            from tariffbook.fact_files import with_files_read

            accepted = facts_accepted(schedules[-1], [*schedules, *riders])
            facts = with_files_read(facts, accepted, schedules[-1].timezone)
        return Biller(
            versions,
            facts,
            riders,
            commit=self.snapshot.commit,
            schedules=lambda ref: self._versions(_beside(schedules[-1], ref), days),
            spare_facts=self._spare_facts,
        )

    def _of(self, schedules: Sequence[Record], riders: list[Entry]) -> list[Entry]:
        """The riders that can reach a bill. Reading the rest would only slow it."""
        elected = elected_codes(self._facts)
        riders = [r for r in riders if r.applies != "elected" or r.code.upper() in elected]

        def is_inert(rider: Entry, schedule: Record) -> bool:
            said = {use.treatment for use in schedule.riders if is_rider(use, rider)}
            return "included" in said or (not said and rider.applies in ("included", None))

        idle = all(is_inert(rider, schedule) for rider in riders for schedule in schedules)
        special = self._facts.keys() & OPT_OUTS or any(s.provisions for s in schedules)
        return [] if idle and not special else riders


def _beside(schedule: Record, ref: str) -> str:
    return ref if "/" in ref else f"{schedule.utility}/{ref}"


def riders_beside(
    snapshot: Snapshot, schedule: Record, days: Span, elected: Sequence[str] = ()
) -> list[Entry]:
    """The utility's riders on these days; for a proposal, the proposed ones too."""
    entries = snapshot.riders(schedule.utility, *days)
    if absent := set(elected) - {entry.code.upper() for entry in entries}:
        # These are not in force, and the engine says when they are.
        entries += [e for e in snapshot.riders(schedule.utility) if e.code.upper() in absent]
    if schedule.status == "proposed":
        folders = (s for s in snapshot.schedules() if s.lstrip("_").startswith(schedule.utility))
        held = (entry for folder in folders for entry in snapshot.timeline(folder).entries)
        entries += [entry for entry in held if entry.kind == "rider" and not entry.approved]
    return entries


def bill(
    catalog: Catalog | Snapshot, ref: str, usage: Usage, facts: Facts | None = None
) -> list[Bill]:
    """Bill on the version that `ref` names, or else on those in force on the days billed."""
    return CatalogBiller(catalog, ref, facts).bill(usage)
