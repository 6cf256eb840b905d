"""Checks that a catalogue is whole: its objects, files, hashes, schema and chains."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from catalog.derive.chain import BROKEN_CHAIN, check_chain
from catalog.errors import CatalogError
from catalog.format import layout
from catalog.format.files import load_readings, parsing
from catalog.format.layout import Slot
from catalog.repo.outside import committed_changes, uncommitted_changes
from catalog.snapshot import Snapshot
from tariffs.schema import Finding, Record


class Fault(NamedTuple):
    check: str
    """`objects`, `outside`, `hash`, `schema`, `chain` or `citation`."""
    subject: str
    message: str


class Audit:
    """Gathers the faults of one snapshot; one damaged file does not hide the rest."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.faults: list[Fault] = []
        self.filings: set[str] = set()
        """The hashes of those that are stored intact."""

    @contextmanager
    def _checking(self, check: str, subject: str) -> Iterator[None]:
        try:
            yield
        except CatalogError as error:
            self.faults.append(Fault(check, subject, str(error)))

    def check_repository(self, *, work_tree: bool) -> None:
        objects, commit = self.snapshot.files.objects, self.snapshot.commit
        with objects.location.start("fsck", "--no-dangling", "--no-progress", commit) as fsck:
            said = b"".join(fsck.communicate()).decode("utf-8", "replace")
        if fsck.returncode:
            first = said.partition("\n")[0]
            message = f"git finds damage ({first}). Restore the catalogue from a clone."
            self.faults.append(Fault("objects", ".git", message))
        with self._checking("objects", ".git"):
            changes = [*committed_changes(objects.location, commit)]
            changes += uncommitted_changes(self.snapshot.files) if work_tree else ()
            self.faults += [Fault("outside", path, message) for path, message in changes]

    def check_filings(self) -> None:
        for sha256 in self.snapshot.filing_hashes():
            with self._checking("hash", f"filing {sha256[:12]}"):
                if hashlib.sha256(self.snapshot.filing_bytes(sha256)).hexdigest() != sha256:
                    name = self.snapshot.find_filing(sha256).name
                    raise CatalogError(f"the stored {name} is not the file that was ingested.")
                self.filings.add(sha256)

    def checked_records(self) -> Iterator[Record]:
        """Each record that can be read. Call after `check_filings`."""
        for schedule in self.snapshot.schedules():
            with self._checking("schema", schedule):
                timeline = self.snapshot.timeline(schedule)
                chain = check_chain(timeline)
                for entry in timeline.entries:
                    with self._checking("schema", entry.ref):
                        record = self.snapshot.record(entry)
                        self._check_record(record, chain.get(entry.ref, []))
                        yield record

    def _check_record(self, record: Record, contradictions: list[Finding]) -> None:
        slot, files = Slot.of(record), self.snapshot.files
        self.snapshot.corrections(slot.corrections)
        for filing in sorted({origin.filing for origin in record.origins}):
            with parsing(slot.reading(filing)):
                if not load_readings(files.read(slot.reading(filing)) or b""):
                    raise ValueError("it is missing")
            if files.id(layout.filing_path(filing, "yaml")) is None:
                message = f"its filing {filing[:12]} is not stored. Ingest that file again."
                self.faults.append(Fault("hash", record.ref, message))
        # One that the record already reports is a matter for review, and no fault of the catalogue.
        if not any(finding.code == BROKEN_CHAIN for finding in record.findings):
            for finding in contradictions:
                message = f"{finding.message} `tariffbook reextract` will bring that to review."
                self.faults.append(Fault("chain", record.ref, message))
