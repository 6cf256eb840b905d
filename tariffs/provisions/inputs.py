"""What provisions take beyond usage: hourly prices, events and lists of figures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Literal
from zoneinfo import ZoneInfo

from tariffs.account import parse_number
from tariffs.engine.worksheet import Worksheet
from tariffs.errors import FactError, FactNeeded

HOUR = 3600
EventKind = Literal["mandatory", "voluntary", "test"]


@dataclass(frozen=True, eq=False)
class HourlyPrices:
    """Dollars per kWh, by the Unix second at which the hour starts."""

    energy: Mapping[int, Decimal]
    rationing: Mapping[int, Decimal] = field(default_factory=dict)
    """Only the hours that have one."""


@dataclass(frozen=True)
class Event:
    """A time for which the utility called for less load. It includes its start, and not its end."""

    start: datetime
    end: datetime
    kind: EventKind | None = None
    forecast_kw: Decimal | None = None
    """The load that was expected without the event."""
    firm_kw: Decimal | None = None
    """The level that the customer named for a voluntary event."""
    generated_kwh: Decimal | None = None
    price: Decimal | None = None
    """Dollars per kWh: the offer in a voluntary event, or the market's in a non-firm period."""
    adder: Decimal | None = None
    """Transmission charges and fees on the market's price, in dollars per kWh."""

    def __post_init__(self) -> None:
        if self.start.tzinfo is None or self.end.tzinfo is None:
            raise FactError(f"{self} has no time zone; give its start and end with one")
        if self.last <= self.first:
            raise FactError(f"{self} does not end after it starts; check its end")
        for name in ("forecast_kw", "firm_kw", "generated_kwh"):
            if (getattr(self, name) or 0) < 0:
                raise FactError(f"{self} has a negative {name}; give zero or more")

    def __str__(self) -> str:
        return f"the event at {self.start:%Y-%m-%d %H:%M}"

    @property
    def first(self) -> int:
        return int(self.start.timestamp())

    @property
    def last(self) -> int:
        return int(self.end.timestamp())

    def need(self, column: str) -> Decimal:
        if (figure := getattr(self, column)) is None:
            raise FactError(f"{self} has no {column}; add that column to the events")
        return Decimal(str(figure))


def events_of(sheet: Worksheet) -> list[Event]:
    given = sheet.account.need("events")
    members = [*given] if isinstance(given, Iterable) else [given]
    events = [member for member in members if isinstance(member, Event)]
    if len(events) < len(members):
        raise FactError("events must be a list of Event; from a command, name a file or give none")
    return sorted(events, key=lambda event: event.first)


def prices_of(sheet: Worksheet, hours: Iterable[int]) -> HourlyPrices:
    """The account's prices, once it is certain that they cover these hours."""
    prices = sheet.account.need("hourly_prices")
    if not isinstance(prices, HourlyPrices):
        raise FactError("hourly_prices must be HourlyPrices; from a command, name a file")
    if absent := [hour for hour in hours if hour not in prices.energy]:
        raise FactError(
            f"hourly_prices lacks {len(absent)} of the hours billed, from "
            f"{local_time(sheet, absent[0]):%Y-%m-%d %H:%M}; give a price for each"
        )
    return prices


def local_time(sheet: Worksheet, moment: int) -> datetime:
    return datetime.fromtimestamp(moment, ZoneInfo(sheet.schedule.timezone))


def stated(sheet: Worksheet, name: str) -> Decimal:
    """A number whose usual default of zero would give a wrong bill here."""
    if name not in sheet.account.given:
        about = sheet.account.accepted[name].description
        raise FactNeeded(
            f"{sheet.schedule.ref} needs the fact {name}: {about} Give it with --set {name}=NUMBER",
            name,
        )
    return sheet.account.number(name)


def figures(name: str, value: object) -> list[Decimal]:
    """One number or several: a collection, or text with / between them."""
    several = value if isinstance(value, list | tuple) else str(value).split("/")
    return [parse_number(name, each) for each in several]
