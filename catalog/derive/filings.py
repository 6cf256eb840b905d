"""Puts one reading of a filing into a draft, in place of any earlier reading of it."""

from collections import defaultdict

from catalog.derive.admit import admit, storable
from catalog.derive.corrections import accept
from catalog.derive.draft import Draft
from catalog.errors import NotFoundError
from catalog.format import layout
from catalog.format.files import dump_note
from catalog.format.layout import Slot
from catalog.format.notes import Filing
from catalog.format.plain import plain
from catalog.submission import Submission
from tariffs.schema import Finding, Record


def put_filing(draft: Draft, submission: Submission, data: bytes | None = None) -> Filing:
    """`data` is needed unless the filing is stored already."""
    sha256 = submission.sha256
    held = draft.base.filing(sha256)
    if held is None and data is None:
        raise NotFoundError(f"{submission.name} is not in the catalogue. Ingest it first.")
    name = held.name if held else storable(submission.name)
    admitted = [admit(record, sha256, name) for record in submission.records]
    records = [record for record in admitted if isinstance(record, Record)]
    fields = {
        "sha256": sha256,
        "name": name,
        "medium": held.medium if held else "pdf" if b"%PDF-" in (data or b"")[:1024] else "text",
        "address": held.address if held else submission.address,
        "hints": dict(sorted(submission.hints.items())),
        "dockets": sorted({docket for record in records for docket in record.dockets}),
        "refs": sorted({record.ref for record in records}),
        "awaits": sorted(set(submission.awaits)),
        "findings": [*submission.findings, *(f for f in admitted if isinstance(f, Finding))],
    }
    filing = Filing.model_validate(storable(plain(fields)))

    readings: dict[Slot, list[Record]] = defaultdict(list)
    readings.update({Slot.of_ref(ref): [] for ref in (held.refs if held else ())})
    for record in records:
        readings[Slot.of(record)].append(record)
    for slot, copies in readings.items():
        draft.put_readings(slot, sha256, copies)
    if data is not None:
        draft.put(layout.filing_path(sha256, filing.extension), data)
    draft.put(layout.filing_path(sha256, "yaml"), dump_note(filing))
    awaited = "".join("{}/{}@{}\n".format(*version) for version in filing.awaits)
    draft.put(layout.waiting_path(sha256), awaited.encode() or None)
    decisions = draft.corrections(layout.filing_corrections(sha256)).values()
    return filing.model_copy(update={"findings": accept(filing.findings, decisions)})
