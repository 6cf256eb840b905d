"""The public functions that no other module has. Import them from `tariffbook`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from catalog.diff import Diff, diff_records
from catalog.entry import Entry
from catalog.history import Revision, schedule_history
from catalog.snapshot import Snapshot
from catalog.store import Catalog
from tariffs.schema import Record

if TYPE_CHECKING:
    from tariffbook.intake.report import Report


def ingest(
    folder: str | os.PathLike[str],
    sources: str | Path | Iterable[str | Path],
    *,
    utility: str | None = None,
    schedule: str | None = None,
    effective: date | None = None,
) -> list[Report]:
    """Commit each filing in some files, folders, archives, e-mails or URLs to a catalogue.

    The catalogue is made if it is missing. A file that cannot be read raises nothing: its report
    has the status `refused`, and a reason.
    """
    from extract.hints import Hints
    from tariffbook.intake import run

    hints = Hints(utility, schedule, effective)
    return run.ingest(Catalog.create(folder), sources, hints)


def open_catalog(folder: str | os.PathLike[str], as_known: str | date | None = None) -> Snapshot:
    """The catalogue as it is now, or as it stood at a commit or a date. It never changes."""
    return Catalog.open(folder).snapshot(None if as_known is None else str(as_known))


def list_versions(catalog: Snapshot, schedule: str | None = None) -> list[Entry]:
    """Every version, or those of one schedule or rider, oldest first."""
    return catalog.entries() if schedule is None else catalog.versions(schedule)


def get_record(catalog: Snapshot, ref: str) -> Record:
    """The record that a ref such as `dep/SGS@76` or `dep/SGS@2022-12-15` names."""
    return catalog.resolve(ref)


def diff(catalog: Snapshot, old: str, new: str) -> Diff:
    """What changed between two versions: prices, rules and wording."""
    return diff_records(catalog.resolve(old), catalog.resolve(new))


def history(catalog: Snapshot, schedule: str, charge: str | None = None) -> list[Revision]:
    """Each version with its changes and its commit, oldest first; or those of one charge."""
    return schedule_history(catalog, schedule, charge)
