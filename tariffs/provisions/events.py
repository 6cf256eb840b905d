"""The events of one bill, and the load during them."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import pairwise

from tariffs.engine.worksheet import Worksheet
from tariffs.errors import FactError, UsageTooCoarse
from tariffs.provisions.inputs import HOUR, Event, events_of
from tariffs.provisions.load import bounds_of, intervals_of, summed

Bounds = tuple[int, int]
Called = tuple[Event, Bounds]
"""An event, and the part of it that falls in this bill."""


def in_bill(sheet: Worksheet, events: Iterable[Event]) -> list[Called]:
    first, last = bounds_of(sheet)
    called = [
        (e, (max(e.first, first), min(e.last, last)))
        for e in events
        if e.first < last and e.last > first
    ]
    for (earlier, _), (later, _) in pairwise(called):
        if later.first < earlier.last:
            raise FactError(f"{later} starts before the one ahead of it ends; check the events")
    return called


def firm_events(sheet: Worksheet) -> list[Called]:
    return in_bill(sheet, (event for event in events_of(sheet) if event.kind != "voluntary"))


def periods(called: list[Called]) -> Iterator[list[Called]]:
    """Rows that run on from one another are one period, given in parts for its hourly figures."""
    period: list[Called] = []
    for each in called:
        if period and period[-1][0].last != each[0].first:
            yield period
            period = []
        period.append(each)
    if period:
        yield period


def load_in(sheet: Worksheet, called: Called) -> Iterator[tuple[int, Decimal, Decimal]]:
    """Each interval of an event: its start, its kW, and its length in hours."""
    event, bounds = called
    usage = intervals_of(sheet, f"The credit for {event}")
    if any(edge % usage.seconds for edge in bounds):
        raise UsageTooCoarse(
            f"{event} starts or ends inside an interval of {usage.seconds // 60} minutes; give "
            "shorter intervals, or round the event as the utility did"
        )
    hours = Decimal(usage.seconds) / HOUR
    metered = summed(usage, bounds, usage.seconds)
    if len(metered) * usage.seconds < bounds[1] - bounds[0]:
        sheet.missing.append(f"Credit or penalty for {event}: the usage has a gap in it")
    return ((start, kwh * HOUR / usage.seconds, hours) for start, kwh in metered.items())
