"""The price of a kWh in each hour of a span."""

from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from catalog.export.plans import Tier, WouldMisprice, blocks_of, energy_steps, ladder, planner
from tariffs.account import Facts
from tariffs.calendar import days_from
from tariffs.engine import Versions
from tariffs.engine.plan import Plan
from tariffs.engine.steps import Step
from tariffs.errors import UsageError
from tariffs.numbers import ZERO
from tariffs.schema import Record

LONGEST_SPAN_DAYS = 3660


class HourlyPrice(NamedTuple):
    """Dollars for a kWh. An hour in which the period changes is given in two parts."""

    start: datetime
    end: datetime
    period: str | None
    price: Decimal
    base: Decimal
    riders: Decimal
    ref: str


class HourlyPrices(NamedTuple):
    hours: list[HourlyPrice]
    left_out: list[str]
    """What a bill holds besides these prices."""
    unreviewed: list[str]


def hourly_prices(
    versions: Versions,
    first: date,
    last: date,
    facts: Facts | None = None,
    riders: Sequence[Record] = (),
    *,
    monthly_kwh: Decimal | None = None,
) -> HourlyPrices:
    """Each day is priced as on a bill that ends with it. Blocks give the next kWh's price."""
    if (
        not 0 <= (last - first).days < LONGEST_SPAN_DAYS
        or not 1900 < first.year <= last.year < 2200
    ):
        raise UsageError(f"{first} to {last} is not a span of up to ten years; check the dates")
    _, plan_for = planner(versions, riders, facts or {})
    hours: list[HourlyPrice] = []
    left_out: list[str] = []
    unreviewed: list[str] = []
    for day in days_from(first, last):
        plan = plan_for(day, day)
        hours += _day(plan, day, monthly_kwh)
        others = (step.label for step in (*plan.steps, *plan.added) if not step.reading)
        left_out += [f"{label}: not a price per kWh" for label in others]
        left_out += [*plan.missing, *plan.notes, *["The minimum bill"] * bool(plan.floors)]
        unreviewed += plan.unreviewed
    return HourlyPrices(hours, list(dict.fromkeys(left_out)), list(dict.fromkeys(unreviewed)))


def _day(plan: Plan, day: date, monthly_kwh: Decimal | None) -> Iterator[HourlyPrice]:
    ref = plan.schedule.ref
    readings = [step.reading for step in (*plan.steps, *plan.added) if step.reading]
    if plan.rules or not any(step.reading for step in plan.steps):
        raise WouldMisprice(
            f"{ref} has no fixed price for a kWh in each hour; use `tariffbook bill`, "
            "or --format csv for its printed prices"
        )
    zone = ZoneInfo(plan.schedule.timezone)
    start, end = (
        datetime.combine(edge, time(), zone).astimezone(UTC) for edge in (day, day + timedelta(1))
    )
    cuts = {first for reading in readings for first, _, _ in reading.calendar.day(day)}
    moments = []
    while start < end:
        hour = start.astimezone(zone).hour
        minutes = sorted({0, *(cut % 60 for cut in cuts if cut // 60 == hour)})
        moments += [(start + timedelta(minutes=minute)).astimezone(zone) for minute in minutes]
        start += timedelta(hours=1)
    for moment, following in pairwise([*moments, end.astimezone(zone)]):
        minute = moment.hour * 60 + moment.minute
        own, added = (energy_steps(steps, day, minute) for steps in (plan.steps, plan.added))
        _, base, riders = _tier(ref, own, added, monthly_kwh)
        period = plan.energy.calendar.period_at(day, minute)
        yield HourlyPrice(moment, following, period, base + riders, base, riders, ref)


def _tier(ref: str, own: list[Step], added: list[Step], monthly_kwh: Decimal | None) -> Tier:
    blocked = [step for step in (*own, *added) if blocks_of(step) or step.only_at]
    if any(step.sizes or (step.charge.period and blocks_of(step)) for step in blocked):
        raise WouldMisprice(
            f"{ref} sizes its blocks by demand or by period, so an hour has no one price; "
            "use `tariffbook bill`"
        )
    if blocked and monthly_kwh is None:
        raise WouldMisprice(
            f"{ref} has blocks, so the price of a kWh depends on the month's usage; "
            "give that with --kwh"
        )
    used = monthly_kwh or ZERO
    own, added = (
        [step for step in steps if not step.only_at or step.only_at[1].holds(used)]
        for steps in (own, added)
    )
    return next(tier for tier in ladder(own, added) if used < tier.up_to)
