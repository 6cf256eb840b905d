"""Credits and penalties for shedding load, from a list of events."""

from decimal import Decimal

from tariffs.calendar import Calendar, in_season
from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.errors import FactError, UsageTooCoarse
from tariffs.numbers import ZERO, rounded
from tariffs.provisions.events import Called, firm_events, in_bill, load_in, periods
from tariffs.provisions.inputs import HOUR, events_of, figures, local_time
from tariffs.provisions.lines import add_sum
from tariffs.provisions.load import baseline_of, bounds_of, intervals_of, summed
from tariffs.schema.provisions import Curtailment, HourlyPricing

SHED = "shed"
"""With a bill's index, the key of the kWh shed between the baseline and the firm demand."""


class CurtailmentRule(Rule):
    provision: Curtailment

    def prepare(self, sheet: Worksheet) -> None:
        if self.provision.method == "firm":
            self._hold_to_firm(sheet)
        elif self.provision.method == "generator":
            self._move_to_generator(sheet)

    def adjust(self, sheet: Worksheet) -> None:
        if self.provision.method == "offer":
            self._pay_offers(sheet)

    def _firm(self, sheet: Worksheet, moment: int) -> Decimal:
        if "winter_firm_kw" in sheet.account.given:
            winters = (each for each in self.record.seasons if each.name == self.provision.winter)
            if any(in_season(season, local_time(sheet, moment).date()) for season in winters):
                return sheet.account.number("winter_firm_kw")
        return sheet.account.number("firm_kw")

    def _ceiling(self, sheet: Worksheet) -> dict[int, Decimal]:
        """Under hourly pricing, the baseline's kW in each interval: no load above it counts."""
        ties = (
            tie for p in sheet.schedule.provisions if isinstance(p, HourlyPricing) for tie in p.ties
        )
        if all(tie.code != self.record.code.upper() for tie in ties):
            return {}
        seconds = intervals_of(sheet, "Hourly pricing").seconds
        levels = summed(baseline_of(sheet), bounds_of(sheet), seconds)
        return {start: kwh * HOUR / seconds for start, kwh in levels.items()}

    def _hold_to_firm(self, sheet: Worksheet) -> None:
        called, ceiling = firm_events(sheet), self._ceiling(sheet)
        priced = {charge.quantity for charge in self.record.charges}
        curtailed = over = ZERO
        shed: dict[int, Decimal] = {}
        sheet.run.state[SHED, sheet.index] = shed
        for each in called:
            for start, kw, hours in load_in(sheet, each):
                firm = self._firm(sheet, start)
                over += max(kw - firm, ZERO) * hours
                if ceiling:
                    shed[start] = max(ceiling[start] - max(kw, firm), ZERO) * hours
                if "curtailed-energy" in priced:
                    expected = each[0].need("forecast_kw")
                    expected = min(expected, ceiling.get(start, expected))
                    curtailed += max(expected - max(kw, firm), ZERO) * hours
        peaks = [self._penalty_demand(sheet, period) for period in periods(called)]
        if self.provision.exposure:
            capacity = self._average_above_firm(sheet, called, ceiling) - max(peaks, default=ZERO)
        else:
            capacity = _determined_capacity(sheet)
        sheet.quantities |= {
            "curtailable-demand": max(capacity, ZERO),
            "curtailed-energy": curtailed,
            "penalty-demand": sum(peaks, ZERO),
            "penalty-energy": over,
        }

    def _penalty_demand(self, sheet: Worksheet, period: list[Called]) -> Decimal:
        """The highest excess in any of the clock's windows that lies wholly inside the period."""
        if self.provision.minutes is None:
            return ZERO
        seconds, usage = self.provision.minutes * 60, intervals_of(sheet, "The penalty demand")
        if seconds % usage.seconds:
            raise UsageTooCoarse(
                f"{self.record.ref} penalises {self.provision.minutes}-minute demand, which "
                f"intervals of {usage.seconds // 60} minutes do not show; give shorter intervals"
            )
        first, last = period[0][1][0], period[-1][1][1]
        windows = summed(usage, (first + -first % seconds, last - last % seconds), seconds)
        return max(
            [ZERO, *(kwh * HOUR / seconds - self._firm(sheet, at) for at, kwh in windows.items())]
        )

    def _average_above_firm(
        self, sheet: Worksheet, called: list[Called], ceiling: dict[int, Decimal]
    ) -> Decimal:
        """Over the exposure hours that were metered and in no event."""
        rule, usage = self.provision, intervals_of(sheet, f"The credit under {self.record.ref}")
        calendar = sheet.run.book.calendar(self.record, rule.exposure or "")
        if rule.holidays_need_periods and not sheet.schedule.clocks:
            calendar = Calendar(self.record.model_copy(update={"holidays": None}), calendar.clock)
        above = []
        for start, kwh in summed(usage, bounds_of(sheet), usage.seconds).items():
            at = local_time(sheet, start)
            period = calendar.period_at(at.date(), at.hour * 60 + at.minute, sheet.last)
            if period == rule.exposure and not any(
                low <= start < high for _, (low, high) in called
            ):
                kw = kwh * HOUR / usage.seconds
                above.append(max(min(kw, ceiling.get(start, kw)) - self._firm(sheet, start), ZERO))
        return sum(above, ZERO) / max(len(above), 1)

    def _pay_offers(self, sheet: Worksheet) -> None:
        """Beside a mandatory option, only the events marked voluntary are offers."""
        beside = (SHED, sheet.index) in sheet.run.state
        mandatory = [bounds for _, bounds in firm_events(sheet)] if beside else []
        offers = (event for event in events_of(sheet) if event.kind == "voluntary" or not beside)
        for period in periods(in_bill(sheet, offers)):
            promised = shed = earned = ZERO
            concurrent = False
            for each in period:
                expected, firm, price = map(each[0].need, ("forecast_kw", "firm_kw", "price"))
                for start, kw, hours in load_in(sheet, each):
                    top = expected
                    if any(low <= start < high for low, high in mandatory):
                        top, concurrent = min(expected, self._firm(sheet, start)), True
                    promised += max(expected - firm, ZERO) * hours
                    shed += (kwh := max(top - max(kw, firm), ZERO) * hours)
                    earned += kwh * price
            told = f"{rounded(shed)} of {rounded(promised)} kWh shed in {period[0][0]}"
            if concurrent or shed >= promised * (self.provision.least_share or ZERO):
                add_sum(self, sheet, "energy-credit", "Voluntary curtailment credit", -earned, told)
            else:
                sheet.notes.append(f"No credit is paid for only {told}.")

    def _move_to_generator(self, sheet: Worksheet) -> None:
        """An event belongs to the bill in which it starts. Tests earn credit and no penalty."""
        most = sheet.account.number("curtailable_kw")
        credited = short = duration = ZERO
        for event, (first, _) in in_bill(sheet, events_of(sheet)):
            if first == event.first:
                hours, generated = (
                    Decimal(event.last - event.first) / HOUR,
                    event.need("generated_kwh"),
                )
                credited += min(generated, most * hours)
                duration += hours
                if event.kind != "test":
                    short += max(
                        most * hours * (self.provision.least_share or ZERO) - generated, ZERO
                    )
        sheet.quantities |= {
            "curtailable-demand": credited / duration if duration else ZERO,
            "curtailed-energy": credited,
            "penalty-energy": short,
        }


def _determined_capacity(sheet: Worksheet) -> Decimal:
    name, bills = "effective_curtailable_kw", len(sheet.meter.spans)
    given = figures(name, sheet.account.need(name))
    if len(given) not in (1, bills):
        raise FactError(
            f"{name} has {len(given)} figures for {bills} bills; give one, or one for each"
        )
    return given[sheet.index % len(given)]
