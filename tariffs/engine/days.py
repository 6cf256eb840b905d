"""The days of one bill, and which version, season or dated row holds on each.

A set of days is an integer with one bit a day, so that `&` gives the days that two rules share.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from tariffs.calendar import days_from, in_season
from tariffs.errors import NotInForce
from tariffs.schema import Charge, Record, Season

Stretch = tuple[Record, int]
"""A version and the days on which it is in force."""


@dataclass(frozen=True, slots=True)
class Days:
    first: date
    last: date

    @property
    def count(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def every(self) -> int:
        return (1 << self.count) - 1

    def since(self, day: date) -> int:
        before = min(max((day - self.first).days, 0), self.count)
        return self.every >> before << before

    def through(self, day: date) -> int:
        return self.every if day >= self.last else self.every & ~self.since(day + timedelta(1))

    def earliest(self, days: int) -> date:
        return self.first + timedelta((days & -days).bit_length() - 1)

    def at_close(self, stretches: Iterable[Stretch]) -> list[Record]:
        """Those in force on the last day."""
        return [record for record, held in stretches if held & self.since(self.last)]

    def of_season(self, season: Season) -> int:
        if season.follows == "billing":
            return self.every if in_season(season, self.last) else 0
        days = enumerate(days_from(self.first, self.last))
        return sum(1 << place for place, day in days if in_season(season, day))

    def share(self, days: int) -> str:
        """`12 of 30 days`, or nothing for all of them."""
        return "" if days == self.every else f"{days.bit_count()} of {self.count} days"


def cut(days: int, by: Iterable[int]) -> list[int]:
    """The days in pieces, each wholly inside or wholly outside each of the sets in `by`."""
    pieces = [days]
    for other in set(by):
        pieces = [part for piece in pieces for part in (piece & other, piece & ~other) if part]
    return sorted(pieces)


def dated(versions: Iterable[Record]) -> list[tuple[date, Record]]:
    """The approved versions that print a date, oldest first."""
    pairs = [(v.effective, v) for v in versions if v.effective and v.status == "approved"]
    replaced = {(day, version.supersedes) for day, version in pairs}
    return sorted(pairs, key=lambda pair: (pair[0], (pair[0], pair[1].version) not in replaced))


def in_force(versions: Iterable[Record], days: Days) -> list[Stretch]:
    """The versions of one sheet that hold on some of the days, oldest first."""
    open_days, found = days.every, []
    for effective, version in reversed(dated(versions)):
        whole_bill = version.basis == "bills" and effective <= days.last
        held = open_days if whole_bill else open_days & days.since(effective)
        open_days &= ~held
        if version.ends and version.ends < days.last:
            held &= 0 if whole_bill and held == days.every else days.through(version.ends)
        if held:
            found.append((version, held))
    return found[::-1]


def throughout(versions: Sequence[Record], days: Days) -> list[Stretch]:
    """As `in_force`, for a sheet that the bill cannot do without on any day."""
    stretches = in_force(versions, days)
    if uncovered := days.every - sum(held for _, held in stretches):
        known = "; ".join(_term(version) for version in versions)
        raise NotInForce(
            f"no approved version of {versions[0].schedule} is in force on "
            f"{days.earliest(uncovered)} ({known}). Ingest the filing that covers that day"
            + (", or name a version to bill on it" if versions[0].kind == "schedule" else "")
        )
    return stretches


def _term(version: Record) -> str:
    start = f"starts on {version.effective}" if version.effective else "prints no date"
    return f"{version.ref} {start}" + (f" and ends on {version.ends}" if version.ends else "")


def dated_rows(charges: Sequence[Charge], days: Days) -> list[tuple[Charge, int, int]]:
    """Each row with the days on which it holds, and those on which no such row holds yet."""
    starts: dict[tuple[str | None, str], list[date]] = {}
    if not any(charge.effective for charge in charges):
        return [(charge, days.every, 0) for charge in charges]
    for charge in charges:
        starts.setdefault((charge.rider, charge.key), []).append(charge.effective or date.min)
    rows = []
    for charge in charges:
        start, rivals = charge.effective or date.min, starts[charge.rider, charge.key]
        end = min((rival for rival in rivals if rival > start), default=date.max)
        early = days.every & ~days.since(min(rivals))
        rows.append((charge, days.since(start) & ~days.since(end), early))
    return rows
