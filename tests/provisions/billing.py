"""Short ways to make hourly inputs and to look at a bill."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.engine import Biller
from tariffs.provisions.inputs import Event, HourlyPrices
from tariffs.usage.model import Intervals
from tests.provisions.sheets import PARALLEL, PLAIN, sheet
from tests.tariffs.records import energy, rider

EASTERN = ZoneInfo("America/New_York")
JUNE = ("2023-06-01", "2023-06-30")
"""720 hours, and 22 weekdays."""
SPIKE = ("2023-06-05 14:00", 2, 1500)


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=EASTERN)


def _starts(days, seconds):
    end = date.fromisoformat(days[1]) + timedelta(1)
    return np.arange(int(at(days[0]).timestamp()), int(at(str(end)).timestamp()), seconds)


def _levels(starts, usual, changes):
    levels = np.full(len(starts), float(usual))
    for start, hours, level in changes:
        first = at(start).timestamp()
        levels[(starts >= first) & (starts < first + hours * 3600)] = level
    return levels


def load(kw, *changes, days=JUNE, minutes=15, sent=None, kvar=None):
    """A level load. Each change is a start, a number of hours and the kW in them."""
    starts, hours = _starts(days, minutes * 60), minutes / 60
    return Intervals.from_kwh(
        starts,
        _levels(starts, kw, changes) * hours,
        minutes=minutes,
        received_kwh=None if sent is None else _levels(starts, 0, sent) * hours,
        kvarh=None if kvar is None else _levels(starts, kvar, ()) * hours,
    )


def prices(usual, *changes, rationing=(), days=JUNE):
    starts = _starts(days, 3600)

    def by_hour(levels):
        return {int(s): Decimal(str(p)) for s, p in zip(starts, levels, strict=True) if p}

    return HourlyPrices(
        by_hour(_levels(starts, usual, changes)), by_hour(_levels(starts, 0, rationing))
    )


def event(start, hours, kind=None, **figures):
    figures = {name: Decimal(str(figure)) for name, figure in figures.items()}
    return Event(at(start), at(start) + timedelta(hours=hours), kind, **figures)


def bills(schedule, usage, *others, **facts):
    """Elects the riders that can be elected. Schedules LGS and PG are at hand."""
    known = {"LGS": sheet(PLAIN, "LGS"), "PG": sheet(PARALLEL, "PG")}
    known |= {each.code: each for each in others if each.kind == "schedule"}
    facts["riders"] = [each.code for each in others if each.applies == "elected"]
    return Biller(schedule, facts, others, schedules=known.__getitem__).bill(usage)


def billed(*arguments, **facts):
    [bill] = bills(*arguments, **facts)
    return bill


def sums(bill):
    """The amounts, added up by the lines' names."""
    totals = {}
    for line in bill.lines:
        totals[line.name] = totals.get(line.name, 0) + line.amount
    return {name: str(total) for name, total in totals.items()}


def adjustments():
    rows = (
        energy("0.061", name="dsm-rate", when={"dsm_opt_out": "no"}),
        energy("0.638", name="ee-rate", when={"ee_opt_out": "no"}),
        energy("0.899", name="fuel"),
    )
    made = (
        rider("BA", *rows, applies="included"),
        rider("CPRE", energy("0.012"), applies="included"),
    )
    return [ours(each) for each in made]


def ours(record):
    return record.model_copy(update={"utility": "test"})
