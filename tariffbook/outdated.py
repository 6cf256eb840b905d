"""Notes on a bill whose prices may have been replaced by a version that the catalogue lacks."""

from datetime import date, timedelta

from catalog.format.layout import Slot
from catalog.snapshot import Snapshot
from tariffs.engine.shelf import gap_note

# Riders are reset every year, and most schedules are refiled with them.
LONGEST_QUIET = timedelta(days=548)


def outdated_notes(
    snapshot: Snapshot, refs: tuple[str, ...], last: date, *, named: bool
) -> tuple[str, ...]:
    """For a bill that ends on `last`. A `named` version is the user's own choice."""
    notes, old_riders = [], []
    for ref in refs:
        entry = snapshot.entry_in(Slot.of_ref(ref))
        if entry is None or not entry.approved or entry.ends or not entry.effective:
            continue
        if named and ref == refs[0]:
            continue
        if following := snapshot.after_gap(entry):
            notes.append(gap_note(ref, following.ref, following.effective, following.supersedes))
        elif last - entry.effective > LONGEST_QUIET and not snapshot.successor(entry):
            if entry.kind == "rider":
                old_riders.append(f"{ref} ({entry.effective})")
            else:
                notes.append(_no_later(f"The schedule's prices date from {entry.effective}"))
    if old_riders:
        notes.append(_no_later(f"Prices over 18 months old come from {', '.join(old_riders)}"))
    return tuple(notes)


def _no_later(words: str) -> str:
    return f"{words}, and the catalogue holds nothing later; check that they are still in force."
