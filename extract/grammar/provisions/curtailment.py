"""A curtailment rider with options: a mandatory one, offers by the event, and a generator."""

from typing import Any

from extract.grammar.draft import Draft
from extract.grammar.provisions.interruptible import read_exposure
from extract.grammar.provisions.wording import Clause, Wording, speaks_of
from tariffs.schema import Conditions, Fact
from tariffs.schema.provisions import Curtailment

_OPTION = "curtailment_option"
_FEE = "facilities fee <$price> per month"
_PENALTY_RATE = "penalty (?:~ rate )?of <$price> @per kwh (?:for|on)"
_METERS = Fact(
    name="generator_meters",
    kind="number",
    description="The number of generator meters.",
    default="1",
)
_CAPACITY = {
    "name": "capacity-credit",
    "label": "Capacity credit",
    "unit": "kW",
    "quantity": "curtailable-demand",
}
_ENERGY = {
    "name": "energy-credit",
    "label": "Energy credit",
    "unit": "kWh",
    "quantity": "curtailed-energy",
}
_PENALTY = {"name": "penalty", "label": "Penalty", "unit": "kWh", "quantity": "penalty-energy"}
_MONTHLY = {
    "name": "facilities-fee",
    "label": "Facilities fee",
    "unit": "month",
    "quantity": "month",
}
_CONCURRENT = {
    "which option comes first": "penalties under the mandatory ~ take precedence ~ credits under",
    "concurrent events": r"requirement under ~ at least \d+ % ~ waived for ~ concurrently",
    "load under both": "credits for the voluntary ~ exclude all load curtailed ~ mandatory",
}
_RESTATED = (
    "penalty and penalty computation",
    r"(?:\d )?(?:capacity|energy) credit(?= each| during| the)",
    "determination of the curtailable capacity ~ to compute a credit(?: under)?",
    "effective curtailable demand ecd and shall not be less than zero",
    "exposure period for the purpose of computing monthly credits",
    "nominate an amount of load to be reduced ~ by establishing a firm demand",
    "this rider apply in addition to the stated provisions of ~ rate schedule",
)


def read_curtailment_options(draft: Draft) -> None:
    if not speaks_of(draft, "curtailment option"):
        return
    words = Wording(draft)
    readers = {"mandatory": _mandatory, "voluntary": _voluntary, "generator": _generator}
    found = {option: read(words, {_OPTION: option}) for option, read in readers.items()}
    subject = next(filter(None, found.values()), None)
    if subject is None:
        return
    draft.facts[_OPTION] = Fact(
        name=_OPTION,
        kind="choice",
        description="The curtailment option in the contract.",
        choices=tuple(option for option, clause in found.items() if clause),
    )
    read_exposure(words)
    if fee := words.take(
        r"<$price> per kw of the average monthly ~ during the previous \d+ months"
    ):
        draft.charges += fee.price(
            name="termination-once",
            label="Termination fee per kW, one time",
            unit="each",
            quantity="once",
        )
    words.allow(*_RESTATED)
    words.close(subject, "concurrently|fee does not|no payment|curtails at least")
    draft.applies = "elected"


def _add(
    clause: Clause | None, when: Conditions, fields: dict[str, str], *, credit: bool = False
) -> None:
    if clause:
        clause.wording.draft.charges += clause.price(credit=credit, when=when, **fields)


def _provide(clause: Clause, label: str, when: Conditions, **fields: Any) -> None:
    clause.wording.draft.provisions.append(
        Curtailment(kind="curtailment", label=label, when=when, source=clause.source, **fields)
    )


def _mandatory(words: Wording, when: Conditions) -> Clause | None:
    capacity = words.take("capacity credit is equal to the ecd x <$price> (?:per )?kw")
    if capacity is None:
        return None
    energy = words.need(
        "the mandatory option's energy credit",
        "(?:when curtailment is requested ~ )?energy credit (?:of|is|pays) <$price> @per kwh "
        "(?:for|on) (?:the )?(?:energy|load) (?:curtailed|shed) (?:between the firm demand and the "
        "forecast(?:ed)? demand|from the forecast(?:ed)? demand down to the firm demand)",
    )
    penalty = words.need(
        "the mandatory option's penalty",
        f"if the customer fails to reduce ~ below the firm demand ~ {_PENALTY_RATE} @any "
        "(?:kwh|energy) @used @above the firm demand",
    )
    _add(words.take(f"{_FEE}(?! see exception)"), when, _MONTHLY)
    _add(capacity, when, _CAPACITY, credit=True)
    _add(energy, when, _ENERGY, credit=True)
    _add(penalty, when, _PENALTY)
    _provide(capacity, "Mandatory curtailment", when, method="firm")
    return capacity


def _voluntary(words: Wording, when: Conditions) -> Clause | None:
    paid = words.take(
        "energy credits will be paid ~ curtailed between the forecasted demand and the firm demand"
    )
    if paid is None:
        return None
    words.allow("energy credits are not paid for load curtailed below the firm demand")
    offer = words.need(
        "the voluntary option's price",
        "offer will include the hourly energy prices (?P<unit>[^.]{0,16}kwh )?for each hour ~ "
        "energy credit",
    )
    for scrap in words.draft.unread(offer.printed("unit")) if offer and offer["unit"] else ():
        words.draft.note(scrap, "a unit's sign that was damaged in conversion")
    least = words.take(
        "no payment will be made ~ unless the customer curtails at least <share> % of the "
        "nominated load"
    )
    fields = {"method": "offer", "least_share": least and least.share("share")}
    _add(words.take(f"{_FEE}(?: see exception)?"), when, _MONTHLY)
    _provide(paid, "Voluntary curtailment", when, **fields)
    if both := words.take(
        "fee does not apply to customers concurrently enrolled under the mandatory"
    ):
        for what, pattern in _CONCURRENT.items():
            words.need(what, pattern)
        also = words.draft.flag(
            "also_voluntary", "The customer is in the voluntary option as well."
        )
        _provide(
            both, "Voluntary beside mandatory curtailment", {_OPTION: "mandatory", **also}, **fields
        )
    return paid


def _generator(words: Wording, when: Conditions) -> Clause | None:
    draft = words.draft
    capacity = words.take(
        "capacity credit of <$price> per kw based on the average capacity generated ~ maximum "
        "curtailable demand during all curtailment periods ~ and all tests"
    )
    if capacity is None:
        return None
    energy = words.need(
        "the generator option's energy credit",
        "energy credit of <$price> per kwh based on the metered output ~ for all kwh below the "
        "maximum curtailable demand during curtailment periods ~ and all tests",
    )
    penalty = words.need(
        "the generator option's penalty",
        "if the customer fails to transfer ~ at least <share> % of the maximum curtailable demand "
        f"~ {_PENALTY_RATE} the (?:difference|gap|shortfall) between (?:the generated capacity|its "
        "generation) and (?P=share) % of the maximum curtailable demand",
    )
    per_meter = {**_MONTHLY, "quantity": _METERS.name}
    if fee := words.take("<$price> per generator meter per month"):
        draft.facts[_METERS.name] = _METERS
        _add(fee, when, per_meter)
    if line := words.take(
        r"if [^.]* dedicated (?:tele)?phone line \. (?:in (?:such a|that|this) case the facilities "
        "fee @is (?:reduced|lowered|cut)|(?:that|doing so) (?:reduces|lowers|cuts) the facilities "
        "fee) by <$price>"
    ):
        own = draft.flag("own_telephone_line", "The customer provides the meters' telephone line.")
        reduction = {**per_meter, "name": "telephone-credit", "label": "Own telephone line"}
        _add(line, {**when, **own}, reduction, credit=True)
    _add(capacity, when, _CAPACITY, credit=True)
    _add(energy, when, _ENERGY, credit=True)
    _add(penalty, when, _PENALTY)
    least = penalty and penalty.share("share")
    _provide(capacity, "Generator curtailment", when, method="generator", least_share=least)
    return capacity
