"""Real-time pricing against a baseline load, with a facilities demand and rider adjustments."""

import re

from extract.grammar.draft import Draft
from extract.grammar.provisions.shared import SERVED_FROM, define, fact, for_each, per_kw
from extract.grammar.provisions.wording import Clause, Wording, speaks_of
from tariffs.schema import Conditions, Fact, Unpriced
from tariffs.schema.provisions import HourlyPricing, RiderAdjustment

SYSTEM = r"system (?:voltage )?(?:(?:of |at )?\d+ kv (?:or higher|or more|and up)|@below \d+ kv)"
_TRANSFORMED = Fact(
    name="transformed",
    kind="flag",
    description="The utility transforms the voltage of the system that serves the customer.",
)
# How the utility arrives at the hourly prices, which a bill takes as they were posted.
POSTED_PRICE = (
    r"hourly rtp rate = menergy \+ cap \+ adder x 1 \+ taxes",
    r"adder = x class rate (?:- )?hourly marginal cost but not less than zero",
    r"taxes = ~ regulatory fee currently [\d.]+ %",
)


_OPTIONAL = "shall exclude|standby service kw|x rider|rider adjustment =|assuming no|actual use"
_ON_THE_BASELINE = (
    r"cbl ~ only be subject to an adjustment at customer request ~ \d+ days",
    "when the conventional tariffs include ~ these riders shall only apply to the cbl",
)


def read_real_time_pricing(draft: Draft) -> None:
    if not speaks_of(draft, "hourly consumption -"):
        return
    words = Wording(draft)
    energy = words.take(
        "hourly energy (?:charge )?= σ hourly ~ rate x hourly consumption - cbl (?:charge "
        ")?consumption"
    )
    if energy is None:
        return
    words.need(
        "how the baseline is billed",
        "base charge = monthly bill for the cbl consumption ~ pursuant to ~ tariffs under which ~ "
        "service ~ schedule",
    )
    if fee := words.take("administrative charge <$price>(?: per month)?"):
        draft.charges += fee.price(
            name="administrative", label="Administrative charge", unit="month", quantity="month"
        )
    _read_facilities(words)
    if words.take("incremental charge = actual consumption - cbl consumption x rider adjustment"):
        read_rider_adjustment(words, "incremental-energy", {})
    standby = words.take(
        "standby ~ tariff shall be calculated assuming no standby ~ was used with any actual use ~ "
        "billed pursuant to ~ hourly energy charge"
    )
    draft.provisions.append(
        HourlyPricing(
            kind="hourly-pricing",
            label="Hourly pricing",
            absorbs_standby=bool(standby),
            source=energy.source,
        )
    )
    words.allow(*POSTED_PRICE, *_ON_THE_BASELINE)
    words.close(energy, _OPTIONAL)


def read_rider_adjustment(words: Wording, quantity: str, when: Conditions) -> None:
    clause = words.need(
        "which riders adjust the hourly energy",
        r"rider adjustment (?:=|shall include the) sum of the (?P<programs>(?:\w+ ){1,10}?)rate "
        "adjustments during the current billing month",
    )
    if clause:
        # An EMF is the true-up of the programme named before it, and one of its rows.
        programs = re.findall(r"\b(?!and\b|emf\b)\w+", clause["programs"])
        words.draft.provisions.append(
            RiderAdjustment(
                kind="rider-adjustment",
                label="Rider adjustment",
                programs=tuple(dict.fromkeys(program.upper() for program in programs)),
                quantity=quantity,
                when=when,
                source=clause.source,
            )
        )


def _read_facilities(words: Wording) -> None:
    draft = words.draft
    if not words.take(
        "@per kw of facilities demand (?:for service (?:provided|taken)|where supply comes) from"
    ):
        return
    rule = words.need(
        "facilities demand",
        "facilities demand (?:@is|means) the @greater of (?:the )?contract demand (?:or|and) the "
        "@maximum (?:demand|load) ~ <minutes> minute interval ~ (?:in excess of|minus) the "
        r"@maximum \d+ minute billing demand ~ cbl",
    )
    if rule is None:
        return
    firm = words.take("contract demand ~ shall exclude any standby service kw(?: when applicable)?")
    demand = define(
        draft,
        "facilities",
        "Facilities demand",
        rule.source,
        fact("supplementary_kw" if firm else "contract_kw"),
        {"kind": "measured"},
        minutes=int(rule.number("minutes")),
        less=define(draft, "baseline", "Baseline demand", rule.source, fact("baseline-demand")),
    )
    draft.facts[_TRANSFORMED.name] = _TRANSFORMED
    for row in [
        *words.every(
            f"(?P<system>transmission|distribution) {SYSTEM} (?:without|(?P<with>with 1)) "
            "transformation(?: <$price> (?:per )?kw)?"
        )
    ]:
        _read_row(draft, row, demand)


def _read_row(draft: Draft, row: Clause, demand: str) -> None:
    when = {_TRANSFORMED.name: "yes" if row["with"] else "no"}
    voltages = SERVED_FROM[row["system"]]
    if row["price"]:
        charges = row.price(
            name="facilities-demand", label="Facilities demand", when=when, **per_kw(demand)
        )
        draft.charges += for_each(charges, "voltage", voltages)
        return
    draft.unpriced += [
        Unpriced(label="Facilities demand", when={**when, "voltage": voltage}, source=row.source)
        for voltage in voltages
    ]
    draft.report(
        "lost-price",
        "This row of the facilities demand charge has no price. Bills that need it list it as "
        "missing.",
        row.printed(),
        action="Find the price on the filed page and add it, or accept this finding.",
    )
