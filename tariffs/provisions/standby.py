"""Standby service: the load above a supplementary demand, and a contract that follows the peak."""

from decimal import Decimal
from typing import NamedTuple

from tariffs.engine.book import Scope
from tariffs.engine.meter import Meter, Reading
from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.errors import FactError
from tariffs.numbers import ZERO, rounded
from tariffs.provisions.inputs import HOUR, events_of, prices_of, stated
from tariffs.provisions.lines import add_sum
from tariffs.provisions.load import bounds_of, capped, energy_by_period, intervals_of, summed
from tariffs.schema.provisions import ContractRatchet, HourlyPricing, StandbyUse
from tariffs.usage.model import Intervals


class _Supplementary(NamedTuple):
    kw: list[Decimal]
    """Its contract demand on each bill."""
    demand: Meter
    """Each interval held to it."""
    energy: Meter
    """Each hour held to it, as standby energy is counted."""


class StandbyUseRule(Rule):
    provision: StandbyUse

    def prepare(self, sheet: Worksheet) -> None:
        sheet.quantities["standby-energy"] = ZERO
        if any(
            isinstance(p, HourlyPricing) and p.absorbs_standby for p in sheet.schedule.provisions
        ):
            return
        usage = intervals_of(sheet, f"Standby service under {self.record.ref}")
        if "supplementary" not in sheet.run.state:
            sheet.run.state["supplementary"] = self._split(sheet, usage)
        supplementary: _Supplementary = sheet.run.state["supplementary"]
        kw = sheet.quantities["contract_kw"] = supplementary.kw[sheet.index]
        sheet.meter = supplementary.demand
        sheet.billed_kwh = energy_by_period(sheet, supplementary.energy)
        hours = summed(usage, bounds_of(sheet), HOUR)
        if excess := {hour: kwh - kw for hour, kwh in hours.items() if kwh > kw}:
            total = sheet.quantities["standby-energy"] = sum(excess.values(), ZERO)
            note = f"{rounded(total)} kWh above {rounded(kw)} kW, in {len(excess)} hours"
            add_sum(
                self,
                sheet,
                "hourly-energy",
                "Standby energy at hourly prices",
                self._cost(sheet, excess),
                note,
            )

    def _split(self, sheet: Worksheet, usage: Intervals) -> _Supplementary:
        contract, standby = stated(sheet, "contract_kw"), stated(sheet, "standby_kw")
        if standby > contract:
            raise FactError(
                "standby_kw is more than contract_kw; give the contract demand for supplementary "
                "and standby service together"
            )
        kw = []
        for peak in sheet.run.meter[Reading("kW", sheet.run.book.calendar(sheet.schedule))]:
            kw.append(contract - standby)
            if self.provision.grows:
                contract = max(contract, peak or ZERO)
        demand, energy = (capped(sheet, usage, seconds, kw) for seconds in (usage.seconds, HOUR))
        return _Supplementary(kw, sheet.meter_on(demand), sheet.meter_on(energy))

    def _cost(self, sheet: Worksheet, excess: dict[int, Decimal]) -> Decimal:
        posted = prices_of(sheet, excess).energy
        prices = {hour: posted[hour] for hour in excess}
        markup = self.provision.market_markup
        for event in events_of(sheet) if markup is not None else ():
            if event.first % HOUR or event.last % HOUR:
                raise FactError(f"{event} is not in whole hours; give a row for each hour's price")
            for hour in (hour for hour in prices if event.first <= hour < event.last):
                market = event.need("price") * (1 + (markup or ZERO)) + (event.adder or ZERO)
                prices[hour] = max(prices[hour], market)
                if event.adder is None:
                    sheet.missing.append(
                        "Transmission charges and fees in non-firm periods: not priced on the "
                        "sheet; give the events an adder"
                    )
        return sum((kwh * prices[hour] for hour, kwh in excess.items()), ZERO)


class ContractRatchetRule(Rule):
    provision: ContractRatchet

    def prepare(self, sheet: Worksheet) -> None:
        book = sheet.run.book
        minutes = book.demand(
            Scope(self.record, sheet.schedule), self.provision.demand
        ).demand.minutes
        reading = Reading("kW", book.calendar(sheet.schedule), minutes=minutes)
        kw, kva = (sheet.meter[reading._replace(unit=unit)][sheet.index] for unit in ("kW", "kVA"))
        before = sheet.run.state.get("ratcheted contract") or stated(sheet, "contract_kw")
        after = max(before, kw or ZERO, (kva or ZERO) * self.provision.kva_share)
        sheet.quantities["contract_kw"] = sheet.run.state["ratcheted contract"] = after
        if after > before:
            sheet.notes.append(
                f"The contract demand rose from {rounded(before)} to {rounded(after)} kW."
            )
