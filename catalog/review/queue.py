"""The findings that wait for an analyst."""

from contextlib import suppress
from typing import NamedTuple

from catalog.derive.corrections import stale
from catalog.errors import NotFoundError
from catalog.format.layout import CORRECTIONS, FILING_CORRECTIONS, Slot
from catalog.format.notes import Filing
from catalog.snapshot import Snapshot
from tariffs.schema import Finding, Record, Source


class Waiting(NamedTuple):
    subject: str
    """What to name to `review`: a version's ref, or the first digits of a filing's hash."""
    finding: Finding
    place: str
    """The file, and the page or line where the finding has one."""


def subject_named(snapshot: Snapshot, name: str) -> Record | Filing:
    """A version, or else a filing."""
    try:
        return snapshot.resolve(name)
    except NotFoundError as error:
        try:
            return snapshot.find_filing(name)
        except NotFoundError:
            raise error from None


def name_of(subject: Record | Filing) -> str:
    return subject.ref if isinstance(subject, Record) else subject.sha256[:12]


def place_of(subject: Record | Filing, source: Source | None) -> str:
    if isinstance(subject, Filing):
        name = subject.name
    else:
        cited = (o for o in subject.origins if source and o.filing == source.filing)
        origin = next(cited, subject.origins[0])
        name = origin.name
        if source is None:
            return f"{name}, from {'line' if origin.medium == 'text' else 'page'} {origin.first}"
    return f"{name}, {source.place}" if source and (source.page or source.line) else name


def waiting_in(subject: Record | Filing) -> list[Waiting]:
    return [
        Waiting(name_of(subject), finding, place_of(subject, finding.source))
        for finding in subject.findings
        if finding.accepted is None
    ]


def queue(snapshot: Snapshot) -> list[Waiting]:
    """Those about whole filings, then about versions, then about corrections."""
    records = (snapshot.record(entry) for entry in snapshot.entries() if entry.needs_review)
    subjects: list[Record | Filing] = [*snapshot.filings(), *records]
    return [*(item for subject in subjects for item in waiting_in(subject)), *orphans(snapshot)]


def queue_of(snapshot: Snapshot, name: str) -> list[Waiting]:
    """Those about one utility, every version of one schedule, one version or one filing."""
    with suppress(NotFoundError):
        if name.lower() in snapshot.utilities() or snapshot.schedule(name):
            flagged = (entry for entry in snapshot.entries_of(name) if entry.needs_review)
            return [item for entry in flagged for item in waiting_in(snapshot.record(entry))]
    return waiting_in(subject_named(snapshot, name))


def orphans(snapshot: Snapshot) -> list[Waiting]:
    """Corrections to versions that the filings no longer give."""
    names = snapshot.files.names
    slots = (
        Slot(f"{utility}/{code}", stem)
        for utility in names(CORRECTIONS)
        if f"{CORRECTIONS}/{utility}" != FILING_CORRECTIONS
        for code in names(f"{CORRECTIONS}/{utility}")
        for stem in names(f"{CORRECTIONS}/{utility}/{code}")
    )
    why = "no filing gives this version any more"
    return [
        Waiting(slot.ref, stale(number, correction, why), slot.corrections)
        for slot in slots
        if snapshot.entry_in(slot) is None
        for number, correction in snapshot.corrections(slot.corrections).items()
    ]
