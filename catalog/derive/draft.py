"""The next commit in the making: changed readings and corrections, and the records they give.

A record depends on its own readings and corrections, and on the dates and prices of its
neighbours. It never depends on what was stored for it before, so order makes no difference.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from catalog.derive.chain import BROKEN_CHAIN, check_chain
from catalog.derive.corrections import accept, overlay, stale
from catalog.derive.merge import merge, picked
from catalog.derive.plausible import IMPLAUSIBLE, check_prices
from catalog.entry import Entry
from catalog.errors import CatalogError
from catalog.format.files import dump_note, dump_readings, dump_record, load_readings, parsing
from catalog.format.layout import KIND_FOLDERS, Slot
from catalog.format.notes import Correction
from catalog.repo.objects import blob_id
from catalog.snapshot import Snapshot
from catalog.timeline import Timeline
from tariffs.schema import Finding, Record
from tariffs.sense import check_record

_ACROSS_RECORDS = (BROKEN_CHAIN, IMPLAUSIBLE)
_NO_DATE = "no-effective-date"


class VersionChange(NamedTuple):
    """A version's record before and after a commit; None where there was or is none."""

    ref: str
    before: Record | None
    after: Record | None
    previous: Record | None = None
    """The approved version before it, where that is held."""

    @property
    def state(self) -> str:
        """`added`, `removed`, `changed` or `same`."""
        if self.before is None or self.after is None:
            return "added" if self.after else "removed"
        return "same" if self.before == self.after else "changed"


def _with_findings(record: Record, more: Iterable[Finding], by: Iterable[Correction]) -> Record:
    findings = {(f.id, f.message, f.source): f for f in (*record.findings, *more)}
    return record.model_copy(update={"findings": accept(findings.values(), by)})


class Draft:
    def __init__(self, base: Snapshot) -> None:
        self.base = base
        self.files: dict[str, bytes | None] = {}
        """Only those that differ from the base's."""
        self._readings: dict[Slot, dict[str, list[Record]]] = defaultdict(dict)
        self._corrections: dict[str, dict[int, Correction]] = {}
        self._touched: dict[str, set[Slot]] = defaultdict(set)

    def put(self, path: str, data: bytes | None) -> None:
        if self.base.files.id(path) == (None if data is None else blob_id(data, self.base.commit)):
            self.files.pop(path, None)
        else:
            self.files[path] = data

    def put_readings(self, slot: Slot, filing: str, records: list[Record]) -> None:
        self.put(slot.reading(filing), dump_readings(records) or None)
        self._readings[slot][slot.reading(filing)] = records
        self.touch(slot)

    def corrections(self, folder: str) -> dict[int, Correction]:
        if folder not in self._corrections:
            self._corrections[folder] = self.base.corrections(folder)
        return self._corrections[folder]

    def put_correction(self, folder: str, number: int, correction: Correction | None) -> None:
        self.put(f"{folder}/{number:03}.yaml", dump_note(correction) if correction else None)
        if correction:
            self.corrections(folder)[number] = correction
        else:
            del self.corrections(folder)[number]

    def touch(self, slot: Slot) -> None:
        """Have a version's record derived again."""
        self._touched[slot.schedule].add(slot)

    def copies(self, slot: Slot) -> list[Record]:
        """What each filing said of a version."""
        readings = self._readings[slot]
        for name, blob in self.base.files.children(slot.readings):
            if (path := f"{slot.readings}/{name}") not in readings:
                with parsing(path):
                    readings[path] = load_readings(self.base.files.objects.read(blob))
        copies = [copy for records in readings.values() for copy in records]
        return sorted(copies, key=Record.model_dump_json) if copies[1:] else copies

    def alone(self, slot: Slot) -> Record | None:
        """A version's record, before it is held against its neighbours."""
        if not (copies := self.copies(slot)):
            return None
        corrections = self.corrections(slot.corrections)
        pick, lost = None, []
        for number, correction in corrections.items():
            if correction.pick and picked(copies, correction.pick):
                pick = correction.pick
            elif correction.pick:
                lost.append(stale(number, correction, "the copy that it picks is no longer read"))
        record = overlay(merge(copies, pick), corrections)
        if record.effective:  # Another copy or an analyst may have supplied it.
            findings = tuple(finding for finding in record.findings if finding.code != _NO_DATE)
            record = record.model_copy(update={"findings": findings})
        return _with_findings(record, [*lost, *check_record(record)], corrections.values())

    def derive(self) -> list[VersionChange]:
        """Write the record of each touched version, and of each neighbour that it bears on."""
        return [
            change
            for schedule, slots in sorted(self._touched.items())
            for change in self._derive_schedule(self.base.timeline(schedule), slots)
        ]

    def _derive_schedule(self, old: Timeline, slots: set[Slot]) -> list[VersionChange]:
        records = {slot: self.alone(slot) for slot in slots}
        replaced = {self.base.entry_in(slot) for slot in slots}
        kept = [entry for entry in old.entries if entry not in replaced]
        fresh = {Entry.of(record) for record in records.values() if record}
        new = Timeline([*kept, *fresh])
        old_chain, chain = check_chain(old), check_chain(new)
        for entry in kept:
            previous = new.previous(entry)
            moved = previous in fresh or previous != old.previous(entry)
            borne_on = moved or chain.get(entry.ref) != old_chain.get(entry.ref)
            if borne_on and (record := self.alone(Slot.of(entry))):
                records[Slot.of(entry)] = record
        changes = []
        for slot, record in sorted(records.items()):
            before, earlier = self._stored(slot), None
            if record:
                placed = new.named(record.version, approved=record.status == "approved")
                if placed and (previous := new.previous(placed)):
                    earlier = records.get(Slot.of(previous)) or self._yardstick(previous)
                across = [*chain.get(record.ref, ())]
                across += check_prices(earlier, record) if earlier else ()
                record = _with_findings(record, across, self.corrections(slot.corrections).values())
            self._put_record(slot, record)
            if (named := record or before) and (slot in slots or record != before):
                changes.append(VersionChange(named.ref, before, record, earlier))
        return changes

    def _yardstick(self, entry: Entry) -> Record:
        """A stored record, as `alone` would give it."""
        record = self.base.record(entry)
        own = tuple(finding for finding in record.findings if finding.code not in _ACROSS_RECORDS)
        return record.model_copy(update={"findings": own})

    def _stored(self, slot: Slot) -> Record | None:
        entry = self.base.entry_in(slot)
        try:
            return self.base.record(entry) if entry else None
        except CatalogError:  # Damaged by hand; it is about to be written afresh.
            return None

    def _put_record(self, slot: Slot, record: Record | None) -> None:
        for kind in KIND_FOLDERS:
            fields, text = dump_record(record) if record and record.kind == kind else (None, None)
            self.put(slot.record(kind), fields)
            self.put(slot.text(kind), text)
