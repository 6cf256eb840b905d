"""Usage as the answers that bills ask of it: a column of figures, one for each bill."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Literal, NamedTuple

from tariffs.calendar import Calendar
from tariffs.errors import UsageError, UsageTooCoarse
from tariffs.usage.model import MeterRead, Span

Column = Sequence[Decimal | None]
"""None where the usage does not give the figure."""

DAYS_A_MONTH = 30.44
USUAL_DAYS = range(25, 37)


class Reading(NamedTuple):
    """What to read: energy, or the highest average load over `minutes`."""

    unit: Literal["kWh", "received", "kW", "kVAr", "kVA"]
    calendar: Calendar
    period: str | None = None
    season: str | None = None
    minutes: int | None = None


class Meter(dict[Reading, Column], ABC):
    """`meter[reading][n]` is a figure for the nth bill. Columns are made when first asked for."""

    spans: Sequence[Span]
    notes: Sequence[tuple[str, ...]]
    months: Sequence[int]
    """Each bill's place in a count of months, for looking back."""
    exports: bool
    """Whether any energy was sent to the grid."""
    knows_days: bool
    """Whether it can tell on which day of a bill the energy was used."""

    def __missing__(self, reading: Reading) -> Column:
        column = self[reading] = self._read(reading)
        return column

    @abstractmethod
    def _read(self, reading: Reading) -> Column: ...


def check_order(spans: Sequence[Span]) -> None:
    for (first, last), (following, end) in pairwise(spans):
        if following <= last:
            raise UsageError(
                f"the reads {first} to {last} and {following} to {end} overlap. Both of a read's "
                "days are included, so start each on the day after the one before ends"
            )


def count_months(spans: Sequence[Span]) -> list[int]:
    """A bill is one month after the last, and more where bills are left out or are long."""
    months = [0]
    for (_, before), (_, last) in pairwise(spans):
        months.append(months[-1] + max(1, round((last - before).days / DAYS_A_MONTH - 0.2)))
    return months


def notes_on_days(spans: Sequence[Span]) -> list[tuple[str, ...]]:
    """For each bill, the days left out before it, and a length that is not a month's."""
    notes = []
    for place, (first, last) in enumerate(spans):
        skipped = (first - spans[place - 1][1]).days - 1 if place else 0
        found = [f"The usage leaves out the {skipped} days before this bill."] if skipped else []
        if (days := (last - first).days + 1) not in USUAL_DAYS:
            these = "This one day is" if days == 1 else f"These {days} days are"
            found.append(f"{these} billed as one month, with its charges and blocks.")
        notes.append(tuple(found))
    return notes


def _notes_on(read: MeterRead) -> tuple[str, ...]:
    hours = 24 * ((read.last - read.first).days + 1) + 1
    if read.kwh and read.kw is not None and read.kwh > read.kw * hours:
        return (*read.notes, f"A peak of {read.kw} kW cannot use {read.kwh} kWh; check the read.")
    return read.notes


class ReadMeter(Meter):
    knows_days = False

    def __init__(self, reads: Sequence[MeterRead]) -> None:
        if not reads:
            raise UsageError("there are no meter reads to bill; check the usage")
        self._reads = sorted(reads, key=lambda read: read.first)
        self.spans = [(read.first, read.last) for read in self._reads]
        check_order(self.spans)
        self.months = count_months(self.spans)
        self.exports = any(read.received_kwh for read in reads)
        on_days = zip(self._reads, notes_on_days(self.spans), strict=True)
        self.notes = [_notes_on(read) + more for read, more in on_days]

    def _read(self, reading: Reading) -> Column:
        if reading.period:
            raise UsageTooCoarse(
                f"the schedule prices {reading.period} {reading.unit}, which a total or a meter "
                "read does not show; give interval usage with --usage"
            )
        if reading.unit == "kVA":
            pairs = ((read.kw, read.kvar) for read in self._reads)
            return [None if p is None or q is None else (p * p + q * q).sqrt() for p, q in pairs]
        field = {"kWh": "kwh", "received": "received_kwh", "kW": "kw", "kVAr": "kvar"}
        return [getattr(read, field[reading.unit]) for read in self._reads]
