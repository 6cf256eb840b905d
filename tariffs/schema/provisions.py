"""Rules that make a quantity or a price from more than one meter's usage.

Printed prices stay in the record's charges. A provision supplies the quantities that they name,
and prices what only the account or the utility's notices can give.
"""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from tariffs.schema.base import Exact, Model, Source
from tariffs.schema.charges import Conditions
from tariffs.schema.time import MonthDay

Count = Annotated[int, Field(ge=1, le=12)]


def _percent(share: Decimal) -> str:
    return f"{(share * 100).normalize():f}%"


def _clauses(*clauses: object) -> str:
    return "; ".join(clause for clause in clauses if isinstance(clause, str) and clause)


class _Provision(Model):
    kind: str
    label: str
    when: Conditions = Field(default_factory=dict)
    source: Source


class GivenPrice(_Provision):
    """A price that a contract or another sheet sets, and that the account gives in `fact`."""

    kind: Literal["given-price"]
    fact: str
    per: Literal["month", "energy", "received"]
    """`received` is a credit for each kWh sent to the grid."""
    period: str | None = None
    absent: Literal["ask", "zero", "missing"]
    """What a bill does where the account does not give it."""
    spares_minimum: bool = False
    """The credit never takes the schedule's charges below the schedule's minimum."""

    def describe(self) -> str:
        kwh = f"{self.period} kWh" if self.period else "kWh"
        unit = {"month": "month", "energy": kwh, "received": f"{kwh} sent to the grid"}[self.per]
        absent = {"ask": "asked for", "zero": "zero", "missing": "listed as missing"}[self.absent]
        return _clauses(
            f"{self.fact} dollars per {unit}, {absent} unless given",
            self.spares_minimum and "never below the schedule's minimum bill",
        )


class CostShare(_Provision):
    """A share, each month, of a cost that the account gives in `fact`."""

    kind: Literal["cost-share"]
    fact: str
    share: Exact
    at_least: str | None = None
    """The key of the charge that is its floor: by the month, or for each item."""
    required: bool = False

    def describe(self) -> str:
        floor = ", and not less than its listed price" if self.at_least else ""
        return f"{_percent(self.share)} of {self.fact} a month{floor}"


class ChargeMonths(_Provision):
    """A run of months in each contract year that bear charges of their own.

    It supplies `charge-month` (1 or 0) and `charge-month-demand`.
    """

    kind: Literal["charge-months"]
    months: Count
    latest: Count
    """The last month of the contract year in which the run may begin."""
    demand: str
    """It is determined in the run's first month and held for the others."""

    def describe(self) -> str:
        return (
            f"{self.months} months in a row each contract year, from the first month of service "
            f"or as agreed, and from month {self.latest} at the latest"
        )


class RiderTie(Model):
    """How hourly pricing meets a curtailment rider, which then counts no load over the baseline."""

    code: str
    waives: tuple[Literal["energy", "rationing"], ...]
    """The hourly prices that do not apply to load shed, above the firm demand, in an event."""


class HourlyPricing(_Provision):
    """A baseline load is billed on another schedule, and each hour's difference at its price.

    It supplies `incremental-energy`, `net-new-load`, `baseline-demand`, `supplementary_kw` and
    `baseline_contract_kw`, and adds lines named `baseline`, `baseline-demand` and `hourly-energy`.
    """

    kind: Literal["hourly-pricing"]
    rationing: bool = False
    """The hours carry a second price, for scarce capacity."""
    power_factor: Exact | None = None
    """Each hour's kWh are corrected to it, for generators and where the utility chooses."""
    standby_from: str | None = None
    """The code of the schedule whose standby charge applies to a customer with a generator."""
    absorbs_standby: bool = False
    """A standby rider prices no usage of its own."""
    ties: tuple[RiderTie, ...] = ()

    def describe(self) -> str:
        return _clauses(
            "the baseline load is billed on its own schedule, and each hour's difference from it "
            f"at that hour's energy {'and rationing prices' if self.rationing else 'price'}",
            self.power_factor
            and f"kWh are corrected to {_percent(self.power_factor)} power factor",
            self.standby_from and f"standby is charged as under Schedule {self.standby_from}",
            self.absorbs_standby and "use of standby service is billed as any other hour",
            *(
                f"Rider {tie.code} counts no load over the baseline, and load shed in its events "
                f"earns no {' or '.join(tie.waives)} price"
                for tie in self.ties
            ),
        )


class RiderAdjustment(_Provision):
    """Riders' prices per kWh, on a quantity that the schedule's own prices do not reach."""

    kind: Literal["rider-adjustment"]
    programs: tuple[str, ...]
    """Each is a rider's code, or a word in the name of some of a rider's rows."""
    quantity: str

    def describe(self) -> str:
        return (
            f"the {', '.join(self.programs)} rates in force, on {self.quantity.replace('-', ' ')}"
        )


class StandbyUse(_Provision):
    """The schedule bills load up to the supplementary contract demand; the rest is priced hourly.

    It supplies `standby-energy`.
    """

    kind: Literal["standby-use"]
    grows: bool = False
    """A peak over the contract demand raises the supplementary demand from the next bill on."""
    market_markup: Exact | None = None
    """In a non-firm period, the price is at least the market's plus this share."""

    def describe(self) -> str:
        return _clauses(
            "energy above the supplementary contract demand is billed at hourly prices",
            self.grows and "a peak over the contract demand raises it from the next bill on",
            self.market_markup is not None
            and f"when non-firm, at least the market price plus {_percent(self.market_markup)}",
        )


class ContractRatchet(_Provision):
    """The contract demand rises for good to any higher peak, or to a share of the peak kVA."""

    kind: Literal["contract-ratchet"]
    demand: str
    """The demand whose interval the peaks are measured over."""
    kva_share: Exact

    def describe(self) -> str:
        return f"the contract demand rises to the highest kW, or {_percent(self.kva_share)} of kVA"


class NetMetering(_Provision):
    """Energy sent to the grid offsets energy taken, and what is left is carried as kWh."""

    kind: Literal["net-metering"]
    reset: MonthDay | None = None
    spills: tuple[tuple[str, str], ...] = ()
    """Credit left in the first period of each pair then offsets the second."""

    def describe(self) -> str:
        return _clauses(
            "energy is billed net, and a surplus is carried forward as kWh",
            *(f"{first} credit then offsets {second} energy" for first, second in self.spills),
            self.reset and f"the credit is reset to zero each {self.reset}",
        )


class Curtailment(_Provision):
    """Credits and penalties from a list of events.

    With `firm`, the load must fall to a contracted demand. With `offer`, the customer names one
    for each event and is paid the event's price. With `generator`, load moves to a generator.
    It supplies `curtailable-demand`, `curtailed-energy`, `penalty-demand` and `penalty-energy`.
    """

    kind: Literal["curtailment"]
    method: Literal["firm", "offer", "generator"]
    exposure: str | None = None
    """The clock over whose hours the load is averaged. With none, the utility sets the figure."""
    holidays_need_periods: bool = False
    """Holidays are left out of those hours only on a time-of-use schedule."""
    winter: str | None = None
    """A season that may have a firm demand of its own."""
    minutes: int | None = Field(default=None, ge=1, le=60)
    """The interval that a penalty demand is averaged over."""
    least_share: Exact | None = None
    """The share of the promised load that must be shed or moved."""

    def describe(self) -> str:
        return _clauses(
            {
                "firm": "in each event the load must fall to the firm demand",
                "offer": "load shed in an event is paid at that event's price",
                "generator": "in each event and test, load moves to the customer's generator",
            }[self.method],
            self.exposure and f"credited on the average load above it in {self.exposure} hours",
            self.holidays_need_periods and "holidays are left out on a time-of-use schedule",
            self.winter and f"the firm demand may differ in {self.winter}",
            self.minutes and f"each event's highest {self.minutes}-minute excess is penalised",
            self.least_share and f"at least {_percent(self.least_share)} of the promised load",
        )


Provision = Annotated[
    GivenPrice
    | CostShare
    | ChargeMonths
    | HourlyPricing
    | RiderAdjustment
    | StandbyUse
    | ContractRatchet
    | NetMetering
    | Curtailment,
    Field(discriminator="kind"),
]
