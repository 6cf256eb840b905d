"""Hourly pricing against a baseline load, where the bill is a sum of named charges."""

from typing import Any

from extract.grammar.draft import Draft
from extract.grammar.provisions.shared import define, fact, per_kw
from extract.grammar.provisions.wording import Clause, Wording, speaks_of
from tariffs.schema import Charge, Conditions, Minimum, Unpriced
from tariffs.schema.provisions import HourlyPricing, RiderTie

_DIFFERENCE = (
    "(?:sum of|σ) new load kwh (?:per hour )?(?:- )?reduced load kwh (?:per hour )?x hourly"
)
_HOURS_KWH = "(?:kwh @during (?:an|any|each) hour|(?:an|any|each) hour kwh)"
_ITS_BASELINE = "(?:the cbl kwh (?:for|in|of) (?:the same|that) hour|its cbl kwh)"
_NOT_NEGATIVE = "but (?:shall )?not (?:be )?less than zero"
_HELD_TO_THE_MINIMUM = (
    "baseline-demand",
    "standby-demand",
    "incremental-demand",
    "incentive-margin",
)
_LEAST = (
    "the total of <$baseline> per kw per (?P<every>month|year) of baseline contract demand "
    "(?:plus )?<$rest> per (?P=every) multiplied by the difference between contract demand and "
    "baseline contract demand"
)
_OPTIONAL = (
    "rationing charge =|x hourly|operated in parallel|provisions of schedule|load correction"
    "|power factor charge|@above the cbl|reduced load @above"
)
_RESTATED = (
    "may result in a power factor charge if applicable",
    r"(?:where )?baseline charge = \$ amount calculated from cbl",
    "(?:standby charge|power factor charge|minimum bill|riders) = see ~ "
    "(?:company|adjustment|below)",
    r"energy charge = \+",
    "sum of the baseline charge(?: (?:and )?(?:(?:rationing|incremental "
    "demand|standby|energy|power factor) charge|minimum bill|riders)(?: if applicable)?)+",
    "the monthly bill under this schedule",
    "provisions of the qualifying rate schedule including ~ ~ will apply to the bill calculation",
    "the cbl ~ define the level of kwh in each hour above which ~ hourly energy prices ~ under",
    "pricing (?:period|hour) of the day ~ (?:1 hour period )?begin(?:ning|s) at \\d+ 00 01 [ap] m "
    "and end(?:ing|s) at \\d+ 00 (?:00 a m|midnight)",
)
# How the utility arrives at the hourly prices and the baseline, which a bill takes as given.
_INPUTS = (
    "energy charge ~ is the hourly charge equal to expected marginal production cost ~ costs",
    r"component applies to any hour ~ when the system demand ~ exceed \d+ % of the forecasted "
    "summer peak demand",
    r"the off peak cbl will be established [^.]* \.",
)


def read_baseline_pricing(draft: Draft) -> None:
    if not speaks_of(draft, "new load kwh"):
        return
    words = Wording(draft)
    energy = words.take(f"= {_DIFFERENCE} energy charge")
    if energy is None:
        return
    words.need(
        "how the baseline is billed",
        "baseline charge [^.]{0,60} each month by calculating a bill on ~ qualifying rate "
        "schedule using customer baseline load",
    )
    words.need("new load", f"{_HOURS_KWH} @exceeds {_ITS_BASELINE}")
    words.need(
        "reduced load", f"(?:reduced load )+~ {_HOURS_KWH} (?:is|falls) @below {_ITS_BASELINE}"
    )
    _read_incremental_demand(words)
    _read_incentive(words)
    _read_minimum(words)
    draft.provisions.append(
        HourlyPricing(
            kind="hourly-pricing",
            label="Hourly pricing",
            rationing=bool(words.take(f"rationing charge = {_DIFFERENCE} rationing charge")),
            power_factor=(clause := _power_factor(words)) and clause.number("factor"),
            standby_from=_standby_from(words),
            ties=_ties(words),
            source=energy.source,
        )
    )
    _read_unprinted_riders(words)
    words.allow(*_RESTATED, *_INPUTS)
    words.close(energy, _OPTIONAL)


def _confirm(draft: Draft, charges: list[Charge], repeat: Clause | None) -> None:
    """A formula repeats a price that is printed under RATE."""
    mention = repeat and repeat.mention()
    if not (mention and charges):
        return
    if mention.figure.in_dollars == charges[0].price:
        draft.note(mention, "a price given elsewhere on the sheet")
    else:
        draft.report(
            "conflicting-prices",
            f"The formula gives {mention.figure.text.plain} for the {charges[0].label.lower()}, "
            f"and the rate {charges[0].source.figure}. The rate is recorded.",
            mention.quote,
            mention.figure,
            "Find out which the utility means; correct the price or accept this finding.",
        )


def _read_incremental_demand(words: Wording) -> None:
    draft = words.draft
    price = words.need(
        "the price of incremental demand", "incremental demand charge <$price> per kw per month"
    )
    rule = words.need(
        "incremental demand",
        "amount by which the maximum integrated <minutes> minute demand (?:maximum <other> "
        r"minute ~ previously served under schedule (?P<former>\w+) )?~ exceeds billing demand "
        "plus standby demand used in determining the baseline charge",
    )
    if not (price and rule):
        return
    less = define(draft, "baseline", "Baseline demand", rule.source, fact("baseline-demand"))

    def demand(name: str, minutes: str) -> str:
        label, length = "Incremental demand", int(rule.number(minutes))
        return define(
            draft, name, label, rule.source, {"kind": "measured"}, minutes=length, less=less
        )

    charges = price.price(
        name="incremental-demand",
        label="Incremental demand",
        **per_kw(demand("incremental", "minutes")),
    )
    _confirm(
        draft,
        charges,
        words.take("incremental demand charge = incremental demand kw x <$price> per kw"),
    )
    draft.charges += charges
    if former := rule["former"]:
        served = f"The customer was once served under Schedule {former.upper()}."
        own = {
            "demand": demand(f"incremental-{former}", "other"),
            "when": draft.flag(f"formerly_{former}", served),
        }
        others = {"when": {f"formerly_{former}": "no"}}
        draft.charges[len(draft.charges) - len(charges) :] = [
            charge.model_copy(update=change) for charge in charges for change in (others, own)
        ]


def _read_incentive(words: Wording) -> None:
    if clause := words.take(f"incentive margin <$price> per kwh ~ net new load {_NOT_NEGATIVE}"):
        charges = clause.price(
            name="incentive-margin", label="Incentive margin", unit="kWh", quantity="net-new-load"
        )
        words.draft.charges += charges
        formula = f"= net new load kwh x <$price> per kwh incentive margin {_NOT_NEGATIVE}"
        _confirm(words.draft, charges, words.take(formula))


def _read_minimum(words: Wording) -> None:
    draft = words.draft
    least = words.take(_LEAST)
    if least is None:
        return
    words.need(
        "the charges that are held to the minimum",
        "(?:the total for the year of cbl demand charges|demand charges included in the baseline "
        "charge) (?:plus )?standby charges (?:if applicable |plus )incremental demand charges "
        "(?:plus the )?incentive margin (?:applied to|on) net new load(?: @will not be @below)?",
    )
    words.allow(
        "minimum bill will be calculated on an annual basis and will be ~ charge ~ summed over "
        "the year",
        "monthly bill shall be calculated as specified above under bill determination",
        r"minimum bill component ~ comparing ~ listed in 1 ~ listed in 2",
        "if the sum ~ listed in 2 ~ exceeds ~ listed in 1 ~ minimum bill is the difference between "
        "the 2 amounts",
        "otherwise the minimum bill is zero",
    )
    source = least.source
    base = define(
        draft, "baseline-contract", "Baseline contract demand", source, fact("baseline_contract_kw")
    )
    rest = define(
        draft,
        "added-contract",
        "Contract demand above the baseline's",
        source,
        fact("contract_kw"),
        less=base,
    )
    yearly = least["every"] == "year"
    named: dict[str, Any] = {"name": "demand", "label": "Minimum bill"}
    if yearly:
        named = {"name": "annual-demand", "label": "Annual minimum"}
    draft.minimums.append(
        Minimum(
            name="annual-minimum" if yearly else "minimum",
            charges=(
                *least.price("baseline", **named, **per_kw(base)),
                *least.price("rest", **named, **per_kw(rest)),
            ),
            compares=_HELD_TO_THE_MINIMUM,
            every="year" if yearly else "month",
            source=source,
        )
    )


def _power_factor(words: Wording) -> Clause | None:
    if not words.take(
        "power factor charge = sum of hourly load correction amounts for all hours ~ "
        + _NOT_NEGATIVE
    ):
        return None
    words.need(
        "whose kWh are corrected",
        "(?:@will (?:adjust|correct) for power factor|power factor correction @applies to) the kwh "
        "(?:for|of) @any customer (?:operating|generating|running) in parallel and may "
        "(?:adjust|correct|apply) ~ other customer (?:served )?under",
    )
    words.need("the price of the correction", "amount = hourly load correction kwh x hourly price")
    return words.need(
        "the correction for power factor",
        "correction kwh = total hourly kwh x <factor> ÷ hourly power factor - total hourly kwh",
    )


def _read_unprinted_riders(words: Wording) -> None:
    if fuel := words.take(
        r"fuel charge adjustments if any ~ [\d. ]+will apply to all service ~ under"
    ):
        words.draft.unpriced.append(Unpriced(label="Fuel charge adjustments", source=fuel.source))
    words.allow(
        r"rider is applicable to all service ~ under ~ included in the energy charges ~ unless "
        r"customer has opted out(?: [^ ]+){0,30}?(?= \. )"
    )
    if clause := words.take(
        "case of opt out the energy charges under ~ reduced by ~ shown on ~ rider"
    ):
        when: Conditions = {"ee_opt_out": "yes"}
        words.draft.unpriced.append(
            Unpriced(label="Opt-out credit", when=when, source=clause.source)
        )


def _standby_from(words: Wording) -> str | None:
    clause = words.take(
        "if ~ operated in parallel ~ baseline charge is not calculated under schedule "
        r"(?P<code>\w+) the standby charge ~ provisions of schedule (?P=code) shall be applicable "
        "~ under"
    )
    words.allow("incremental demand charge does not apply to ~ less than standby demand")
    return clause["code"].upper() if clause else None


def _ties(words: Wording) -> tuple[RiderTie, ...]:
    ties = []
    for clause in words.every(
        r"served under ~ rider (?P<code>\w+) the ~ same as ~ baseline period[^.]* \. ~ "
        r"@excludes @any (?:energy|kwh) @used @above the cbl \. (?:[^.]* energy credit @applies to "
        r"only [^.]* \. )?the (?P<energy>hourly energy charge and hourly )?rationing charge "
        "(?:(?:@will|does|do) not apply to|@is waived (?:for|on)) ~ reduced load @above ~ firm ~ "
        "during ~ periods?"
    ):
        waives = ("energy", "rationing") if clause["energy"] else ("rationing",)
        ties.append(RiderTie.model_validate({"code": clause["code"].upper(), "waives": waives}))
    return tuple(ties)
