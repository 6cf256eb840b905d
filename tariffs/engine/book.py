"""What stays the same from bill to bill for one account: calendars and the rules for demands."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from tariffs.account import Account
from tariffs.calendar import Calendar, periods_of
from tariffs.engine.meter import Reading
from tariffs.errors import NotBillable
from tariffs.schema import MAIN_CLOCK, Clock, Demand, PowerFactor, Range, Record, Term

CORRECT_IT = "correct the record with `tariffbook review`"


class Scope(NamedTuple):
    """Where a name is looked up: in a rider first, then in the schedule that it rides on."""

    own: Record
    schedule: Record


class TermRule(NamedTuple):
    term: Term
    kind: str
    share: Decimal | None
    """None for the whole."""
    reading: Reading
    fixed: Decimal | None
    """A floor, or a fact that the account has."""


@dataclass(eq=False, slots=True)
class DemandRule:
    """A demand with only the terms that hold for the account, and its names resolved."""

    demand: Demand
    record: Record
    ref: str
    terms: list[TermRule]
    less: "DemandRule | None"
    only_if: list[tuple["DemandRule", Range]]
    power_factor: PowerFactor | None


class Book:
    def __init__(self, account: Account) -> None:
        self.account = account
        self._calendars: dict[tuple[int, str], Calendar] = {}
        self._demands: dict[tuple[int, int, str], DemandRule | None] = {}

    def calendar(self, record: Record, name: str = MAIN_CLOCK) -> Calendar:
        """One of the record's clocks; where it has none of that name, its seasons alone."""
        if (id(record), name) not in self._calendars:
            blank = Clock.model_construct(name=name, windows=())
            clock = next((clock for clock in record.clocks if clock.name == name), blank)
            critical_days = self.account.dates("critical_days")
            self._calendars[id(record), name] = Calendar(record, clock, critical_days)
        return self._calendars[id(record), name]

    def calendar_with(self, scope: Scope, period: str | None, name: str = MAIN_CLOCK) -> Calendar:
        if period is None:
            return self.calendar(scope.schedule)
        for record in scope:
            if period in periods_of(self.calendar(record, name).clock):
                return self.calendar(record, name)
        raise NotBillable(f"{scope.own.ref} does not say which hours are {period}; {CORRECT_IT}")

    def demand(self, scope: Scope, name: str | None) -> DemandRule:
        for record in scope:
            if demand := next((demand for demand in record.demands if demand.name == name), None):
                return self._rule(Scope(record, scope.schedule), demand)
        raise NotBillable(
            f"{scope.own.ref} does not say how its {name or 'billing'} demand is determined; "
            + CORRECT_IT
        )

    def _rule(self, scope: Scope, demand: Demand) -> DemandRule:
        key = (id(scope.own), id(scope.schedule), demand.name)
        if key not in self._demands:
            self._demands[key] = None
            try:
                self._demands[key] = self._resolve(scope, demand)
            except Exception:
                del self._demands[key]
                raise
        if (rule := self._demands[key]) is None:
            raise NotBillable(f"{scope.own.ref}'s {demand.label} depends on itself; {CORRECT_IT}")
        return rule

    def _resolve(self, scope: Scope, demand: Demand) -> DemandRule:
        holds, factor = self.account.holds, demand.power_factor
        return DemandRule(
            demand,
            scope.own,
            scope.own.ref,
            [self._term(scope, demand, term) for term in demand.terms if holds(term.when)],
            self.demand(scope, demand.less) if demand.less else None,
            [(self.demand(scope, name), bounds) for name, bounds in demand.only_if.items()],
            factor if factor and holds(factor.when) else None,
        )

    def _term(self, scope: Scope, demand: Demand, term: Term) -> TermRule:
        calendar = self.calendar_with(scope, term.period, term.clock)
        if term.kind == "average":
            reading = Reading("kWh", calendar)
        else:
            reading = Reading(demand.unit, calendar, term.period, None, demand.minutes)
        fixed, account = term.kw, self.account
        if term.kind == "fact":
            names = (term.unless_fact if term.unless_fact in account.given else None, term.fact)
            name = next((name for name in names if name and account.get(name) is not None), None)
            fixed = account.number(name) if name else None
        return TermRule(term, term.kind, None if term.share == 1 else term.share, reading, fixed)
