"""Finds schedules for the pages and the API."""

from catalog.entry import Entry
from catalog.errors import NotFoundError
from catalog.snapshot import Snapshot

_LONGEST_MENU = 500


def search(snapshot: Snapshot, words: str = "", utility: str = "") -> list[list[Entry]]:
    """The versions of each schedule that has all the words in its refs, titles, kind or leaves."""
    asked = words.casefold().split()
    found = []
    for schedule in snapshot.schedules():
        entries = snapshot.timeline(schedule).entries
        if not entries or (utility and entries[0].utility != utility.lower()):
            continue
        names = (f"{e.ref} {e.code}-{e.version} {e.title} {e.kind} {e.leaf or ''}" for e in entries)
        text = " ".join(names).casefold()
        if all(word in text for word in asked):
            found.append(entries)
    return sorted(found, key=lambda entries: entries[0].code.casefold() not in asked)


def versions_of(snapshot: Snapshot, utility: str, code: str) -> list[Entry]:
    """By its exact code: in an address, `SGS-76` is not short for a version."""
    entries = snapshot.versions(f"{utility}/{code}")
    if entries[0].code.lower() != code.lower():
        raise NotFoundError(f"no schedule has the code {code!r}. Did you mean {entries[0].code}?")
    return entries


def current(entries: list[Entry]) -> Entry:
    """The version to show first: the last approved one, or else the last."""
    return next((entry for entry in reversed(entries) if entry.approved), entries[-1])


def choices(snapshot: Snapshot, *chosen: str) -> list[list[Entry]]:
    """The versions for a menu: all of them, or in a large catalogue those near the chosen."""
    everything = search(snapshot)
    if sum(map(len, everything)) <= _LONGEST_MENU:
        return everything
    near = {ref.partition("@")[0] for ref in chosen}
    return [held if held[0].schedule in near else [current(held)] for held in everything]
