"""One bill while it is being worked out, and the seam through which provisions act on it.

A provision is a clause that a price times a quantity cannot express. Its `Rule` is listed by kind
in `tariffs.provisions.RULES`. The rules of the schedule and of the elected riders in force on a
bill's last day run once a bill, at three points, and reach the bill only through `Worksheet`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Protocol

from tariffs.account import Account, Facts
from tariffs.bill import Bill, BilledDemand, Line
from tariffs.engine.book import Book, DemandRule
from tariffs.engine.meter import Meter, Reading
from tariffs.errors import UsageError, UsageTooCoarse
from tariffs.numbers import NO_DOLLARS, ZERO, dollars
from tariffs.schema import Record, Source
from tariffs.usage.model import Intervals, Usage


class OtherBiller(Protocol):
    def bill(self, usage: Usage) -> list[Bill]: ...


@dataclass(slots=True)
class Run:
    """One customer's bills, in order."""

    book: Book
    usage: Usage
    meter: Meter
    meter_for: Callable[[Usage], Meter]
    biller_for: Callable[[str, Facts], OtherBiller]
    state: dict[Any, Any] = field(default_factory=dict)
    """Whatever is carried from bill to bill, under keys of the carrier's choosing."""


class Worksheet:
    __slots__ = (
        "billed_kwh",
        "demands",
        "first",
        "floors",
        "index",
        "last",
        "lines",
        "meter",
        "missing",
        "notes",
        "other_bills",
        "quantities",
        "records_used",
        "riders",
        "run",
        "schedule",
    )

    def __init__(
        self, run: Run, index: int, schedule: Record, riders: Sequence[Record] = ()
    ) -> None:
        self.run = run
        self.index = index
        self.schedule = schedule
        """The version in force on the last day."""
        self.riders = riders
        """The riders in force on the last day that need no electing."""
        self.meter = run.meter
        """What energy and demands are read from. A rule may put `meter_on(...)` in its place."""
        self.first, self.last = run.meter.spans[index]
        self.lines: list[Line] = []
        self.missing: list[str] = []
        self.notes: list[str] = []
        self.floors: tuple[tuple[Record, Decimal], ...] = ()
        self.records_used: tuple[Record, ...] = ()
        """Further records that a rule priced from, for the bill to cite."""
        self.other_bills: tuple[Bill, ...] = ()
        self.demands: dict[DemandRule, BilledDemand | None] = {}
        self.quantities: dict[str, Decimal] = {}
        """Figures by name, for a charge's `quantity` or a demand term's `fact`."""
        self.billed_kwh: dict[str | None, Decimal] | None = None
        """The energy to price in place of the meter's: by period, or under None without periods."""

    @property
    def account(self) -> Account:
        return self.run.book.account

    @property
    def day_count(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def least(self) -> Decimal:
        """The schedule's monthly minimum, once minimums are applied; zero where it has none."""
        highest = sorted(
            (pair for pair in self.floors if pair[0].kind == "schedule"), key=lambda pair: pair[1]
        )
        return sum({version.ref: least for version, least in highest}.values(), NO_DOLLARS)

    def energy(self, reading: Reading) -> Decimal | None:
        """The energy that is priced."""
        if self.billed_kwh is None:
            return self.meter[reading][self.index]
        if reading.period is None:
            return sum(self.billed_kwh.values(), ZERO)
        if reading.period not in self.billed_kwh:
            return self.meter[reading][self.index]
        return self.billed_kwh[reading.period]

    def need(self, figure: Decimal | None, unit: str, purpose: str) -> Decimal:
        """The figure; usage that does not give it is refused."""
        if figure is None:
            option = {"kVA": "kvar", "received": "received-kwh"}.get(unit, unit.lower())
            raise UsageTooCoarse(
                f"{self.schedule.ref} needs {unit} for its {purpose}, and the usage from "
                f"{self.first} to {self.last} has none; give --{option}, or a usage file with "
                f"{option.replace('-', '_')}"
            )
        return figure

    def add(
        self,
        record: Record,
        source: Source,
        *,
        name: str,
        label: str,
        quantity: Decimal,
        unit: str,
        price: Decimal,
        note: str = "",
    ) -> None:
        """Add a line that no charge makes. For a sum worked out elsewhere, the quantity is 1."""
        amount = dollars(quantity, price)
        line = Line(label, name, unit, price, record.ref, source, None, note, quantity, amount)
        self.lines.append(line)

    def meter_on(self, usage: Usage) -> Meter:
        """A meter on other usage, such as a baseline, with the same bills as the customer's."""
        key = ("meter", id(usage))
        if key not in self.run.state:
            self.run.state[key] = (usage, self.run.meter_for(self._aligned(usage)))
        meter: Meter = self.run.state[key][1]
        return meter

    def bill_other(self, ref: str, usage: Usage, facts: Facts | None = None) -> Bill:
        """This bill's days on another schedule and other usage, with the facts that it takes.

        Pass the same `usage` object for every bill of the run: it is billed once, so that its
        ratchets see its own history. `facts` are laid over the account's.
        """
        key = ("bills", ref, id(usage), repr(facts))
        if key not in self.run.state:
            biller = self.run.biller_for(ref, facts or {})
            self.run.state[key] = (usage, biller.bill(self._aligned(usage)))
        bill: Bill = self.run.state[key][1][self.index]
        self.other_bills += (bill,)
        return bill

    def _aligned(self, usage: Usage) -> Usage:
        spans = tuple(self.run.meter.spans)
        if isinstance(usage, Intervals):
            return replace(usage, reads=spans)
        if tuple(sorted((read.first, read.last) for read in usage)) != spans:
            raise UsageError("the second usage must have one read for each bill, on the same days")
        return usage


class Rule:
    """What one provision does to a bill. It keeps nothing itself: that goes in `run.state`."""

    def __init__(self, provision: Any, record: Record) -> None:
        self.provision = provision
        self.record = record

    def prepare(self, sheet: Worksheet) -> None:
        """Before anything is priced: supply quantities, and change the energy or the meter."""

    def adjust(self, sheet: Worksheet) -> None:
        """After the schedule's and elected riders' charges, before minimums: change the lines."""

    def finish(self, sheet: Worksheet) -> None:
        """After minimums and added riders, before sales tax."""
