"""The catalogue as it stood at one commit. Nothing that happens later changes an answer."""

import re
from datetime import date
from typing import TYPE_CHECKING

from catalog import refs
from catalog.entry import Entry
from catalog.errors import CatalogError, NotFoundError
from catalog.format import layout
from catalog.format.files import load_note, load_record, parsing
from catalog.format.layout import KIND_FOLDERS, Slot
from catalog.index import read_entries
from catalog.repo import log
from catalog.repo.log import Commit
from catalog.repo.objects import Files
from catalog.timeline import Timeline
from tariffs.schema import Record

if TYPE_CHECKING:
    from catalog.format.notes import Correction, Filing

_MOST_RECORDS = 128


class Snapshot:
    def __init__(self, files: Files) -> None:
        self.files = files
        self.commit = files.commit
        self._timelines: dict[str, Timeline] = {}
        self._records: dict[Entry, Record] = {}

    def utilities(self) -> list[str]:
        folders = {name for top in KIND_FOLDERS.values() for name in self.files.names(top)}
        return sorted(name.lstrip("_") for name in folders if layout.is_name(name.lstrip("_")))

    def schedules(self) -> list[str]:
        """The folder of each schedule and rider, such as `dep/SGS`."""
        return sorted(
            {
                schedule
                for utility in self.utilities()
                for kind in KIND_FOLDERS
                for schedule in self._schedules(utility, kind)
            }
        )

    def _schedules(self, utility: str, kind: str) -> list[str]:
        folder = layout.utility_folder(utility)
        codes = self.files.names(f"{KIND_FOLDERS[kind]}/{folder}")
        return [f"{folder}/{code}" for code in codes if layout.is_name(code.lstrip("_"))]

    def timeline(self, schedule: str) -> Timeline:
        """The versions in one of the folders that `schedules` lists."""
        if found := self._timelines.get(schedule):
            return found
        found = Timeline(read_entries(self.files, schedule))
        if found.entries:
            self._timelines[schedule] = found
        return found

    def entries(self) -> list[Entry]:
        """Every version, by utility, code and date."""
        return [entry for schedule in self.schedules() for entry in self.timeline(schedule).entries]

    def entries_of(self, name: str) -> list[Entry]:
        """Every version of one utility, or of one schedule or rider."""
        if name.lower() in self.utilities():
            return [entry for entry in self.entries() if entry.utility.lower() == name.lower()]
        return self.versions(name)

    def versions(self, ref: str) -> list[Entry]:
        """Every version of the schedule or rider that a ref names, proposals too, oldest first."""
        return list(refs.locate(self, ref)[0].entries)

    def schedule(self, ref: str) -> str | None:
        """The schedule's full name, where the ref gives no version or day."""
        timeline, version = refs.locate(self, ref)
        return timeline.entries[0].schedule if version is None else None

    def find(self, ref: str) -> Entry:
        return refs.choose(*refs.locate(self, ref))

    def record(self, entry: Entry) -> Record:
        if record := self._records.get(entry):
            return record
        slot = Slot.of(entry)
        path = slot.record(entry.kind)
        with parsing(path):
            if (data := self.files.read(path)) is None:
                raise ValueError("it is missing")
            record = load_record(data, self.files.read(slot.text(entry.kind)) or b"")
        if len(self._records) >= _MOST_RECORDS:
            self._records.clear()
        self._records[entry] = record
        return record

    def resolve(self, ref: str) -> Record:
        return self.record(self.find(ref))

    def get(self, utility: str, code: str, version: str) -> Record | None:
        """The approved version of that number, or else the proposal, if either is held."""
        if not (layout.is_name(utility) and layout.is_name(code)):
            return None
        timeline = self.timeline(layout.schedule_folder(utility, code))
        entry = timeline.named(version) or timeline.named(version, approved=False)
        return self.record(entry) if entry else None

    def previous(self, entry: Entry) -> Entry | None:
        """The approved version that came before it, of those held."""
        return self.timeline(Slot.of(entry).schedule).previous(entry)

    def successor(self, entry: Entry) -> Entry | None:
        """The approved version that took over from it, of those held."""
        timeline = self.timeline(Slot.of(entry).schedule)
        return next((later for later in timeline.dated if timeline.previous(later) == entry), None)

    def after_gap(self, entry: Entry) -> Entry | None:
        """Its successor, where it prints no end and a version between the two is not held.

        A chain that runs through suspended revisions is whole.
        """
        following = None if entry.ends else self.successor(entry)
        if following is None or following.supersedes is None:
            return None
        ancestors = self.timeline(Slot.of(entry).schedule).ancestors(following)
        return None if entry in ancestors else following

    def in_force(self, ref: str, first: date, last: date) -> list[Entry]:
        """The approved versions in force on any of these days, oldest first; never none.

        An undated version is returned where it is the only one, and is otherwise an error.
        """
        timeline = refs.locate(self, ref)[0]
        undated = timeline.undated(first, last)
        if len(undated) == 1 and not timeline.dated:
            return undated
        timeline.refuse_undated(first, last)
        if found := timeline.in_force(first, last):
            return found
        raise refs.none_in_force(timeline, f"was in force from {first} to {last}")

    def riders(self, utility: str, first: date = date.min, last: date = date.max) -> list[Entry]:
        """A utility's approved riders in force on any of these days, and undated ones."""
        timelines = map(self.timeline, self._schedules(utility, "rider"))
        return [
            entry
            for timeline in timelines
            for entry in (*timeline.in_force(first, last), *timeline.undated(first, last))
            if entry.kind == "rider"
        ]

    def corrections(self, folder: str) -> dict[int, "Correction"]:
        """Those in one version's or one filing's folder, by number."""
        from catalog.format.notes import Correction

        found = {}
        for name, blob in self.files.children(folder):
            with parsing(f"{folder}/{name}"):
                number = int(name.removesuffix(".yaml"))
                found[number] = load_note(Correction, self.files.objects.read(blob))
        return dict(sorted(found.items()))

    def filing(self, sha256: str) -> "Filing | None":
        """The note on a stored filing, with the findings that were accepted marked so."""
        from catalog.derive.corrections import accept
        from catalog.format.notes import Filing

        path = layout.filing_path(sha256, "yaml")
        if not re.fullmatch("[0-9a-f]{64}", sha256) or (data := self.files.read(path)) is None:
            return None
        with parsing(path):
            filing = load_note(Filing, data)
        decisions = self.corrections(layout.filing_corrections(sha256)).values()
        return filing.model_copy(update={"findings": accept(filing.findings, decisions)})

    def filing_hashes(self, prefix: str = "") -> list[str]:
        return [
            name.removesuffix(".yaml")
            for folder in self.files.names(layout.FILINGS)
            if folder.startswith(prefix[:2])
            for name in self.files.names(f"{layout.FILINGS}/{folder}")
            if name.endswith(".yaml") and name.startswith(prefix)
        ]

    def filings(self) -> list["Filing"]:
        return [filing for filing in map(self.filing, self.filing_hashes()) if filing]

    def waiting(self) -> list["Filing"]:
        """The filings that await a version."""
        return [filing for filing in map(self.filing, self.files.names(layout.WAITING)) if filing]

    def find_filing(self, name: str) -> "Filing":
        """By the first digits of its hash, or by its file name."""
        hashes = self.filing_hashes(name.lower()) if len(name) >= 4 else []
        found = [filing for filing in map(self.filing, hashes) if filing]
        found = found or [filing for filing in self.filings() if filing.name == name]
        if len(found) == 1:
            return found[0]
        if found:
            choices = " or ".join(filing.sha256[:12] for filing in found)
            raise NotFoundError(f"{name!r} fits several filings. Write {choices}.")
        like = sorted({f.name for f in self.filings() if name and name.lower() in f.name.lower()})
        hint = f" Did you mean {' or '.join(like[:3])}?" if like else ""
        raise NotFoundError(
            f"the catalogue has no filing {name!r}.{hint} Give a file's name as it was ingested, "
            "or the first digits of its hash, as `tariffbook show` prints them."
        )

    def filing_bytes(self, sha256: str) -> bytes:
        filing = self.filing(sha256) or self.find_filing(sha256)
        data = self.files.read(layout.filing_path(filing.sha256, filing.extension))
        if data is None:
            raise CatalogError(f"the stored {filing.name} is gone. Run `tariffbook verify`.")
        return data

    def commits(self, entry: Entry) -> list[Commit]:
        """Those that brought or changed a version, oldest first."""
        slot = Slot.of(entry)
        paths = (path for kind in KIND_FOLDERS for path in (slot.record(kind), slot.text(kind)))
        return log.commits(self.files.objects.location, self.commit, *paths)

    def filing_commits(self, sha256: str) -> list[Commit]:
        """Those that brought a filing or changed its note, oldest first."""
        path = layout.filing_path(self.find_filing(sha256).sha256, "yaml")
        return log.commits(self.files.objects.location, self.commit, path)

    def log(self, since: "Snapshot | None" = None) -> list[Commit]:
        """The commits up to this one, or only those after an earlier snapshot; oldest first."""
        span = f"{since.commit}..{self.commit}" if since else self.commit
        return log.commits(self.files.objects.location, span)

    def changed_since(self, earlier: "Snapshot") -> list[tuple[Entry | None, Entry | None]]:
        """Each version that was added, changed or removed, as it was and as it is."""
        changed = log.differences(self.files.objects.location, earlier.commit, self.commit)
        records = rf"(?:{'|'.join(KIND_FOLDERS.values())})/([^/]+/[^/]+)/([^/]+)\.(?:yaml|txt)"
        slots = {Slot(*m.groups()) for c in changed if (m := re.fullmatch(records, c.path))}
        return [(earlier.entry_in(slot), self.entry_in(slot)) for slot in sorted(slots)]

    def entry_in(self, slot: Slot) -> Entry | None:
        version = slot.stem.lstrip("_").removesuffix(layout.PROPOSED)
        approved = not slot.stem.endswith(layout.PROPOSED)
        return self.timeline(slot.schedule).named(version, approved=approved)
