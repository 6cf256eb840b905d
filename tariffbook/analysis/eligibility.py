"""Whether a schedule is open to a customer, as far as their usage and facts can show."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from catalog.describe.figures import describe_range
from tariffs.calendar import Calendar
from tariffs.engine.meter import Meter, Reading, ReadMeter
from tariffs.numbers import ZERO, rounded
from tariffs.schema import Clock, Limit, Range, Record, Terms
from tariffs.usage.model import Intervals, Span, Usage

MONTHS_A_YEAR = 12


class Load(NamedTuple):
    """A customer's bills, and the highest kW that each is known to have reached."""

    spans: Sequence[Span]
    peaks: list[Decimal]
    measured: bool
    """False where some are only a bill's average load, which its peak may be far above."""


class Customer(NamedTuple):
    revenue_class: str
    contract_kw: Decimal | None
    load: Load


class Eligibility(NamedTuple):
    against: list[str]
    """Each reason why it is not available."""
    only_if: list[str]
    """Uses and traits that the sheet requires, and usage cannot show."""
    unchecked: list[str]
    """Limits on demand that this usage cannot settle."""


def load_of(usage: Usage, zone: str) -> Load:
    meter: Meter
    if isinstance(usage, Intervals):
        from tariffs.engine.grid import Grid
        from tariffs.engine.interval_meter import IntervalMeter

        meter = IntervalMeter(usage, Grid(usage.starts, usage.seconds, usage.reads, zone))
    else:
        meter = ReadMeter(usage)
    all_hours = Calendar(Terms(), Clock(windows=()))
    energy, demand = meter[Reading("kWh", all_hours)], meter[Reading("kW", all_hours)]
    peaks = [
        (kwh or ZERO) / (24 * ((last - first).days + 1)) if kw is None else kw
        for (first, last), kwh, kw in zip(meter.spans, energy, demand, strict=True)
    ]
    return Load(meter.spans, peaks, None not in demand)


def is_unmetered(record: Record) -> bool:
    """Whether it prices fixtures and poles, and no meter's usage."""
    quantities = {charge.quantity for charge in record.charges}
    return "item" in quantities and not quantities & {"energy", "demand"}


def eligibility(record: Record, customer: Customer, *, is_current: bool = False) -> Eligibility:
    found = Eligibility([], [], [])
    classes = [limit.values for limit in record.availability if limit.on == "class"]
    if record.residential and not classes:
        classes = [("residential",)]
    for allowed in classes:
        if customer.revenue_class not in allowed:
            return Eligibility([f"It is for {' or '.join(allowed)} customers."], [], [])
    if is_unmetered(record):
        return Eligibility(["It is for unmetered service, priced by the fixture."], [], [])
    if customer.revenue_class == "residential" and not (classes or is_current):
        return Eligibility(["The sheet does not open it to residential customers."], [], [])
    for limit in record.availability:
        if limit.on == "closed" and not is_current:
            found.against.append("It is closed to new customers.")
        elif limit.on == "purpose" and not is_current:
            found.only_if.append(limit.source.quote)
        elif limit.range:
            _check_demand(limit, limit.range, customer, found)
    if not record.availability and not is_current:
        found.only_if.append("No limits of availability were read from the sheet; check it.")
    return Eligibility(*(list(dict.fromkeys(reasons)) for reasons in found))


def _check_demand(limit: Limit, bounds: Range, customer: Customer, found: Eligibility) -> None:
    load, contract = customer.load, customer.contract_kw
    what = "contract demand" if limit.on == "contract_kw" else "demand"
    needs = f"The {what} must be {describe_range(bounds)} kW"
    if limit.on == "contract_kw" and contract:
        if not bounds.holds(contract):
            found.against.append(f"{needs}, and contract_kw is {rounded(contract)}.")
        return
    floor = Range(at_least=bounds.at_least, above=bounds.above)
    ceiling = Range(at_most=bounds.at_most, below=bounds.below)
    highest = max(load.peaks)
    shown = f"the {'peak' if load.measured else 'average load'} reaches {highest:,.1f} kW"
    if limit.on == "contract_kw":
        shown += " (give contract_kw if that differs)"
    over = [not ceiling.holds(peak) for peak in load.peaks]
    months = max(sum(over[start : start + MONTHS_A_YEAR]) for start in range(len(over)))
    if months >= limit.months:
        often = f", and is over the limit in {months} months of 12" if limit.months > 1 else ""
        found.against.append(f"{needs}, and {shown}{often}.")
    elif not load.measured:
        found.unchecked.append(f"{needs}; the usage shows no demand.")
    elif not floor.holds(max(highest, contract or ZERO)):
        found.against.append(f"{needs}, and {shown.replace('reaches', 'is only')}.")
