"""Demand prices as URDB's flat and time-of-use demands."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from catalog.describe.figures import describe_price
from catalog.describe.terms import describe_term
from catalog.export.plans import Ladder, blocks_of, ladder
from catalog.export.urdb.year import Fields, Month, Year, tiers
from tariffs.calendar import Calendar, days_from
from tariffs.engine.book import DemandRule, TermRule
from tariffs.engine.steps import Step


class _Hours(NamedTuple):
    calendar: Calendar
    period: str


_Prices = dict[_Hours | None, Ladder]
"""A month's prices for the peak in some hours, or under None for the peak in any hour."""


def demand_fields(year: Year) -> Fields:
    rules = list(
        {step.demand: None for month in year.months for step in month.steps if step.demand}
    )
    rules = [rule for rule in rules if rule.demand.unit != "kVAr"]
    by_month = {month.first: _prices(year, month) for month in year.months}
    fields: Fields = {}
    if any(None in prices for prices in by_month.values()):
        flat = [prices.get(None, ladder((), ())) for prices in by_month.values()]
        distinct = list(dict.fromkeys(flat))
        fields["flatdemandunit"] = "kW"
        fields["flatdemandstructure"] = [tiers(prices) for prices in distinct]
        fields["flatdemandmonths"] = [distinct.index(prices) for prices in flat]

    def period_at(month: Month, day: date, minute: int) -> tuple[_Hours | None, Ladder]:
        found = [
            (hours, prices)
            for hours, prices in by_month[month.first].items()
            if hours and hours.calendar.period_at(day, minute) == hours.period
        ]
        if len(found) > 1:
            year.refuse("two demands whose hours overlap")
        return found[0] if found else (None, ladder((), ()))

    if calendars := {hours.calendar for prices in by_month.values() for hours in prices if hours}:
        periods, schedules = year.schedules("demand", list(calendars), period_at)
        fields["demandrateunit"] = "kW"
        fields["demandratestructure"] = [tiers(prices) for _, prices in periods]
        fields |= schedules
    if len(windows := {rule.demand.minutes for rule in rules} - {None}) == 1:
        fields["demandwindow"] = windows.pop()
    return fields | _look_back(year, rules)


def _prices(year: Year, month: Month) -> _Prices:
    sides: dict[_Hours | None, tuple[list[Step], list[Step]]] = defaultdict(lambda: ([], []))
    for side, steps in enumerate((month.plan.steps, month.plan.added)):
        for step in steps:
            if not (rule := step.demand):
                continue
            if rule.demand.unit == "kVAr":
                year.note(f"{step.label}: left out, since it is priced on reactive demand.")
            elif rule.less:
                _check_excess(year, month, step, rule, rule.less)
                # max(off - on, 0) is the peak in any hour, less the on-peak demand.
                sides[None][side].append(step)
                sides[_hours(year, rule.less)][side].append(replace(step, price=-step.price))
            else:
                sides[_hours(year, rule)][side].append(step)
    return {hours: ladder(*steps) for hours, steps in sides.items()}


def _check_excess(year: Year, month: Month, step: Step, rule: DemandRule, less: DemandRule) -> None:
    own, other = _hours(year, rule), _hours(year, less)
    between_them = own is None or (
        other is not None
        and own.calendar is other.calendar
        and all(
            period in (own.period, other.period)
            for day in days_from(month.first, month.last)
            for _, _, period in own.calendar.day(day)
        )
    )
    if other is None or less.less or blocks_of(step) or not between_them:
        year.refuse(f"the {rule.demand.label}, which is one demand less another")
    price = describe_price(step.price, "kW")
    year.note(
        f"Excess demand: URDB has none, so the {rule.demand.label} is written as {price} per kW "
        f"of the month's peak, and {price} less per {other.period} kW. On measured demands that "
        "bills the same."
    )


def _peak(year: Year, rule: DemandRule) -> TermRule:
    """The term that follows this month's meter."""
    whole = [term for term in rule.terms if term.share is None and not term.term.in_months]
    peaks = [term for term in whole if term.kind == "measured"] or [
        term for term in whole if term.kind == "history" and term.term.with_current
    ]
    if rule.demand.unit != "kW":
        year.refuse(f"a demand in {rule.demand.unit}")
    if rule.only_if or len({term.reading for term in peaks}) != 1:
        year.refuse(f"how the {rule.demand.label} is determined")
    return peaks[0]


def _hours(year: Year, rule: DemandRule) -> _Hours | None:
    reading = _peak(year, rule).reading
    return _Hours(reading.calendar, reading.period) if reading.period else None


def _look_back(year: Year, rules: list[DemandRule]) -> Fields:
    """URDB's one ratchet, where that is all that the sheet has. Every other term is listed."""
    ratchets = [(r, term) for r in rules for term in r.terms if term.kind == "history"]
    fields: Fields = {}
    written = None
    if len(ratchets) == len(rules) == 1:
        rule, ratchet = ratchets[0]
        term = ratchet.term
        if term.months and not (term.period or rule.less or _hours(year, rule)):
            written = ratchet
            fields["lookbackpercent"] = float(term.share)
            if term.in_months:
                fields["lookbackmonths"] = [month in term.in_months for month in range(1, 13)]
            else:
                fields["lookbackrange"] = term.months
            year.note("Ratchet: written as lookbackpercent, which PySAM's converter misreads.")
    for rule in rules:
        peak = _peak(year, rule)
        for other in rule.terms:
            if other is not written and (other is not peak or other.kind == "history"):
                what = {"history": "ratchet", "fact": "contract term"}.get(other.kind, "floor")
                year.note(
                    f"{rule.demand.label}: the {what} of {describe_term(other.term)} is left out, "
                    "so a month that it decides comes out too low."
                )
        if rule.power_factor:
            year.note(f"{rule.demand.label}: the power factor correction is left out.")
    return fields
