"""The facts that each provision takes from an account."""

from collections.abc import Iterator
from typing import Literal

from tariffs.facts import STANDARD
from tariffs.schema import Fact, Provision
from tariffs.schema import provisions as shapes

ASKED, OPTIONAL = None, ""
_GIVEN_IN = {
    "month": "in dollars a month",
    "energy": "in dollars per kWh; a decrement is negative",
    "received": "in dollars per kWh sent to the grid",
}
_KNOWN: dict[str, tuple[Literal["flag", "number", "text", "file"], str]] = {
    "baseline": ("file", "The customer baseline load: a usage file for the hours billed."),
    "baseline_schedule": ("text", "The schedule that the baseline is billed on, such as LGS."),
    "baseline_contract_kw": ("number", "The baseline's contract demand; its peak, unless given."),
    "hourly_prices": ("file", "The utility's hourly prices: a table of start and price."),
    "events": ("file", "The events that the utility called: a table of start and end, or none."),
    "contract_kw": ("number", "The contract demand, in kW."),
    "standby_kw": ("number", "The standby contract demand or the generator's rating, in kW."),
    "power_factor_correction": ("flag", "The utility corrects for power factor."),
    "firm_kw": ("number", "The firm demand, to which the load must fall in an event."),
    "winter_firm_kw": ("number", "The firm demand in winter, where it differs."),
    "curtailable_kw": ("number", "The maximum curtailable demand in the contract."),
    "effective_curtailable_kw": (
        "text",
        "The effective curtailable demand that the utility determined: one figure, or one for "
        "each bill with / between them.",
    ),
    "carried_kwh": ("number", "The credit brought into the first bill, in kWh (off-peak ones)."),
    "carried_on_peak_kwh": ("number", "The on-peak credit brought into the first bill, in kWh."),
}


def known_facts(default: str | None, *names: str) -> Iterator[Fact]:
    for name in names:
        kind, description = _KNOWN[name]
        yield Fact(name=name, kind=kind, description=description, default=default)


def facts_of(provision: Provision) -> Iterator[Fact]:
    match provision:
        case shapes.GivenPrice():
            yield Fact(
                name=provision.fact,
                kind="text" if provision.per == "energy" else "number",
                description=f"{provision.label}, {_GIVEN_IN[provision.per]}.",
                default=ASKED if provision.absent == "ask" else OPTIONAL,
            )
        case shapes.CostShare():
            yield Fact(
                name=provision.fact,
                kind="text",
                description=f"{provision.label}: the cost in dollars, 0 for none, or several "
                "with / between them.",
                default=ASKED if provision.required else OPTIONAL,
            )
        case shapes.ChargeMonths():
            year_start = STANDARD["contract_year_start"]
            yield Fact(**dict(year_start))
            yield Fact(
                name="first_charge_month",
                kind="choice",
                description=f"The billing month in which the {provision.label.lower()} begin.",
                choices=year_start.choices,
            )
        case shapes.HourlyPricing():
            yield from known_facts(ASKED, "baseline", "baseline_schedule", "hourly_prices")
            yield from known_facts(OPTIONAL, "baseline_contract_kw")
            yield from known_facts("0", "contract_kw", "standby_kw")
            if provision.power_factor:
                yield from known_facts("no", "power_factor_correction")
        case shapes.StandbyUse():
            yield from known_facts(ASKED, "hourly_prices", "contract_kw", "standby_kw")
            if provision.market_markup is not None:
                yield from known_facts(ASKED, "events")
        case shapes.NetMetering():
            yield from known_facts("0", "carried_kwh", "carried_on_peak_kwh")
        case shapes.Curtailment():
            yield from _curtailment_facts(provision)


def _curtailment_facts(provision: shapes.Curtailment) -> Iterator[Fact]:
    yield from known_facts(ASKED, "events")
    if provision.method == "generator":
        yield from known_facts(ASKED, "curtailable_kw")
    if provision.method == "firm":
        yield from known_facts(ASKED, "firm_kw")
        if not provision.exposure:
            yield from known_facts(ASKED, "effective_curtailable_kw")
    if provision.winter:
        yield from known_facts(OPTIONAL, "winter_firm_kw")
