"""Charges that fall in a run of months of each contract year."""

from datetime import date

from tariffs.engine.book import Scope
from tariffs.engine.demands import demand_of
from tariffs.engine.meter import Reading
from tariffs.engine.minimums import MONTHS
from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.errors import FactError
from tariffs.numbers import ONE, ZERO
from tariffs.schema.provisions import ChargeMonths

FIRST, YEAR_START = "first_charge_month", "contract_year_start"


def _number(day: date) -> int:
    return day.year * 12 + day.month - 1


def _latest(month: int, name: object) -> int:
    """The last month of this name, up to and including `month`."""
    return month - (month - MONTHS.index(str(name))) % 12


class ChargeMonthsRule(Rule):
    provision: ChargeMonths

    def prepare(self, sheet: Worksheet) -> None:
        month, state = _number(sheet.last), sheet.run.state
        first = self._first_month(sheet, month)
        sheet.quantities |= {"charge-month": ZERO, "charge-month-demand": ZERO}
        if not 0 <= month - first < self.provision.months or ("charged", month) in state:
            return
        state["charged", month] = True
        sheet.quantities["charge-month"] = ONE
        place = f"month {month - first + 1} of {self.provision.months}"
        sheet.notes.append(f"{self.provision.label}: {place}, from {MONTHS[first % 12].title()}.")
        if month == first:
            rule = sheet.run.book.demand(Scope(self.record, sheet.schedule), self.provision.demand)
            state["held", first] = demand_of(rule, sheet) or ZERO
        if ("held", first) in state:
            sheet.quantities["charge-month-demand"] = state["held", first]
        else:
            sheet.missing.append(
                f"{self.provision.label}: their demand is set in {MONTHS[first % 12].title()}, "
                "which the usage lacks"
            )

    def _first_month(self, sheet: Worksheet, month: int) -> int:
        """As agreed, or else the contract year's first with service, if the usage shows that."""
        account, latest = sheet.account, self.provision.latest
        months = [_number(last) for _, last in sheet.meter.spans]
        start = account.get(YEAR_START)
        if FIRST not in account.given and (start or len(months) >= 12):
            year = _latest(month, start or MONTHS[months[0] % 12])
            if year >= months[0]:
                used = sheet.meter[Reading("kWh", sheet.run.book.calendar(sheet.schedule))]
                served = (m for m, kwh in zip(months, used, strict=True) if kwh and m >= year)
                return min(next(served, year + latest), year + latest - 1)
        first = _latest(month, account.need(FIRST))
        if start and first - _latest(first, start) >= latest:
            raise FactError(
                f"{FIRST} is later than month {latest} of the contract year, which "
                f"{self.record.ref} does not allow; check it and {YEAR_START}"
            )
        return first
