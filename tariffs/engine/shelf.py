"""The records at hand for one account, and which of them hold on a bill's days."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from tariffs.account import Facts, fact_name, listed, suggestion
from tariffs.engine.days import Days, Stretch, dated, in_force, throughout
from tariffs.errors import FactError, NotBillable, NotInForce
from tariffs.schema import Record

Versions = Record | Sequence[Record]
"""One record, to bill on whatever the dates, or a schedule's versions, to choose from by date."""


def elected_codes(facts: Facts) -> list[str]:
    given = (value for key, value in facts.items() if fact_name(key) == "riders" and value)
    return list(dict.fromkeys(code.upper() for value in given for code in listed(value)))


def filed_together(one: Record, other: Record) -> bool:
    if one.origins and other.origins:
        filings = {origin.filing for origin in one.origins}
        if any(origin.filing in filings for origin in other.origins):
            return True
    return bool(set(one.dockets) & set(other.dockets))


class Shelf:
    def __init__(self, versions: Versions, riders: Sequence[Record], facts: Facts) -> None:
        self._named = versions if isinstance(versions, Record) else None
        self.versions = [versions] if isinstance(versions, Record) else list(versions)
        if not self.versions:
            raise NotInForce("there is no version to bill on; name a schedule in the catalogue")
        self.newest = ([version for _, version in dated(self.versions)] or self.versions)[-1]
        if self.newest.kind == "rider":
            elected = self.newest.applies == "elected"
            raise NotBillable(
                f"{self.newest.ref} is a rider; bill the schedule that it goes with"
                + f", and elect it with --set riders={self.newest.code}" * elected
            )
        self._riders: dict[str, list[Record]] = {}
        for rider in riders:
            if rider.kind == "rider" and rider.utility == self.newest.utility:
                self._riders.setdefault(rider.code.upper(), []).append(rider)
        self.optional = {
            code: sheets
            for code, sheets in self._riders.items()
            if any(sheet.applies == "elected" for sheet in sheets)
        }
        self._elected = elected_codes(facts)
        for code in self._elected:
            if code not in self.optional:
                raise FactError(
                    f"{code!r} is not a rider that can be elected with {self.newest.ref}; "
                    + suggestion(code, self.optional)
                )

    def records(self) -> Iterator[Record]:
        """Every record that the account can be billed from."""
        yield from self.versions
        for code, sheets in self._riders.items():
            if code in self._elected or code not in self.optional:
                yield from sheets

    def versions_on(self, days: Days) -> list[Stretch]:
        return [(self._named, days.every)] if self._named else throughout(self.versions, days)

    def riders_on(self, days: Days, schedule: Record) -> list[Stretch]:
        return [
            stretch
            for code, sheets in self._riders.items()
            if code not in self.optional
            for stretch in _proposed(sheets, days, schedule) or in_force(sheets, days)
        ]

    def elected_on(self, days: Days, schedule: Record) -> list[Stretch]:
        return [
            stretch
            for sheets in (self.optional[code] for code in self._elected)
            for stretch in _proposed(sheets, days, schedule) or throughout(sheets, days)
        ]

    def notes_on(self, stretches: Sequence[Stretch]) -> Iterator[str]:
        billed = {id(version) for version, _ in stretches}
        for (_, version), (day, following) in pairwise(dated(self.versions)):
            broken = following.supersedes not in (None, version.version)
            if broken and id(version) in billed and not version.ends:
                yield gap_note(version.ref, following.ref, day, following.supersedes)
        if self._named and self._named.status == "proposed":
            yield f"{self._named.ref} is a proposal, and is not in force."


def gap_note(ref: str, following: str, day: date | None, lacking: str | None) -> str:
    return (
        f"{following} of {day} supersedes version {lacking}, which is not in the catalogue and "
        f"may have replaced {ref} by these days."
    )


def _proposed(sheets: Sequence[Record], days: Days, schedule: Record) -> list[Stretch]:
    """A proposal is billed with the riders proposed beside it, whatever the dates."""
    if schedule.status != "proposed":
        return []
    beside = [s for s in sheets if s.status == "proposed" and filed_together(s, schedule)]
    return [(sheet, days.every) for sheet in beside[-1:]]
