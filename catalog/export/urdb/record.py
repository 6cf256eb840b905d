"""One URDB record: its identity, fixed charges and minimum, and what it cannot express."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

from catalog.describe.terms import describe_minimum
from catalog.export.plans import blocks_of, planner
from catalog.export.urdb.demand import demand_fields
from catalog.export.urdb.energy import energy_fields
from catalog.export.urdb.year import Fields, Month, Year
from tariffs.account import Facts, fact_name
from tariffs.engine.steps import Step
from tariffs.numbers import ZERO
from tariffs.schema import Record


class UrdbRate(NamedTuple):
    record: Fields
    not_expressed: list[str]
    unreviewed: list[str]


def urdb_rate(
    record: Record,
    day: date,
    facts: Facts | None = None,
    riders: Sequence[Record] = (),
    *,
    utility: str | None = None,
    ends: date | None = None,
) -> UrdbRate:
    """The schedule for one kind of account, with `riders`, which are those in force on `day`."""
    facts = {name: v for name, v in (facts or {}).items() if fact_name(name) != "critical_days"}
    account, plan_for = planner(_as_on(record, day), [_as_on(r, day) for r in riders], facts)
    firsts = (date(day.year + 1, month, 1) for month in range(1, 13))
    spans = ((first, first.replace(day=monthrange(first.year, first.month)[1])) for first in firsts)
    year = Year(record.ref, account, [Month(*span, plan_for(*span)) for span in spans])
    _refuse_what_varies(year)
    prices = _fixed_fields(year) | energy_fields(year) | demand_fields(year) | _minimum_fields(year)
    _note_the_rest(year, record)
    fields = _identity(year, record, utility, ends) | prices
    if any(month.plan.added for month in year.months):
        fields["energycomments"] = f"Adjustments are the riders in force on {day}."
    if year.notes:
        fields["basicinformationcomments"] = "\n".join(year.notes)
    unreviewed = (ref for month in year.months for ref in month.plan.unreviewed)
    return UrdbRate(fields, list(year.notes), list(dict.fromkeys(unreviewed)))


def _as_on(record: Record, day: date) -> Record:
    """The record with its prices of that day held for good, so that any month can be planned."""
    charges = tuple(charge for charge in record.charges if (charge.effective or day) <= day)
    return record.model_copy(update={"charges": charges, "ends": None})


def _refuse_what_varies(year: Year) -> None:
    for month in year.months:
        if month.plan.rules:
            labels = dict.fromkeys(rule.provision.label for rule in month.plan.rules)
            year.refuse(f"the provision for {' and '.join(labels)}")
        for step in month.steps:
            if step.charge.per_days and step.charge.quantity != "month":
                year.refuse(f"a {step.charge.per_days}-day rate for demand")
            if step.only_at:
                year.refuse(f"{step.label}, which applies only to bills of some sizes")
            if step.weight and not step.charge.per_days:
                year.refuse(f"a season that changes in the middle of {month.first:%B}")


def _fixed_amounts(year: Year, steps: Sequence[Step]) -> tuple[Decimal, Decimal]:
    """Dollars a month, and dollars a day."""
    monthly = daily = ZERO
    for step in steps:
        quantity = step.charge.quantity
        if step.reading or step.demand:
            continue
        if blocks_of(step) or (step.fixed is None and quantity not in year.account.accepted):
            year.refuse(f"the quantity of {step.label}")
        if quantity == "day" or step.charge.per_days:
            daily += step.price / (step.charge.per_days or 1)
        else:
            count = year.account.number(quantity) if step.fixed is None else step.fixed
            monthly += step.price * count
    return monthly, daily


def _fixed_fields(year: Year) -> Fields:
    amounts = {_fixed_amounts(year, month.steps) for month in year.months}
    monthly, daily = amounts.pop()
    if amounts or (monthly and daily):
        year.refuse("a fixed charge that differs from month to month")
    if any(month.plan.item_kwh for month in year.months):
        year.refuse("energy that is assigned to unmetered items")
    return {
        "fixedchargefirstmeter": float(daily or monthly),
        "fixedchargeunits": "$/day" if daily else "$/month",
    }


def _minimum_fields(year: Year) -> Fields:
    """URDB's minimum is one amount, held against the whole bill."""
    amounts = []
    for month in year.months:
        least = ZERO
        for floor in month.plan.floors:
            minimum = floor.minimum
            steps = [s for s in month.plan.steps if s.charge.name in minimum.includes] + floor.steps
            fixed = [step for step in steps if step.line]
            whole = minimum.every == "month" and not minimum.compares
            if whole:
                least = max(least, _fixed_amounts(year, fixed)[0])
            if not floor.steps and all(step.price >= 0 for step in month.plan.steps):
                continue  # with no credits, a bill cannot fall below some of its own lines
            if not whole or len(fixed) < len(steps):
                year.note(
                    f"Minimum bill: URDB holds only a fixed amount, and the sheet's is "
                    f"{describe_minimum(minimum)}. A bill under it comes out too low."
                )
            elif month.plan.added and floor.steps:
                year.note(
                    "Minimum bill: riders are added on top of it, and URDB counts them in it."
                )
        amounts.append(least)
    if len(set(amounts)) > 1:
        year.note("Minimum bill: it differs by season, and the lowest is written.")
    return {"mincharge": float(min(amounts)), "minchargeunits": "$/month"} if min(amounts) else {}


def _note_the_rest(year: Year, record: Record) -> None:
    if record.holidays and record.clocks:
        names = ", ".join(holiday.name for holiday in record.holidays.days)
        year.note(f"Holidays: URDB has none, so these are priced as ordinary days: {names}.")
    for clock in record.clocks:
        if clock.critical:
            year.note(f"Critical days: the {clock.critical.period} price is left out.")
    if year.account.get("sales_tax"):
        year.note("Sales tax is left out.")
    for month in year.months:
        for entry in month.plan.missing:
            year.note(f"Not priced: {entry}.")


def _identity(year: Year, record: Record, utility: str | None, ends: date | None) -> Fields:
    def seconds(day: date) -> int:
        return int(datetime.combine(day, time(), ZoneInfo(record.timezone)).timestamp())

    given = ", ".join(f"{name}={value}" for name, value in sorted(year.account.given.items()))
    availability = (s.text for s in record.sections if "availab" in s.heading.lower())
    limits = [limit.range for limit in record.availability if limit.on == "contract_kw"]
    lows = [low for bounds in limits if bounds and (low := bounds.at_least or bounds.above)]
    highs = [high for bounds in limits if bounds and (high := bounds.at_most or bounds.below)]
    phased = any("phase" in charge.when for charge in record.charges)
    phase = {"three": "3-Phase"}.get(str(year.account.get("phase")), "Single Phase")
    fields = {
        "label": record.ref,
        "utility": utility or record.utility,
        "name": f"{record.title} ({record.code}-{record.version})".strip()
        + (f", {given}" if given else "")
        + (", proposed" if record.status == "proposed" else ""),
        "country": "USA",
        "sector": str(year.account.get("class")).title(),
        "description": next(availability, None),
        "source": "; ".join([*dict.fromkeys(o.name for o in record.origins), *record.dockets]),
        "startdate": record.effective and seconds(record.effective),
        "enddate": ends and seconds(ends + timedelta(1)) - 1,
        "supersedes": record.supersedes and f"{record.schedule}@{record.supersedes}",
        "peakkwcapacitymin": float(max(lows)) if lows else None,
        "peakkwcapacitymax": float(min(highs)) if highs else None,
        "phasewiring": phase if phased else None,
    }
    return {name: value for name, value in fields.items() if value}
