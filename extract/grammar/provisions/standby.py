"""Standby service: riders that split the load, and a contract demand that follows the peak."""

from typing import Any

from extract.grammar.draft import Draft
from extract.grammar.provisions.given import leave_facilities_to_regulations
from extract.grammar.provisions.real_time import POSTED_PRICE, SYSTEM, read_rider_adjustment
from extract.grammar.provisions.shared import SERVED_FROM, for_each, per_kw, standby_demand
from extract.grammar.provisions.wording import Clause, Wording, speaks_of
from tariffs.schema import Conditions, Fact, Range
from tariffs.schema.provisions import ContractRatchet, StandbyUse

_FACTOR = Fact(
    name="capacity_factor",
    kind="number",
    description="The generator's planning capacity factor, in percent, such as 65.",
)
_IN_EXCESS = "(?:kilowatt hours|kwh) @used @above the supplementary service contract demand"
_EITHER = r"both less than \d+ % and \d+ % or greater planning capacity factor"
_TRANSMISSION, _DISTRIBUTION = f"transmission {SYSTEM}", f"distribution {SYSTEM}"
_OPTIONAL = (
    "capacity factor|% or greater|following billing month|demand minus|during non firm periods"
)
_RESTATED = (
    "available to customers in conjunction ~ ~ having generation equipment with a planning "
    r"capacity factor of \d+ % or greater not held ~ ~ supply",
    "continual failure to limit usage ~ or less during non firm periods ~ grounds for ~ rider",
    r"capacity factor of less than \d+ % ~ billing for the established demand ~ is under the rate",
    "the increase shall be effective with the following billing month unless company requests ~ "
    "but not less than",
    f"standby service usage shall be all {_IN_EXCESS}",
    r"for generation with a planning capacity factor of (?:less than \d+ %|\d+ % or greater) the "
    "standby service contract demand shall be the (?:nameplate kw|maximum increased demand ~ "
    "whenever ~ not operating which may be less than)",
    "standby service contract demand may be increased by mutual agreement",
    # A larger standby amount changes no price where standby is billed by the kWh.
    "amount of non firm standby service ~ increased whenever ~ exceeded unless company within "
    r"\d+ days requests",
    *POSTED_PRICE,
)


def read_standby_rider(draft: Draft) -> None:
    if not speaks_of(draft, "the supplementary service"):
        return
    words = Wording(draft)
    use = words.take(
        f"{_IN_EXCESS} (?:times the sum of|(?:@is (?:billed |priced )?at|costs?)(?: the sum of)?) "
        "the ~ hourly ~ rate ~ plus the rider adjustment"
    )
    if use is None:
        return
    words.need(
        "what the schedule bills",
        "(?:computed under the rate schedule ~ )?billing demand established and the (?:kilowatt "
        "hours|kwh) consumed associated with the supplementary service contract demand(?: is "
        "under the)?",
    )
    words.need("that standby use is priced by the hour", "computed on an hourly basis")
    when = _threshold(
        words,
        words.take(
            "for generation with a planning capacity factor of <factor> % or greater(?= "
            "supplementary)"
        ),
    )
    _read_prices(words)
    market = words.take(
        "during non firm periods ~ the greater of the hourly rtp rate ~ or the ~ price during the "
        "hour plus <markup> % plus any applicable transmission charges ~ plus the ~ regulatory fee"
    )
    grows = words.take(
        "contract demand minus the standby service contract demand however whenever ~ exceeded "
        "the supplementary ~ increase effective with the following billing month by the amount ~ "
        "exceeds"
    )
    draft.provisions.append(
        StandbyUse(
            kind="standby-use",
            label="Standby use",
            grows=bool(grows),
            market_markup=market and market.share("markup"),
            when=when,
            source=use.source,
        )
    )
    read_rider_adjustment(words, "standby-energy", when)
    facilities = words.take(
        "monthly facilities charge as specified in ~ regulations times the difference between the "
        r"installed cost of [^.]* \."
    )
    leave_facilities_to_regulations(draft, facilities)
    words.allow(*_RESTATED, _EITHER)
    words.close(use, _OPTIONAL)
    draft.applies = "elected"


def _threshold(words: Wording, clause: Clause | None) -> Conditions:
    if clause is None or not clause["factor"]:
        return {}
    words.draft.facts[_FACTOR.name] = _FACTOR
    return {_FACTOR.name: Range(at_least=clause.number("factor"))}


def _read_prices(words: Wording) -> None:
    draft = words.draft
    if clause := words.take(
        f"reservation charge (?:~ {_EITHER} )?(?:- )?<$price> (?:per )?kw of standby service "
        "contract demand"
    ):
        demand = per_kw(standby_demand(draft, clause.source))
        draft.charges += clause.price(name="reservation", label="Generation reservation", **demand)
    if clause := words.take("notification customer charge <$price>(?: per month)?"):
        draft.charges += clause.price(
            name="notification", label="Notification charge", unit="month", quantity="month"
        )
    head = words.take(
        "delivery charge (?:~ planning capacity factor (?:of )?<factor> % or greater )?per "
        "(?:(?P<kw>kw) of standby service contract demand|kwh of ~ standby service usage) ~ "
        "served from"
    )
    if head is None:
        return
    first, second = "<$transmission> (?:per )?kwh?", "<$distribution> (?:per )?kwh?"
    rows = words.take(f"{_TRANSMISSION} {first} {_DISTRIBUTION} {second}") or words.need(
        "the delivery prices", f"{_TRANSMISSION} {_DISTRIBUTION} {first} {second}"
    )
    if rows is None:
        return
    per: dict[str, Any] = {"unit": "kWh", "quantity": "standby-energy"}
    if head["kw"]:
        per = per_kw(standby_demand(draft, head.source))
    when = _threshold(words, head)
    for system, voltages in SERVED_FROM.items():
        charges = rows.price(
            system, name="standby-delivery", label="Standby delivery", when=when, **per
        )
        draft.charges += for_each(charges, "voltage", voltages)


def read_contract_ratchet(draft: Draft) -> None:
    """A paragraph on standby service that bills the contract demand, and raises it to any peak."""
    if not speaks_of(draft, "by such excess", "by that excess", "by the excess"):
        return
    on_contract = [
        demand.name
        for demand in draft.demands.values()
        if {"contract_kw", None} == {term.fact for term in demand.terms}
        and all(term.share == 1 and term.kind != "history" for term in demand.terms)
    ]
    words = Wording(draft)
    clause = words.take(
        "@maximum @measured kw (?:demand )?or <share> % of (?:any|the) (?:kva demand @measured|"
        "@measured kva) @exceeds the contract demand the (?:contract demand|latter) "
        "(?:@is (?:increased|raised)|rises) by (?:such|that|the) excess"
    )
    if clause is None or len(on_contract) != 1:
        return
    words.need(
        "which demand is billed on the contract",
        "demand billed under ~ shall be the contract demand",
    )
    draft.provisions.append(
        ContractRatchet(
            kind="contract-ratchet",
            label="Standby contract demand",
            demand=on_contract[0],
            kva_share=clause.share("share"),
            when=draft.flag("standby", "The customer takes standby service for a generator."),
            source=clause.source,
        )
    )
    words.close(clause)
