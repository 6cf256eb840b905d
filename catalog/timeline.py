"""One schedule's versions in the order in which they took effect."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from itertools import pairwise

from catalog.entry import Entry
from catalog.errors import NotFoundError


def _natural(version: str) -> list[tuple[int, str]]:
    parts = re.findall(r"\d+|\D+", version.lower())
    return [(int(part), "") if part.isdigit() else (-1, part) for part in parts]


class Timeline:
    def __init__(self, entries: Iterable[Entry]) -> None:
        held = list(entries)
        self._named = {(entry.version.lower(), entry.approved): entry for entry in held}
        self._undated = [entry for entry in held if entry.approved and not entry.effective]
        self.entries = sorted(held, key=lambda entry: (self._day(entry), entry.approved))
        if any(self._day(a) == self._day(b) for a, b in pairwise(self.entries)):
            self.entries.sort(key=self._order)
        self.dated = [entry for entry in self.entries if entry.approved and entry.effective]

    def named(self, version: str | None, *, approved: bool = True) -> Entry | None:
        return self._named.get((version.lower(), approved)) if version else None

    def superseded(self, entry: Entry) -> Entry | None:
        """The version that it says it supersedes, where that is held."""
        found = self.named(entry.supersedes) or self.named(entry.supersedes, approved=False)
        return None if found == entry else found

    def ancestors(self, entry: Entry) -> Iterator[Entry]:
        seen = {entry}
        while (earlier := self.superseded(entry)) and earlier not in seen:
            seen.add(entry := earlier)
            yield entry

    @cached_property
    def _replaced_on(self) -> dict[Entry, date]:
        """The day by which each undated version had given way, as far as the chain says."""
        days: dict[Entry, date] = {}
        for entry in self._named.values():
            if entry.approved and entry.effective:
                for earlier in self.ancestors(entry):
                    if earlier.effective:
                        break
                    days[earlier] = min(entry.effective, days.get(earlier, date.max))
        return days

    def _day(self, entry: Entry) -> date:
        """Where it sorts. An undated version takes its place from its neighbours in the chain."""
        if entry.effective or entry in self._replaced_on:
            return entry.effective or self._replaced_on[entry]
        return (None if entry.approved else self._not_before(entry)) or date.max

    def _not_before(self, entry: Entry) -> date | None:
        return next(
            (e.effective for e in self.ancestors(entry) if e.effective and e.approved), None
        )

    def _order(self, entry: Entry) -> tuple[date, int, list[tuple[int, str]], bool]:
        day, depth = self._day(entry), 0
        for earlier in self.ancestors(entry):
            if self._day(earlier) != day:
                break
            depth += 1
        return day, depth, _natural(entry.version), entry.approved

    @cached_property
    def _dated_before(self) -> dict[Entry, Entry]:
        return {later: earlier for earlier, later in pairwise(self.dated)}

    def previous(self, entry: Entry) -> Entry | None:
        """The approved version that it took over from, or for a proposal would take over from."""
        if entry.approved and entry.effective:
            earlier = self.named(entry.supersedes)
            return earlier if earlier and not earlier.effective else self._dated_before.get(entry)
        earlier = next((e for e in self.ancestors(entry) if e.approved), None)
        if earlier or not entry.effective:
            return earlier
        return next((e for e in reversed(self.dated) if self._day(e) < entry.effective), None)

    def in_force(self, first: date, last: date) -> list[Entry]:
        """The dated, approved versions that are in force on any of these days."""
        following = [self._day(entry) for entry in self.dated[1:]] + [None]
        return [
            entry
            for entry, replaced in zip(self.dated, following, strict=False)
            if self._day(entry) <= last
            and (entry.ends is None or entry.ends >= first)
            and (replaced is None or replaced > max(first, self._day(entry)))
        ]

    def undated(self, first: date, last: date) -> list[Entry]:
        """The approved versions with no date that could be in force on any of these days."""
        return [
            entry
            for entry in self._undated
            if (self._not_before(entry) or date.min) <= last
            and (entry not in self._replaced_on or first < self._replaced_on[entry])
            and (entry.ends is None or entry.ends >= first)
        ]

    def refuse_undated(self, first: date, last: date) -> None:
        for entry in self.undated(first, last):
            raise NotFoundError(
                f"{entry.ref} has no effective date, so it may be the version in force. Name the "
                f"version that you mean, or date it: `tariffbook review {entry.ref} "
                "--set effective=YYYY-MM-DD --reason ...`."
            )

    def newest(self) -> Entry | None:
        """The last approved version."""
        approved = [entry for entry in self.entries if entry.approved]
        if len(approved) > 1 and not set(approved[:-1]) <= set(self.ancestors(approved[-1])):
            self.refuse_undated(date.max, date.max)
        return approved[-1] if approved else None
