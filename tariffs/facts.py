"""The facts about an account that a schedule takes."""

from collections.abc import Iterable, Iterator

from tariffs.months import MONTHS
from tariffs.schema import Conditions, Fact, Terms

OPT_OUTS = ("dsm_opt_out", "ee_opt_out")
BILL_KWH = "kwh"
"""A charge's condition on the bill's own energy, which no account gives."""


def _choice(name: str, description: str, choices: str, default: str | None) -> Fact:
    options = tuple(choices.split())
    return Fact.model_construct(
        name=name, kind="choice", description=description, choices=options, default=default
    )


def _fact(name: str, kind: str, description: str, default: str | None = None) -> Fact:
    return Fact.model_construct(name=name, kind=kind, description=description, default=default)  # type: ignore[arg-type]


# Accepted on every schedule, whether or not it depends on them.
STANDARD = {
    fact.name: fact
    for fact in (
        _choice("phase", "The service's phases.", "single three", "single"),
        _choice("class", "The revenue class.", "residential commercial industrial", "commercial"),
        _fact("contract_kw", "number", "The contract demand, in kW.", "0"),
        _choice(
            "voltage",
            "The delivery voltage.",
            "secondary primary subtransmission transmission",
            "secondary",
        ),
        _choice(
            "transformation",
            "The system from which the customer owns the step-down transformation.",
            "none distribution transmission",
            "none",
        ),
        _choice("size", "The size class that the utility has set.", "small medium large", None),
        _fact("critical_days", "dates", "The days that the utility called critical.", ""),
        _choice(
            "contract_year_start",
            "The contract year's first billing month; the first bill's, unless given.",
            " ".join(MONTHS).lower(),
            "",
        ),
        _fact("dsm_opt_out", "flag", "The customer opted out of demand-side management.", "no"),
        _fact("ee_opt_out", "flag", "The customer opted out of energy efficiency.", "no"),
        _fact("riders", "text", "The riders that the customer elected, such as NM,SS.", ""),
        _fact("sales_tax", "text", "The rate of sales tax to add, such as 7%.", ""),
    )
}

# Accepted where a record mentions them, without its having to declare them.
COMMON = {
    fact.name: fact
    for fact in (
        _fact("ssi", "flag", "The customer qualifies for the SSI rate.", "no"),
        _fact("all_electric", "flag", "The premises qualify as all-electric.", "no"),
        _fact("constant_load", "flag", "The load qualifies as constant.", "no"),
        _fact("power_factor_correction", "flag", "The utility corrects for power factor.", "no"),
        _choice("minimum", "The minimum bill that the utility chose.", "monthly annual", "monthly"),
        _fact("on_peak_contract_kw", "number", "The on-peak contract demand, if there is one.", ""),
        _fact("standby_kw", "number", "The standby contract demand, in kW."),
        _fact("inventory", "text", "The items and their counts, as ITEM:COUNT,ITEM:COUNT."),
    )
}


def conditions_in(terms: Terms) -> Iterator[Conditions]:
    yield from (charge.when for _, charge in terms.prices())
    yield from (minimum.when for minimum in terms.minimums)
    yield from (unpriced.when for unpriced in terms.unpriced)
    yield from (provision.when for provision in terms.provisions)
    for demand in terms.demands:
        yield from (term.when for term in demand.terms)
        if demand.power_factor:
            yield demand.power_factor.when


def facts_mentioned(terms: Terms) -> set[str]:
    """The name of every fact that a bill on these terms can depend on."""
    names = {name for when in conditions_in(terms) for name in when}
    for demand in terms.demands:
        names.update(n for term in demand.terms for n in (term.fact, term.unless_fact) if n)
    quantities = {charge.quantity for _, charge in terms.prices()}
    names |= quantities & (STANDARD.keys() | COMMON.keys())
    if "item" in quantities:
        names.add("inventory")
    if any(clock.critical for clock in terms.clocks):
        names.add("critical_days")
    if any(minimum.every == "year" for minimum in terms.minimums):
        names.add("contract_year_start")
    return names | {fact.name for fact in terms.facts}


def facts_accepted(schedule: Terms, others: Iterable[Terms] = ()) -> dict[str, Fact]:
    """Every fact that may be given for a schedule with its riders and other versions, by name."""
    facts = dict(STANDARD)
    if schedule.residential:
        facts["class"] = facts["class"].model_copy(update={"default": "residential"})
    for terms in (*others, schedule):
        for name in sorted(facts_mentioned(terms) & COMMON.keys()):
            facts.setdefault(name, COMMON[name])
        for own in terms.facts:
            facts[own.name] = _merged(own, facts.get(own.name))
    return facts


def _merged(own: Fact, known: Fact | None) -> Fact:
    """A sheet can add choices to a fact and change its default, and takes none away."""
    if known is None or known.kind != own.kind:
        return own
    choices = tuple(dict.fromkeys(known.choices + own.choices))
    default = known.default if own.default is None else own.default
    return own.model_copy(update={"choices": choices, "default": default})


def facts_taken(record: Terms, riders: Iterable[Terms] = ()) -> list[Fact]:
    """The facts that can change a bill on this record, for listings and forms.

    A default of None means that a bill may ask for the fact; an empty one, that it is optional.
    """
    riders = list(riders)
    used = {"sales_tax"}.union(*map(facts_mentioned, (record, *riders)))
    if record.riders and not record.residential:
        used.update(OPT_OUTS)
    if any(rider.applies == "elected" for rider in riders):
        used.add("riders")
    return [fact for name, fact in facts_accepted(record, riders).items() if name in used]
