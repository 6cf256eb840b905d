"""The loads of a typical-bill table, chosen from the shape of the schedule."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

from catalog.describe.figures import describe_number
from tariffbook.analysis.eligibility import is_unmetered
from tariffs.account import Facts
from tariffs.calendar import SATURDAY, seasons_on
from tariffs.errors import UsageError
from tariffs.months import MONTHS, month_runs
from tariffs.schema import Record
from tariffs.usage.formats.reads import month_of
from tariffs.usage.model import Intervals, MeterRead, Span, Usage

_HOMES = (250, 500, 750, 1000, 1500, 2000, 3000)
_SHOPS = (500, 1000, 2000, 3000, 5000, 10000)
_HOME_DEMANDS = (3, 5, 10)
_DEMANDS = (10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10000, 20000)
_MOST_DEMANDS = 4
_WIDEST_SPREAD = 50
_HOURS_USE = (300, 500)
_WORKING_HOURS = range(8, 18)
_QUARTER_HOUR = 900
_UNITS_A_KWH = 10**6


class Level(NamedTuple):
    """One row's load: energy with its peak, or one unmetered item."""

    kwh: Decimal | None = None
    kw: Decimal | None = None
    item: str | None = None

    @property
    def label(self) -> str:
        figures = ((self.kw, "kW"), (self.kwh, "kWh"))
        words = [f"{describe_number(n)} {unit}" for n, unit in figures if n is not None]
        return ", ".join(words) or self.item or "Inventory"


def prices_demand(records: Sequence[Record]) -> bool:
    terms = (term for record in records for demand in record.demands for term in demand.terms)
    return any(term.kind in ("measured", "history") for term in terms)


def usual_levels(records: Sequence[Record], facts: Facts) -> list[Level]:
    charges = [charge for record in records for charge in record.charges]
    if is_unmetered(records[-1]):
        held = [{charge.item for charge in record.charges} for record in records]
        items = [c.item for c in records[-1].charges if all(c.item in own for own in held)]
        each = [Level(item=item) for item in dict.fromkeys(items) if item]
        return each if each and "inventory" not in facts else [Level()]
    ranges = [limit.range for limit in records[-1].availability if limit.range]
    if prices_demand(records) or any(bounds.at_least or bounds.above for bounds in ranges):
        return [
            Level(Decimal(kw * hours), Decimal(kw))
            for kw in _demands(records[-1])
            for hours in _HOURS_USE
        ]
    levels = [Decimal(kwh) for kwh in (_HOMES if records[-1].residential else _SHOPS)]
    last_block = max((block.over for charge in charges for block in charge.blocks), default=0)
    return [Level(kwh) for kwh in levels + [Decimal(2 * last_block)] * (last_block >= levels[-1])]


def _demands(record: Record) -> list[int]:
    """A few round sizes, spread over those that the schedule is available to."""
    if record.residential:
        return list(_HOME_DEMANDS)
    ranges = [limit.range for limit in record.availability if limit.range]
    fit = [kw for kw in _DEMANDS if all(bounds.holds(Decimal(kw)) for bounds in ranges)]
    fit = fit or list(_DEMANDS)
    if not ranges:
        floors = [term.kw for demand in record.demands for term in demand.terms if term.kw]
        fit = [kw for kw in fit if kw >= max(floors, default=0)] or fit[-1:]
    fit = [kw for kw in fit if kw <= _WIDEST_SPREAD * fit[0]]
    places = {round(n * (len(fit) - 1) / (_MOST_DEMANDS - 1)) for n in range(_MOST_DEMANDS)}
    return [fit[place] for place in sorted(places)]


def seasons_of(records: Sequence[Record], start: date) -> list[tuple[str, Span]]:
    """Each set of months with the same prices, named, with its first whole month from `start`."""
    day = start if start.day == 1 else month_of(start)[1] + timedelta(1)
    groups: dict[object, list[Span]] = {}
    for _ in MONTHS:
        month = month_of(day)
        prices = tuple(
            frozenset(
                (charge.name, charge.period, charge.demand, charge.blocks, charge.price)
                for charge in record.charges
                if charge.season in seasons_on(record, day.replace(day=15))
            )
            for record in records
        )
        groups.setdefault(prices, []).append(month)
        day = month[1] + timedelta(1)
    return [
        (", ".join(month_runs({first.month for first, _ in own})), own[0])
        for own in groups.values()
    ]


def usage_at(level: Level, days: Span, records: Sequence[Record]) -> Usage:
    if level.kwh is None or not any(record.clocks for record in records):
        return [MeterRead(*days, level.kwh, level.kw)]
    import numpy as np

    zone = ZoneInfo(records[-1].timezone)
    edges = (datetime.combine(day, time(), zone) for day in (days[0], days[1] + timedelta(1)))
    first, end = (int(edge.timestamp()) for edge in edges)
    starts = np.arange(first, end, _QUARTER_HOUR, dtype=np.int64)
    moments = [datetime.fromtimestamp(start, zone) for start in starts.tolist()]
    working = np.array([m.weekday() < SATURDAY and m.hour in _WORKING_HOURS for m in moments])
    peak = int((level.kw or 0) * _UNITS_A_KWH / 4)
    left = int(level.kwh * _UNITS_A_KWH)
    if level.kw is not None and left > peak * len(starts):
        raise UsageError(f"{level.label} is more energy than that demand can use; raise --kw")
    units = np.zeros(len(starts), np.int64)
    at_peak = np.flatnonzero(working)[: left // peak] if peak else np.array([], np.int64)
    units[at_peak] = peak
    rest = np.setdiff1d(np.arange(len(starts)), at_peak)
    each, extra = divmod(left - peak * len(at_peak), len(rest))
    units[rest] = each
    units[rest[:extra]] += 1
    return Intervals(starts, _QUARTER_HOUR, units, _UNITS_A_KWH, reads=(days,))


def load_assumed(levels: Sequence[Level], records: Sequence[Record]) -> list[str]:
    """What the table takes for granted, in words."""
    with_demand = any(level.kw is not None for level in levels)
    words = []
    if any(record.clocks for record in records):
        words.append(
            "The load is at its peak from 8:00 to 18:00 on weekdays, and even at other times."
            if with_demand
            else "The energy is spread evenly over all hours."
        )
    if with_demand:
        words.append("The demand is the same each month, and is the contract demand unless given.")
    if any(level.item for level in levels):
        words.append("Each row is one item for a month.")
    return words
