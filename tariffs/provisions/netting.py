"""Net metering: kWh sent to the grid offset kWh taken, and a surplus is carried."""

from datetime import date, timedelta
from decimal import Decimal

from tariffs.calendar import days_from
from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.errors import FactError
from tariffs.numbers import ZERO, rounded
from tariffs.provisions.load import energy_by_period
from tariffs.schema.provisions import NetMetering

Energy = dict[str | None, Decimal]


def _in_words(credit: Energy) -> str:
    amounts = (f"{rounded(kwh)} {period or ''} kWh" for period, kwh in credit.items() if kwh)
    return " and ".join(amounts).replace("  ", " ")


class NetMeteringRule(Rule):
    provision: NetMetering

    def prepare(self, sheet: Worksheet) -> None:
        taken = energy_by_period(sheet, sheet.meter)
        sent = energy_by_period(sheet, sheet.run.meter, "received")
        credit = self._brought_in(sheet, taken)
        net = {
            period: kwh - sent[period] - credit.get(period, ZERO) for period, kwh in taken.items()
        }
        for first, second in self.provision.spills:
            if first in net and second in net:
                moved = min(max(-net[first], ZERO), max(net[second], ZERO))
                net[first] += moved
                net[second] -= moved
        sheet.billed_kwh = {period: max(kwh, ZERO) for period, kwh in net.items()}
        left = sheet.run.state["net credit"] = {
            period: max(-kwh, ZERO) for period, kwh in net.items()
        }
        sheet.notes.append(
            f"Net metering: {_in_words(sent) or 'no kWh'} sent to the grid; "
            f"{_in_words(credit) or 'no credit'} brought in; {_in_words(left) or 'none'} carried "
            "forward."
        )

    def _brought_in(self, sheet: Worksheet, taken: Energy) -> Energy:
        """The first bill whose days reach the reset date starts with nothing."""
        credit: Energy = (
            sheet.run.state["net credit"]
            if "net credit" in sheet.run.state
            else _opening(sheet, taken)
        )
        since: date = (
            sheet.meter.spans[sheet.index - 1][1] + timedelta(1) if sheet.index else sheet.first
        )
        days = days_from(since, sheet.last)
        if any(credit.values()) and any(f"{day:%m-%d}" == self.provision.reset for day in days):
            sheet.notes.append(
                f"Net metering: the credit of {_in_words(credit)} was reset to zero."
            )
            return {}
        return credit


def _opening(sheet: Worksheet, taken: Energy) -> Energy:
    plain, on_peak = map(sheet.account.number, ("carried_kwh", "carried_on_peak_kwh"))
    credit: Energy = {None if None in taken else "off-peak": plain, "on-peak": on_peak}
    for period, kwh in credit.items():
        if kwh and period not in taken:
            raise FactError(
                f"{sheet.schedule.ref} has no {period} energy to carry a credit in; check "
                "carried_kwh and carried_on_peak_kwh"
            )
    return credit
