"""Hourly pricing: each hour's difference from a baseline load, at that hour's price."""

from collections.abc import Mapping
from decimal import Decimal

from tariffs.account import listed
from tariffs.bill import Bill
from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.errors import FactError, TariffError
from tariffs.numbers import ZERO, rounded
from tariffs.provisions import baseline
from tariffs.provisions.curtailment import SHED
from tariffs.provisions.inputs import HOUR, HourlyPrices, prices_of, stated
from tariffs.provisions.lines import add_sum
from tariffs.provisions.load import baseline_of, bounds_of, intervals_of, summed
from tariffs.schema.provisions import HourlyPricing

Hours = dict[int, Decimal]


def _cost(kwh: Hours, prices: Mapping[int, Decimal]) -> Decimal:
    return sum((each * prices.get(start - start % HOUR, ZERO) for start, each in kwh.items()), ZERO)


class HourlyPricingRule(Rule):
    provision: HourlyPricing

    def prepare(self, sheet: Worksheet) -> None:
        bounds = bounds_of(sheet)
        used = summed(intervals_of(sheet, "Hourly pricing"), bounds, HOUR)
        usual = summed(baseline_of(sheet), bounds, HOUR)
        difference = {hour: kwh - usual[hour] for hour, kwh in used.items()}
        prices = prices_of(sheet, used)
        if prices.rationing and not self.provision.rationing:
            raise FactError(
                f"{self.record.ref} has no rationing charge; take that column out of hourly_prices"
            )
        contract, standby = stated(sheet, "contract_kw"), sheet.account.number("standby_kw")
        bill = sheet.run.state["baseline bill"] = self._bill_baseline(sheet)
        net = sum(difference.values(), ZERO)
        sheet.quantities |= {
            "incremental-energy": net,
            "net-new-load": max(net, ZERO),
            "baseline-demand": baseline.billed_demand(sheet, bill)
            + (standby if self.provision.standby_from else ZERO),
            "baseline_contract_kw": baseline.baseline_contract(sheet),
            "supplementary_kw": max(contract - standby, ZERO),
        }
        sheet.run.state["hours"] = used, difference, prices

    def adjust(self, sheet: Worksheet) -> None:
        """The hours are priced here, once a curtailment rider has said what it pays for."""
        used, difference, prices = sheet.run.state["hours"]
        net, standby = sheet.quantities["incremental-energy"], sheet.account.number("standby_kw")
        note = (
            f"{rounded(abs(net))} kWh {'under' if net < 0 else 'over'} the baseline, in "
            f"{len(used)} hours"
        )
        for name, posted in (("energy", prices.energy), ("rationing", prices.rationing)):
            amount = _cost(difference, posted) + _cost(self._shed_in_events(sheet, name), posted)
            add_sum(self, sheet, f"hourly-{name}", f"Hourly {name} charge", amount, note)
        if standby:
            self._add_standby(sheet, sheet.run.state["baseline bill"])
        chosen = sheet.account.get("power_factor_correction") == "yes"
        if self.provision.power_factor and (standby or chosen):
            self._add_power_factor(sheet, used, prices, self.provision.power_factor)

    def finish(self, sheet: Worksheet) -> None:
        baseline.restore_refs(sheet)
        baseline.merge_riders(sheet, sheet.run.state["baseline bill"], self.record)

    def _bill_baseline(self, sheet: Worksheet) -> Bill:
        bill = baseline.bill_baseline(sheet, str(sheet.account.need("baseline_schedule")).strip())
        baseline.add_baseline(sheet, bill, self.record)
        return bill

    def _shed_in_events(self, sheet: Worksheet, price: str) -> Hours:
        """Load under the baseline that a curtailment rider pays for, and so this price does not."""
        elected = {code.upper() for code in listed(sheet.account.get("riders") or "")}
        waived = any(tie.code in elected and price in tie.waives for tie in self.provision.ties)
        return sheet.run.state.get((SHED, sheet.index), {}) if waived else {}

    def _add_standby(self, sheet: Worksheet, bill: Bill) -> None:
        code = self.provision.standby_from
        if code is None or any(line.name == baseline.STANDBY for line in bill.lines):
            return
        try:
            lines = baseline.bill_baseline(sheet, code).lines
        except TariffError as error:
            sheet.missing.append(f"Standby charge under Schedule {code}: {error}")
            return
        found = [line for line in lines if line.name == baseline.STANDBY]
        for line in found:
            baseline.borrow(sheet, line, self.record)
        if not found:
            sheet.missing.append(f"Standby charge: Schedule {code} has none for this account")

    def _add_power_factor(
        self, sheet: Worksheet, used: Hours, prices: HourlyPrices, factor: Decimal
    ) -> None:
        usage = intervals_of(sheet, "Hourly pricing")
        if usage.kvarh is None:
            sheet.missing.append("Power factor charge: no kVArh was given")
            return
        reactive = summed(usage, bounds_of(sheet), HOUR, "kvarh")
        corrections = {
            hour: factor * (kwh * kwh + reactive[hour] ** 2).sqrt() - kwh
            for hour, kwh in used.items()
            if kwh
        }
        amount = _cost(corrections, prices.energy) + _cost(corrections, prices.rationing)
        add_sum(self, sheet, "power-factor", "Power factor charge", max(amount, ZERO))
